"""What the user says of a CAD assembly, in flags and in a table, checked against its parts."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ..geometry import Corrections, Group
from ..geometry.recognition import MakeUp
from ..model import Connector, InputError
from ..model.assembly import TOOL
from ..model.errors import did_you_mean, some_of
from .amending import add_precedence
from .draft import Draft
from .faults import quoted
from .files import as_path
from .options import Options
from .parts_table import PartsTable, read_parts_table
from .tables.cells import folded
from .tables.ids import Ids


def units_of(product: MakeUp, path: Path) -> tuple[Group, ...]:
    """What is one step, with no plan of its own."""
    guessed = {label: guess.text for guess in product.guesses for label in guess.ids}
    units = [
        Group(name, parts, True, guessed.get(name, "it is to be kept whole"))
        for name, parts in product.units
    ]
    return _named_apart(units, product, path)


def read_corrections(
    product: MakeUp, former_ids: Mapping[str, Sequence[str]], path: Path, options: Options
) -> Corrections:
    """A unit's name may stand wherever a part's id may."""
    units = {unit.name: unit.parts for unit in units_of(product, path)}
    ids, table = [*(part.id for part in product.parts), *units], PartsTable()
    if options.table is not None:
        drawn = [name for part in product.parts for name in part.within]
        table = read_parts_table(as_path(options.table), ids, drawn, former_ids, options)
    steps = [Connector(label, {TOOL: "any"}) for label in ids]
    order = Draft(str(options.table or path), steps, table.order.pairs)
    order.either_or = table.order.either_or
    add_precedence(order, options)
    order.problem("order")  # It names a cycle.
    options.precedence = []

    listed = {
        name: [part for label in labels for part in units.get(label, [label])]
        for name, labels in table.groups.items()
    }
    groups = _groups(product, listed, options.keep, path)
    firsts = {group.name: group.parts[0] for group in groups}

    def part(label: str) -> str:
        return firsts.get(label, label)

    base = None
    if options.base is not None:
        try:
            base = part(Ids(list(dict.fromkeys([*ids, *firsts]))).one(str(options.base)))
        except InputError as error:
            raise InputError(f"{path}: the base {error}") from None
    return Corrections(
        base,
        groups,
        table.rows,
        tuple((part(before), part(after)) for before, after in order.pairs),
        tuple((list(map(part, group)), part(label)) for group, label in order.either_or),
        {part(label): joint for label, joint in table.joints.items()},
    )


def _groups(
    product: MakeUp, listed: dict[str, list[str]], keep: list[str], path: Path
) -> tuple[Group, ...]:
    """The units, and the table's groups, which may be kept whole too."""
    groups = {name: Group(name, ids) for name, ids in listed.items()}
    for wanted in keep:
        names = [n for n in listed if folded(wanted) in (folded(n), folded(n.rpartition(":")[0]))]
        if not wanted.strip() or (not names and wanted in product.unknown_keep):
            known = dict.fromkeys([*(n for part in product.parts for n in part.within), *listed])
            hint = did_you_mean(wanted, known) or f"; it has {some_of(known) or 'none'}"
            raise InputError(f"{path} has no sub-assembly {quoted(wanted)} to keep{hint}")
        groups |= {name: groups[name]._replace(kept=True) for name in names}
    units = [unit for unit in units_of(product, path) if unit.name not in groups]
    every = [*units, *_named_apart(list(groups.values()), product, path)]

    needed: list[Group] = []
    for group in sorted(every, key=lambda group: (-len(group.parts), not group.kept)):
        own = set(group.parts)
        around = [other for other in needed if not own.isdisjoint(other.parts)]
        for other in around:
            is_nested = other.kept or (group.kept and own < set(other.parts))
            if not (is_nested and own <= set(other.parts)):
                raise InputError(f"{path}: the groups {other.name} and {group.name} share parts")
        needed += [group] * (not any(other.kept for other in around))
    return tuple(needed)


def _named_apart(groups: list[Group], product: MakeUp, path: Path) -> tuple[Group, ...]:
    """The groups, the largest first, under names that no part has."""
    for group in groups:
        if len(group.parts) == len(product.parts):
            raise InputError(f"{path}: {group.name} holds every part, which leaves no plan")
    ids = {folded(part.id) for part in product.parts}
    named = (
        group._replace(name=group.name + "-group" * (folded(group.name) in ids)) for group in groups
    )
    return tuple(sorted(named, key=lambda group: -len(group.parts)))

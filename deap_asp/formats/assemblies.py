"""A CAD assembly, with what the user says of it, as a draft."""

import logging
import math
from collections.abc import Sequence
from pathlib import Path

from ..geometry import Corrections, Group, Survey, problem_of
from ..model import Connector, InputError, Problem
from ..model.assembly import TOOL, Assembly, Part
from ..model.errors import did_you_mean, some_of
from .amending import add_precedence
from .cache import fingerprint, remembered
from .cad import read_parts, source_files
from .draft import Draft
from .faults import quoted
from .files import as_path
from .options import Options
from .parts_table import PartsTable, read_parts_table
from .tables.cells import folded
from .tables.ids import Ids

_LOG = logging.getLogger("deap_asp.geometry")


def read_assembly(path: Path, options: Options) -> Draft:
    """A step for each part or group. Reading and measuring are done once for each file."""
    options.refuse(["interference", "ones_mean", "contacts"], f"{path} has its own geometry")
    if options.table is None:
        options.refuse(["sheet", "choice"], f"{path} is given without a table")
    clearance = _checked(options.clearance)
    key = fingerprint(path, source_files(path, options.encoding), options.encoding)
    parts = remembered(f"parts-{key}", lambda: read_parts(path, options.encoding))
    given = _corrections(parts, path, options)

    def measured() -> tuple[Survey, Problem]:
        survey = Survey(parts, clearance)
        return survey, problem_of(parts, survey, Corrections(), path.resolve().stem)

    # Corrections always start from this survey, so a kept one gives what a fresh one would.
    survey, problem = remembered(f"survey-{key}-{clearance}", measured)
    try:
        if given != Corrections():
            problem = problem_of(parts, survey, given, problem.name)
    except InputError as error:
        error.args = (f"{path}: {error}",)
        raise
    assembly = problem.assembly or Assembly({})
    steps = set(map(folded, assembly.labels))
    if unused := [label for label in given.rows if folded(label) not in steps]:
        raise InputError(
            f"{options.table}: the plan has no step for {some_of(unused)}; "
            "make a sub-assembly one with --keep, or in the group column"
        )
    for reason in assembly.all_reasons:
        _LOG.info("%s", reason)
    draft = Draft.of(problem)
    draft.source, draft.name = str(path), problem.name
    return draft


def _checked(clearance: object) -> float | None:
    if clearance is None:
        return None
    if isinstance(clearance, bool) or not isinstance(clearance, int | float):
        raise InputError(f"the clearance must be a length in millimetres, not {clearance!r}")
    if not 0 <= clearance < math.inf:
        raise InputError(f"the clearance must be 0 mm or more, and finite, not {clearance}")
    return float(clearance)


def _corrections(parts: Sequence[Part], path: Path, options: Options) -> Corrections:
    ids = [part.id for part in parts]
    table = PartsTable()
    if options.table is not None:
        drawn = [name for part in parts for name in part.within]
        table = read_parts_table(as_path(options.table), ids, drawn, options)
    steps = [Connector(label, {TOOL: "any"}) for label in ids]
    order = Draft(str(options.table or path), steps, table.order.pairs)
    order.either_or = table.order.either_or
    add_precedence(order, options)
    order.problem("order")  # It names a cycle.
    options.precedence = []
    groups = _groups(parts, table.groups, options.keep, path)
    base = None
    if options.base is not None:
        firsts = {group.name: group.parts[0] for group in groups}
        try:
            label = Ids([*ids, *firsts]).one(str(options.base))
        except InputError as error:
            raise InputError(f"{path}: the base {error}") from None
        base = firsts.get(label, label)
    return Corrections(base, groups, table.rows, tuple(order.pairs), tuple(order.either_or))


def _groups(
    parts: Sequence[Part], listed: dict[str, list[str]], keep: list[str], path: Path
) -> tuple[Group, ...]:
    """The table's groups, and the file's sub-assemblies that are kept: every one of each name."""
    drawn: dict[str, list[str]] = {}
    for part in parts:
        for name in part.within:
            drawn.setdefault(name, []).append(part.id)
    groups = {name: Group(name, ids) for name, ids in listed.items()}
    for wanted in keep:
        known = drawn | listed
        names = [n for n in known if folded(wanted) in (folded(n), folded(n.rpartition(":")[0]))]
        if not names or not wanted.strip():
            hint = did_you_mean(wanted, known) or f"; it has {some_of(known) or 'none'}"
            raise InputError(f"{path} has no sub-assembly {quoted(wanted)} to keep{hint}")
        groups |= {name: Group(name, known[name], kept=True) for name in names}

    outermost: list[Group] = []
    taken: dict[str, str] = {}
    ids = {folded(part.id) for part in parts}
    for group in sorted(groups.values(), key=lambda group: (-len(group.parts), not group.kept)):
        holders = {taken.get(label) for label in group.parts}
        if holders == {None}:
            name = group.name + "-group" * (folded(group.name) in ids)
            outermost.append(group._replace(name=name))
            taken |= dict.fromkeys(group.parts, group.name)
        elif len(holders) > 1 or not groups[str(*holders)].kept:
            other = next(name for name in holders if name)
            raise InputError(f"{path}: the groups {other} and {group.name} share parts")
    if outermost and len(outermost[0].parts) == len(parts):
        raise InputError(f"{path}: {outermost[0].name} holds every part, which leaves no plan")
    return tuple(outermost)

"""Finding what is bought in as one piece: motors, fans, bearings, switches and boards.

Merging what a fitter has to assemble is worse than leaving a unit in pieces, so each sort of unit
needs several signs at once.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...model.assembly import Part
from ..tolerances import UNIT_GAP
from .electronics import boards, packages
from .evidence import Evidence
from .fixings import INSERT, LOOSE_KINDS, NUT
from .kinds import judged
from .machines import bearings, fans, is_motor, tied_cases
from .names import is_mounting, named_unit


class Found(NamedTuple):
    """A unit's parts, what sort of thing it is, and its name in the tree if it has one."""

    parts: tuple[int, ...]
    sort: str
    label: str | None = None


def groups_of(parts: Sequence[Part]) -> dict[str, list[int]]:
    """The parts of each sub-assembly and folder in the tree, the outermost first."""
    groups = defaultdict(list)
    for number, part in enumerate(parts):
        for label in part.within:
            groups[label].append(number)
    return dict(sorted(groups.items(), key=lambda group: -len(group[1])))


def find_units(parts: Sequence[Part], apart: Collection[int], has_units: bool) -> list[Found]:
    """The bought-in units, which share no part and have none of those that must stay ``apart``."""
    evidence = judged(parts)
    free = set(range(len(parts))) - set(apart) - {evidence.layout.largest(range(len(parts)))}
    found = []

    def take(members: Collection[int], sort: str, label: str | None = None) -> None:
        if len(members) > 1 and free.issuperset(members):
            free.difference_update(members)
            found.append(Found(tuple(sorted(members)), sort, label))

    groups = groups_of(parts)
    for label, members in groups.items():
        if free.issuperset(members) and (sort := sort_of(evidence, members, label, has_units)):
            take(members, sort, label)
    # Where the tree says nothing, shapes may. What it keeps in different branches stays apart.
    branches = defaultdict(list)
    for number, part in enumerate(parts):
        branches[part.within].append(number)
    for branch in branches.values():
        for members, sort in _clusters(evidence, [p for p in branch if p in free], has_units):
            take(members, sort)
    return sorted(found)


def sort_of(evidence: Evidence, parts: Sequence[int], name: str, has_units: bool) -> str | None:
    """The sort of bought-in unit that these parts make together, if they make one."""
    layout = evidence.layout
    if len(parts) < 2 or all(part in evidence.kinds for part in parts):
        return None
    box = layout.box(parts)
    names = {named_unit(layout.parts[part].name, is_piece=True) for part in parts}
    named = named_unit(name) or (names.pop() if len(names) == 1 else None)
    if named and _is_one_thing(evidence, parts):
        return named
    if is_motor(evidence, parts, has_units):
        return "motor"
    for members, sort in _clusters(evidence, parts, has_units):
        # The rest of its group belongs to it too, unless it is screwed on or much larger.
        core, rest = layout.box(members), sorted(set(parts) - set(members))
        is_loose = any(evidence.kinds.get(part) in LOOSE_KINDS for part in rest)
        if not rest or (
            sort in ("board", "component")
            and not is_loose
            and box.diagonal < 1.5 * core.diagonal
            and len(rest) <= len(members)
        ):
            return sort
    return None


def _is_one_thing(evidence: Evidence, parts: Sequence[int]) -> bool:
    """Whether parts are no folder of several, and no unit with what a fitter mounts it by."""
    layout = evidence.layout
    if any(is_mounting(layout.parts[part].name) for part in parts):
        return False
    if any(evidence.kinds.get(part) in (NUT, INSERT) for part in parts):
        return False
    # If the largest is there twice, or is named as a unit by itself, the rest is put on it.
    largest = layout.largest(parts)
    is_twin = np.isclose(layout.sizes[list(parts)], layout.sizes[largest], rtol=1e-3)
    is_whole = named_unit(layout.parts[largest].name) is not None
    has_screws = any(evidence.kinds.get(part) in LOOSE_KINDS for part in parts)
    if (is_whole and (has_screws or is_twin.sum() > 1)) or is_twin.all():
        return False
    return layout.pieces(parts, UNIT_GAP * layout.box(parts).diagonal) == 1


def _clusters(
    evidence: Evidence, parts: Sequence[int], has_units: bool
) -> Iterator[tuple[list[int], str]]:
    """Sets among some parts that look like units. They may overlap; the likelier come first."""
    if len(parts) < 2:
        return
    for members in tied_cases(evidence, parts):
        if is_motor(evidence, members, has_units):
            yield members, "motor"
    yield from ((members, "fan") for members in fans(evidence, parts))
    yield from ((members, "bearing") for members in bearings(evidence, parts))
    if has_units:
        yield from ((members, "board") for members in boards(evidence, parts))
        yield from ((members, "component") for members in packages(evidence, parts))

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
from .fixings import INSERT, LOOSE_KINDS, NUT, SCREW
from .kinds import judged
from .machines import bearings, fans, is_motor, is_sealed_bearing, tied_cases
from .names import is_mounting, named_unit


class FoundUnit(NamedTuple):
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


def find_units(parts: Sequence[Part], apart: Collection[int], has_units: bool) -> list[FoundUnit]:
    """The bought-in units, which share no part and have none of those that must stay ``apart``."""
    evidence = judged(parts)
    free, found = set(range(len(parts))) - set(apart), []

    def take(members: Sequence[int], sort: str, label: str | None = None) -> None:
        is_free = len(members) > 1 and free.issuperset(members)
        if is_free and not _is_the_product(evidence, members, sort == "board" and not label):
            free.difference_update(members)
            found.append(FoundUnit(tuple(sorted(members)), sort, label))

    for label, members in groups_of(parts).items():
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
    places = evidence.places
    if len(parts) < 2 or all(part in evidence.kinds for part in parts):
        return None
    pieces = {named_unit(places.parts[part].name, is_piece=True) for part in parts}
    named = named_unit(name) or (pieces.pop() if len(pieces) == 1 else None)
    if named and _is_one_thing(evidence, parts):
        return named
    if is_motor(evidence, parts, has_units):
        return "motor"
    if is_sealed_bearing(evidence, parts):
        return "bearing"
    for members, sort in _clusters(evidence, parts, has_units):
        # The rest of a board's group belongs to it too, unless it is screwed on or much larger.
        rest = set(parts) - set(members)
        is_loose = any(evidence.kinds.get(part) in LOOSE_KINDS for part in rest)
        is_core = (
            len(rest) <= len(members)
            and places.box(parts).diagonal < 1.5 * places.box(members).diagonal
        )
        if not rest or (sort in ("board", "component") and is_core and not is_loose):
            return sort
    return None


def _is_the_product(evidence: Evidence, parts: Sequence[int], is_bare_board: bool) -> bool:
    """Whether parts have the largest of all among them, and leave nothing to be built into."""
    sizes = evidence.places.sizes
    if evidence.largest not in parts:
        return False
    return is_bare_board or np.delete(sizes, parts).max(initial=0) < 0.25 * sizes[evidence.largest]


def _is_one_thing(evidence: Evidence, parts: Sequence[int]) -> bool:
    """Whether parts are neither a folder of units, nor a unit with what a fitter mounts it by."""
    places, kinds = evidence.places, evidence.kinds
    if any(is_mounting(places.parts[p].name) or kinds.get(p) in (NUT, INSERT) for p in parts):
        return False
    screws = [part for part in parts if kinds.get(part) == SCREW]
    if any(each.part not in parts for s in screws for each in evidence.passages.get(s, ())):
        return False
    sizes = places.sizes[list(parts)]
    is_largest = sizes > 0.999 * sizes.max()
    # Beside a part that is named as a whole unit, screws and other large parts are the fitter's.
    is_whole = np.array([named_unit(places.parts[part].name) is not None for part in parts])
    is_large = sizes > 0.5 * sizes[is_whole].max(initial=0)
    if is_whole.any() and not is_whole.all() and (screws or (is_large & ~is_whole).any()):
        return False
    if is_largest.all() or (is_largest & is_whole).sum() > 1:
        return False
    return places.pieces(parts, UNIT_GAP * places.box(parts).diagonal) == 1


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

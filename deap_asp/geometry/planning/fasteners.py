"""What a fastener should follow, and the way in which it goes."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import and_
from typing import NamedTuple

import numpy as np

from ..measuring.compass import Way, ways_along
from ..measuring.survey import Survey
from ..names import HAND, SCREWS
from ..sets import members, set_of
from .units import Unit

# A fastener holds what comes within this share of its width, as the wall of a loose hole does.
_HOLDING = 0.12


class Wish(NamedTuple):
    """One part should go in before another. Only a ``rule`` is reported when it has to give."""

    before: int
    after: int
    rule: bool


def wishes_of(survey: Survey) -> Iterator[Wish]:
    """Fasteners follow the parts that they hold; nuts, and washers that can, follow their bolts."""
    layout, kinds = survey.layout, survey.kinds
    fasteners = np.flatnonzero(np.array(kinds) != HAND)
    reaches = _HOLDING * np.median(layout.extents[fasteners], axis=1)
    rows, others = np.nonzero(layout.box_gaps(fasteners.tolist()) < reaches[:, None])
    pairs = np.column_stack([fasteners[rows], others])
    is_near = survey.gaps(pairs, reaches[rows]) < reaches[rows]
    for (own, other), near in zip(pairs.tolist(), is_near, strict=True):
        touches = bool(survey.touching[own] >> other & 1)
        is_threaded_on = kinds[own] in ("nut", "washer") and kinds[other] in SCREWS
        if (near or touches) and (kinds[other] == HAND or is_threaded_on):
            yield Wish(other, own, touches and not is_threaded_on)


def is_fastener(unit: Unit, survey: Survey) -> bool:
    return unit.part is not None and survey.kinds[unit.part] != HAND


def axial_ways(unit: Unit, survey: Survey) -> list[Way]:
    """The ways along its own axis, of a fastener or of a part that sits on or in a larger one."""
    if unit.part is None:
        return []
    main = survey.compass.main[unit.part]
    sideways = [blockers for way, blockers in unit.exits.items() if way.axis not in main]
    holders = reduce(and_, sideways) if sideways and len(main) == 1 else 0
    is_seated = any(survey.layout.sizes[holder] > unit.size for holder in members(holders))
    return ways_along(main[:1]) if is_seated or is_fastener(unit, survey) else []


def freed_if_locked(unit: Unit, present: int, survey: Survey) -> Unit:
    """A fastener that one part blocks in every way is forced through it, the way it is screwed.

    Of two that lock each other, as a nut and a bolt with modelled threads do, the smaller gives.
    """
    part, layout = unit.part or 0, survey.layout
    ways = [way for way in axial_ways(unit, survey) if way in unit.exits]
    locks = set_of(
        other
        for other in members(reduce(and_, unit.exits.values(), present))
        if survey.kinds[other] == HAND or (layout.sizes[other], other) > (unit.size, part)
    )
    if not (ways and locks and is_fastener(unit, survey)):
        return unit
    head = layout.shapes[layout.shape_of[part]].head * layout.rotations[part][:, 0]
    headward = [way for way in ways if survey.compass.vector(way) @ head > 0.5]
    if survey.kinds[part] in SCREWS and headward:
        ways = headward

    def depth(way: Way) -> float:
        moves = [way.move(part, other) for other in members(locks)]
        return max(survey.depths(moves, layout.diagonals[part] / 10))

    way = min(ways, key=depth)
    return replace(unit, exits={way: unit.exits[way]}, passes=locks)

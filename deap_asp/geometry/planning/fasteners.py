"""What a fastener should follow, and the way in which it goes."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import and_
from typing import NamedTuple

import numpy as np

from ..measuring.compass import Way, ways_along
from ..measuring.survey import Survey
from ..recognition import HAND, SCREWS
from ..sets import members, set_of
from ..tolerances import HOLDING
from .items import Item


class Preference(NamedTuple):
    """One part should go in before another. Only a ``rule`` is reported when it has to give."""

    before: int
    after: int
    rule: bool


def preferences_of(survey: Survey) -> Iterator[Preference]:
    """Fasteners follow the parts that they hold; nuts, and washers that can, follow their bolts."""
    arrangement, kinds = survey.arrangement, survey.kinds
    fasteners = np.flatnonzero(np.array(kinds) != HAND)
    reaches = HOLDING * np.median(arrangement.extents[fasteners], axis=1)
    rows, others = np.nonzero(arrangement.box_gaps(fasteners.tolist()) < reaches[:, None])
    pairs = np.column_stack([fasteners[rows], others])
    is_near = survey.gaps(pairs, reaches[rows]) < reaches[rows]
    for (own, other), near in zip(pairs.tolist(), is_near, strict=True):
        touches = bool(survey.touching[own] >> other & 1)
        is_threaded_on = kinds[own] in ("nut", "washer") and kinds[other] in SCREWS
        if (near or touches) and (kinds[other] == HAND or is_threaded_on):
            yield Preference(other, own, touches and not is_threaded_on)


def is_fastener(item: Item, survey: Survey) -> bool:
    return item.part is not None and survey.kinds[item.part] != HAND


def axial_ways(item: Item, survey: Survey) -> list[Way]:
    """The ways along its own axis, of a fastener or of a part that sits on or in a larger one."""
    if item.part is None:
        return []
    main = survey.compass.main[item.part]
    sideways = [blockers for way, blockers in item.exits.items() if way.axis not in main]
    holders = reduce(and_, sideways) if sideways and len(main) == 1 else 0
    is_seated = any(survey.arrangement.sizes[holder] > item.size for holder in members(holders))
    return ways_along(main[:1]) if is_seated or is_fastener(item, survey) else []


def freed_if_locked(item: Item, present: int, survey: Survey) -> Item:
    """A fastener that one part blocks in every way is forced through it, the way it is screwed.

    Of two that lock each other, as a nut and a bolt with modelled threads do, the smaller gives.
    """
    part, arrangement = item.part or 0, survey.arrangement
    ways = [way for way in axial_ways(item, survey) if way in item.exits]
    locks = set_of(
        other
        for other in members(reduce(and_, item.exits.values(), present))
        if survey.kinds[other] == HAND or (arrangement.sizes[other], other) > (item.size, part)
    )
    if not (ways and locks and is_fastener(item, survey)):
        return item
    head = arrangement.shapes[arrangement.shape_of[part]].head * arrangement.rotations[part][:, 0]
    headward = [way for way in ways if survey.compass.vector(way) @ head > 0.5]
    if survey.kinds[part] in SCREWS and headward:
        ways = headward

    def depth(way: Way) -> float:
        moves = [way.move(part, other) for other in members(locks)]
        return max(survey.depths(moves, arrangement.diagonals[part] / 10))

    way = min(ways, key=depth)
    return replace(item, exits={way: item.exits[way]}, passes=locks)

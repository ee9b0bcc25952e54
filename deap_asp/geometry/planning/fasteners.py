"""What a fastener should follow, and the way in which it goes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import and_
from typing import NamedTuple

import numpy as np

from ..measuring.compass import FRAME, Compass, Way, ways_along
from ..measuring.paths import PathFinder
from ..measuring.survey import Survey
from ..recognition import HAND, SCREWS
from ..recognition.fixings import PIN, RING, RIVET, SCREW
from ..sets import members, set_of
from ..tolerances import ACROSS, ALONG, HOLDING, LOCK_DEPTH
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


def ways_of_fastener(part: int, survey: Survey) -> list[Way]:
    """The ways out along a screw's, nut's or washer's axis; none for any other part."""
    fixing, compass = survey.hardware.fasteners.get(part), survey.compass
    if not fixing or fixing.kind in (PIN, RING):
        return []
    # The compass has the truer axis, as it is shared with the holes.
    axes = [compass.axes[axis] for axis in compass.main[part]]
    axis = next((each for each in axes if abs(each @ fixing.axis) > ALONG), fixing.axis)
    headward = compass.way(-axis * np.sign(axis @ fixing.axis))
    has_head = fixing.directed and fixing.kind in (SCREW, RIVET)
    return [headward] if has_head else ways_along([headward.axis])


def across(item: Item, ways: Iterable[Way], compass: Compass) -> list[Way]:
    """Those of the ways that are square to a fastener's axis."""
    axis = compass.axes[item.axial[0].axis]
    return [way for way in ways if abs(compass.axes[way.axis] @ axis) < ACROSS]


def axial_ways(item: Item, survey: Survey) -> Sequence[Way]:
    """The ways along its own axis, of a fastener or of a part that sits on or in a larger one."""
    if item.part is None or item.axial:
        return item.axial
    main = survey.compass.main[item.part]
    sideways = [blockers for way, blockers in item.exits.items() if way.axis not in main]
    holders = reduce(and_, sideways) if sideways and len(main) == 1 else 0
    is_seated = any(survey.arrangement.sizes[holder] > item.size for holder in members(holders))
    return ways_along(main[:1]) if is_seated or is_fastener(item, survey) else []


def released(
    items: Sequence[Item], present: int, survey: Survey, finder: PathFinder | None
) -> list[Item]:
    """The fasteners that a part of their own joint keeps from leaving along their axes.

    No order helps these. Each gets a bent path, as from under an overhang; or else the way out of
    its slot; or else it is forced the way that it is screwed.
    """
    joined: dict[int, int] = defaultdict(int)
    for joint in survey.hardware.joints:
        for part in joint.members:
            joined[1 << part] |= set_of(joint.members) & present & ~(1 << part)
    changed = []
    for item in [item for item in items if item.axial and not item.allowed]:
        if not (catching := _catching(item, joined[item.parts], present, survey)):
            continue
        around = catching | joined[item.parts]
        if finder and (paths := finder.paths({item.parts: item.axial}, around)[item.parts]):
            changed.append(item.with_paths(paths))
        else:
            changed.append(_out_of_slot(item, catching, survey))
    return changed


def _catching(item: Item, joined: int, present: int, survey: Survey) -> int:
    """The parts that a fastener sits in or clamps, and that each block all its axial ways.

    Of two fasteners that lock each other, the smaller gives.
    """
    part, sizes = item.part or 0, survey.arrangement.sizes
    ahead, behind = (item.blockers(way, survey) for way in ways_along([item.axial[0].axis]))
    blocking = reduce(and_, item.exits.values(), present)
    return set_of(
        other
        for other in members(blocking & (joined | (survey.touching[part] & ahead & behind)))
        if survey.kinds[other] == HAND or (sizes[other], other) > (item.size, part)
    )


def _out_of_slot(item: Item, catching: int, survey: Survey) -> Item:
    compass, part = survey.compass, item.part or 0
    near = [axis for other in (part, *members(catching)) for axis in compass.main[other]]
    ways = across(item, ways_along([*FRAME, *near]), compass)
    survey.look_along((way.axis, item.parts) for way in ways)
    blockers = {way: item.blockers(way, survey) for way in ways}
    if slots := [way for way in ways if not blockers[way] & catching]:
        return item.with_ways(slots, survey)
    if not ways or not (locks := reduce(and_, blockers.values(), catching)):
        return item

    def depth(way: Way) -> float:
        moves = [way.move(part, other) for other in members(locks)]
        return max(survey.depths(moves, LOCK_DEPTH * survey.arrangement.diagonals[part]))

    way = min(item.axial, key=depth)
    return replace(item, exits={way: item.exits[way]}, passes=locks)

"""The step to force, where nothing comes out of an interlock."""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from ..measuring.compass import Way
from ..sets import members, neighbours
from ..tolerances import ALIKE_DEPTH, FIRST_PUSH, GROUPS_TRIED
from .interlock import Interlock
from .items import Item, peeled


class Push(NamedTuple):
    """Some parts that come out in one way, if they may go so deep into others."""

    depth: float
    parts: int
    way: Way


class _Badness(NamedTuple):
    """How pushes are ranked: by what each leaves behind, and then by how much it moves."""

    pieces: int
    stuck: int
    items: int
    depth: int  # In tenths above the least.
    travel: float


def shallowest_push(
    interlock: Interlock, force_within: Callable[[list[Item]], int], granted: float
) -> Push | None:
    """The push to make, or None if every item has to wait for another.

    ``force_within`` counts the forced steps in building a group. Any depth up to ``granted``
    counts as the least.
    """
    own = [way.axis for item in interlock.loose for way in item.own_ways]
    ways = list(dict.fromkeys(interlock.shared_ways() + interlock.shared_ways(own)))
    diagonals = interlock.survey.arrangement.diagonals[list(members(interlock.present))]
    cap = diagonals.min() * FIRST_PUSH
    pushes: list[Push] = []
    while not pushes and cap < 8 * diagonals.max():
        cap *= 2
        pushes = _pushes(interlock, ways, cap)
    if not pushes:
        return None
    if (alike := max(granted, ALIKE_DEPTH * min(pushes).depth)) > cap:
        pushes += _pushes(interlock, ways, alike)

    least = min(pushes).depth
    ranked = sorted((_badness(interlock, p, least), p) for p in set(pushes) if p.depth <= alike)
    best: tuple[_Badness, Push] | None = None
    # A group that takes force to build counts as still stuck. Finding that out is slow, so it is
    # done for the best few.
    for badness, push in ranked[:GROUPS_TRIED] + [e for e in ranked if e[0].items == 1][:1]:
        if best is None or badness < best[0]:
            if badness.items > 1 and force_within(interlock.items.holding(push.parts)):
                badness = badness._replace(stuck=badness.stuck + badness.items)
            best = min(best or (badness, push), (badness, push))
    return best and best[1]


def _badness(interlock: Interlock, push: Push, least: float) -> _Badness:
    rest = interlock.present & ~push.parts
    return _Badness(
        interlock.piece_count(rest),
        len(peeled(interlock.items.holding(rest), interlock.base)),
        len(interlock.items.holding(push.parts)),
        round(10 * math.log(push.depth / least)),
        _travel(interlock, push),
    )


def _pushes(interlock: Interlock, ways: list[Way], cap: float) -> list[Push]:
    """The parts and sound groups that come out if they may go this deep into others."""
    survey = interlock.survey
    blocked = [
        (way, part, other)
        for way in ways
        for part in members(interlock.present & ~interlock.base.parts)
        for other in members(
            survey.blockers(way)[part] & interlock.present & ~interlock.items.of[part].parts
        )
    ]
    moves = [way.move(part, other) for way, part, other in blocked]
    depths = dict(zip(blocked, survey.depths(moves, cap), strict=True))
    deep: dict[Way, dict[int, int]] = {way: defaultdict(int) for way in ways}
    for (way, part, other), depth in depths.items():
        deep[way][part] |= int(depth > cap) << other

    pushes = []
    for way in ways:
        for group in interlock.groups(deep[way]):
            first, *others = interlock.items.holding(group)
            is_own_way = not first.own_ways or way in first.own_ways
            if interlock.piece_count(group) == 1 if others else is_own_way:
                met = [
                    depths[way, part, other]
                    for part in members(group)
                    for other in members(survey.blockers(way)[part] & interlock.present & ~group)
                ]
                pushes.append(Push(max(met, default=cap / 1e3), group, way))
    return pushes


def _travel(interlock: Interlock, push: Push) -> float:
    """How far the parts go until they are past all that they are forced through."""
    arrangement, (axis, sign) = interlock.survey.arrangement, push.way
    met = neighbours(push.parts, interlock.survey.blockers(push.way)) & interlock.present
    low, high = arrangement.boxes(sign * arrangement.compass.basis(axis))
    return high[list(members(met or push.parts)), 2].max() - low[list(members(push.parts)), 2].min()

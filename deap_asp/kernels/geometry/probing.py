"""How deep two solids go into each other on one line of a move."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats
from ..jit import helper, kernel
from .distance import distance_to
from .lines import find_stretches
from .tree import Solid
from .vectors import Point, along, placed

# Where a stretch is probed, as shares of its length.
_PLACES = (0.5, 0.25, 0.75, 0.125, 0.875, 0.375, 0.625)
_AROUND = 8


class Limits(NamedTuple):
    """The lengths that govern a sweep."""

    allowed: float  # A move that goes no deeper is free.
    enough: float  # Any depth beyond this ends the search.
    grain: float  # Less is rounding.


class Scratch(NamedTuple):
    own: Floats
    other: Floats
    beside: Floats
    own_stack: Array
    other_stack: Array


@kernel
def probe(
    own: Solid,
    other: Solid,
    poses: Floats,
    x: float,
    y: float,
    best: float,
    limits: Limits,
    scratch: Scratch,
) -> float:
    """The depth on the line through ``(x, y)``, or ``best`` if that is more.

    The first solid moves along z. ``poses`` take the view's frame to each solid's.
    """
    mine, theirs, beside, own_stack, other_stack = scratch
    own_origin, own_way = _line(poses[0], x, y)
    origin, way = _line(poses[1], x, y)
    own_count = find_stretches(own, own_origin, own_way, mine, own_stack)
    count = find_stretches(other, origin, way, theirs, other_stack) if own_count else 0
    if count == 0:
        return best
    rear, far = mine[0, 0], theirs[count - 1, 1]
    for index in range(count + own_count):
        if index < count:
            solid, pose, stack = other, poses[1], other_stack
            start, end = theirs[index, 0], theirs[index, 1]
            low, high, is_passed = max(start, rear), end, start > rear - limits.grain
        else:
            solid, pose, stack = own, poses[0], own_stack
            start, end = mine[index - count, 0], mine[index - count, 1]
            low, high, is_passed = start, min(end, far), end < far + limits.grain
        if end - start > 2 * best and high > low:
            best = _deepest(solid, pose, x, y, low, high, best, limits.enough, stack)
        elif is_passed and end - start <= 2 * limits.allowed and far > rear + limits.grain:
            best = _pierced(solid, pose, x, y, (start + end) / 2, best, limits, beside, stack)
        if best > limits.enough:
            break
    return best


@helper
def _line(pose: Floats, x: float, y: float) -> tuple[Point, Point]:
    return placed(pose, (x, y, 0.0)), (pose[0, 2], pose[1, 2], pose[2, 2])


@helper
def _deepest(
    solid: Solid,
    pose: Floats,
    x: float,
    y: float,
    low: float,
    high: float,
    best: float,
    enough: float,
    stack: Array,
) -> float:
    origin, way = _line(pose, x, y)
    for place in _PLACES:
        p = along(origin, way, low + place * (high - low))
        best = max(best, distance_to(solid, p, best, 1.01 * enough, stack))
        if best > enough:
            break
    return best


@helper
def _pierced(
    solid: Solid,
    pose: Floats,
    x: float,
    y: float,
    height: float,
    best: float,
    limits: Limits,
    found: Floats,
    stack: Array,
) -> float:
    """A wall too thin to be deep in counts for how far aside the line must go to miss it."""
    radius = 0.3 * limits.allowed
    while best <= limits.enough:
        window = 2 * (radius + limits.allowed)
        for index in range(_AROUND):
            angle = 0.1 + 2 * np.pi * index / _AROUND
            origin, way = _line(pose, x + radius * np.cos(angle), y + radius * np.sin(angle))
            is_met = False
            for row in range(find_stretches(solid, origin, way, found, stack)):
                is_met |= found[row, 0] < height + window and found[row, 1] > height - window
            if not is_met:
                return best
        best = max(best, radius)
        radius *= 2 if radius < limits.allowed else 1.25
    return best

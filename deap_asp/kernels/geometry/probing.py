"""How deep two solids go into each other on one line of a move."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats
from ..jit import helper, kernel
from .distance import distance_to
from .lines import find_stretches, is_inside
from .tree import Solid
from .vectors import Point, placed

# Where a stretch is probed, as shares of its length.
_PLACES = (0.5, 0.25, 0.75, 0.125, 0.875, 0.375, 0.625)
_AROUND = 8
# A depth is measured this many times further than asked, which spares asking again.
_AMPLE = 16
# In grains: thick enough that two open surfaces which touch have a front and a back.
_SKIN = 2.0


class Limits(NamedTuple):
    """The lengths that govern a test of a move."""

    allowed: float  # A move that goes no deeper is free.
    enough: float  # Any depth beyond this ends the search.
    grain: float  # Less is rounding.
    behind: float  # Faces that have passed each other by this much at rest may still be colliding.
    length: float = np.inf  # How far the move goes.
    # Where a thread runs, seen along the move: a ring in which nothing collides.
    thread_x: float = 0.0
    thread_y: float = 0.0
    thread_inner: float = 0.0
    thread_outer: float = 0.0


class Scratch(NamedTuple):
    """Room for the stretches of three lines, and for the descent of each solid's tree."""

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
    skin = _SKIN * limits.grain
    own_origin, own_way = _line(poses[0], x, y)
    origin, way = _line(poses[1], x, y)
    own_count = find_stretches(own, own_origin, own_way, skin, mine, own_stack)
    count = find_stretches(other, origin, way, skin, theirs, other_stack) if own_count else 0
    if count == 0:
        return best
    has_passage = theirs[count - 1, 1] > mine[0, 0] + limits.grain
    for index in range(count + own_count):
        # Each solid is swept by the other: forwards by the one that moves, and backwards too.
        if index < count:
            solid, pose, stack, opposite, rows = other, poses[1], other_stack, mine, own_count
            start, end, back, ahead = theirs[index, 0], theirs[index, 1], 0.0, limits.length
        else:
            solid, pose, stack, opposite, rows = own, poses[0], own_stack, theirs, count
            start, end = mine[index - count, 0], mine[index - count, 1]
            back, ahead = limits.length, 0.0
        is_thin, row = end - start <= 2 * limits.allowed and has_passage, 0
        while row < rows and best <= limits.enough:
            swept, row = _next_swept(opposite, row, rows, back, ahead)
            low, high = max(start, swept[0]), min(end, swept[1])
            # What lies in both solids at the start is their overlap, and no collision.
            if end - start > 2 * max(best, limits.allowed) and high > low:
                for place in _PLACES:
                    height = low + place * (high - low)
                    may_be_deeper = best <= limits.enough and start + best < height < end - best
                    if may_be_deeper and not is_inside(opposite, rows, height):
                        point, most = placed(pose, (x, y, height)), _AMPLE * limits.enough
                        best = max(best, distance_to(solid, point, best, most, stack))
            elif is_thin and _is_within(start, end, swept, limits.grain):
                middle = x, y, (start + end) / 2
                if not is_inside(opposite, rows, middle[2]):
                    best = _pierced(solid, pose, middle, swept, best, limits, beside, stack)
    return best


@helper
def _next_swept(
    stretches: Floats, row: int, rows: int, back: float, ahead: float
) -> tuple[tuple[float, float], int]:
    """The unbroken range of heights that stretches sweep, from this row on; and the next row."""
    low, high = stretches[row, 0] - back, np.inf
    while row < rows and stretches[row, 0] - back <= high:
        high, row = stretches[row, 1] + ahead, row + 1
    return (low, high), row


@helper
def _is_within(start: float, end: float, swept: tuple[float, float], grain: float) -> bool:
    return start > swept[0] - grain and end < swept[1] + grain


@helper
def _line(pose: Floats, x: float, y: float) -> tuple[Point, Point]:
    return placed(pose, (x, y, 0.0)), (pose[0, 2], pose[1, 2], pose[2, 2])


@helper
def _pierced(
    solid: Solid,
    pose: Floats,
    middle: Point,
    swept: tuple[float, float],
    best: float,
    limits: Limits,
    found: Floats,
    stack: Array,
) -> float:
    """A wall too thin to be deep in counts for how far aside the line must go to miss it."""
    (x, y, height), least = middle, 0.3 * limits.allowed
    # Most walls cannot beat a depth that is known, which one wide ring shows.
    is_trial = best > limits.allowed
    radius = best if is_trial else least
    while best <= limits.enough:
        window = 2 * (radius + limits.allowed)
        for index in range(_AROUND):
            angle = 0.1 + 2 * np.pi * index / _AROUND
            origin, way = _line(pose, x + radius * np.cos(angle), y + radius * np.sin(angle))
            is_met = False
            for row in range(
                find_stretches(solid, origin, way, _SKIN * limits.grain, found, stack)
            ):
                start, end = found[row, 0], found[row, 1]
                is_near = start < height + window and end > height - window
                is_met |= is_near and _is_within(start, end, swept, limits.grain)
            if not is_met:
                return best
        if is_trial:
            is_trial, radius = False, least
        else:
            best = max(best, radius)
            radius *= 2 if radius < limits.allowed else 1.25
    return best

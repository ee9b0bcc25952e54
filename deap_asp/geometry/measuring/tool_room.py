"""The room that a key, a driver or a spanner needs on a fastener, and the parts that are in it.

A tool is a few rods, about as small as such tools are made, so that a doubtful place passes.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Floats
from ...kernels.geometry.distance import distance_to
from ...kernels.geometry.tree import MAX_LEVELS
from ..recognition import Fixing
from ..recognition.outlines import HEX_KEY, SCREWDRIVER, SPANNER, TORX_KEY
from ..sets import set_of, union
from ..tolerances import (
    KEY_ARM,
    KEY_STEM,
    MOST_TOOL_PLACES,
    SOCKET_HEIGHT,
    SOCKET_RADIUS,
    SPANNER_HANDLE,
)
from .arrangement import Arrangement
from .axes import frame_from
from .survey import Survey

# A handle is tried every 30 degrees round the fastener.
_BEARINGS = 12


class Rod(NamedTuple):
    """A straight piece of a tool, with round ends."""

    start: Floats
    end: Floats
    radius: float


def tool_rooms(survey: Survey) -> dict[int, list[int]]:
    """For each fastener whose tool may lack room, the parts in the way of each place for the tool.

    One place has to be clear. A fastener that needs no tool, or always has room, is left out.
    """
    hardware, rooms = survey.hardware, {}
    for joint in hardware.joints:
        own = set_of(part for part in joint.members if part in hardware.kinds)
        for part in joint.screw, *joint.nuts:
            fixing = hardware.fasteners.get(part)
            if fixing and fixing.directed:
                places = _Room(survey.arrangement, fixing, own).places()
                if kept := _best(places, set_of(joint.stack)):
                    rooms[part] = kept
    return rooms


def _best(places: Iterator[int], clamped: int) -> list[int]:
    """The places with the least in the way, or none if one is always clear."""
    found = set()
    for place in places:
        if not place:
            return []
        found.add(place)
    # What the joint clamps is always there when it is tightened.
    found = {place for place in found if not place & clamped} or found
    least = [place for place in found if not any(p != place == p | place for p in found)]
    return sorted(least, key=lambda place: (place.bit_count(), place))[:MOST_TOOL_PLACES]


class _Room:
    """The space about one fastener's head. The ``own`` hardware of its joint is in no one's way."""

    def __init__(self, arrangement: Arrangement, fixing: Fixing, own: int) -> None:
        self._arrangement, self._fixing, self._own = arrangement, fixing, own
        self._up = -fixing.axis
        _, x, y = frame_from([self._up, *arrangement.compass.axes[:3]])
        angles = np.linspace(0, 2 * np.pi, _BEARINGS, endpoint=False)[:, None]
        self._bearings = np.cos(angles) * x + np.sin(angles) * y
        self._stack = np.full(MAX_LEVELS + 2, -1, np.int32)

    def places(self) -> Iterator[int]:
        """The parts in the way of each place for the tool, the likeliest to be clear first."""
        if self._fixing.drive == SPANNER:
            yield from self._for_spanner()
        elif self._fixing.drive in (HEX_KEY, TORX_KEY, SCREWDRIVER):
            yield from self._for_key()

    def _for_key(self) -> Iterator[int]:
        """A straight driver; or a bent one on its short arm, with a sixth of a turn to swing."""
        width = self._fixing.drive_width or 1.4 * self._fixing.radius
        radius = 0.45 * width
        foot, bend = (self._fixing.head + h * width * self._up for h in (0.6, KEY_STEM))
        yield self._met(Rod(foot, foot + KEY_ARM * width * self._up, radius))
        stem = self._met(Rod(foot, bend, radius))
        arms = [self._met(Rod(bend, bend + KEY_ARM * width * b, radius)) for b in self._bearings]
        yield from (stem | arms[k] | arms[k - 1] | arms[k - 2] for k in range(_BEARINGS))

    def _for_spanner(self) -> Iterator[int]:
        """A socket on an extension or a ratchet; or an open jaw with a twelfth of a turn."""
        fixing, up, bearings = self._fixing, self._up, self._bearings
        flats = fixing.drive_width or min(3**0.5 * fixing.outer_radius, 3.4 * fixing.radius)
        height = fixing.head_height or fixing.length
        middle, top = fixing.head - 0.4 * height * up, fixing.head + SOCKET_HEIGHT * flats * up
        handle, thin = SPANNER_HANDLE * flats, min(0.15 * flats, 0.3 * height)
        # Where its corners cannot turn, as in a pocket, it is held without a tool.
        if self._met(*(Rod(middle, middle + 0.55 * flats * b, 0.02 * flats) for b in bearings)):
            return
        wall = (SOCKET_RADIUS - 0.05) * flats * bearings
        socket = self._met(*(Rod(middle + out, top + out, 0.05 * flats) for out in wall))
        socket |= self._met(Rod(fixing.head + flats / 2 * up, top, 0.4 * flats))
        yield socket | self._met(Rod(top, top + handle * up, 0.3 * flats))

        @cache
        def open_jaw(k: int) -> int:
            out, side = bearings[k], 0.7 * flats * bearings[k - _BEARINGS // 4]
            jaws = (Rod(middle + s, middle + s + 0.6 * flats * out, thin) for s in (side, -side))
            return self._met(Rod(middle + 0.6 * flats * out, middle + handle * out, thin), *jaws)

        for k, bearing in enumerate(bearings):
            yield socket | self._met(Rod(top, top + handle * bearing, 0.3 * flats))
            yield open_jaw(k) | open_jaw((k + 1) % _BEARINGS)

    def _met(self, *rods: Rod) -> int:
        return union(1 << part for rod in rods for part in self._parts_on(rod))

    def _parts_on(self, rod: Rod) -> Iterator[int]:
        arrangement = self._arrangement
        offsets = np.array([rod.start, rod.end])[:, None] - arrangement.centres
        starts, ends = np.einsum("eni,nij->enj", offsets, arrangement.rotations)
        halves = arrangement.extents / 2 + rod.radius
        is_near = (np.minimum(starts, ends) < halves) & (np.maximum(starts, ends) > -halves)
        for part in np.flatnonzero(is_near.all(axis=1)).tolist():
            if not self._own >> part & 1 and self._hits(part, starts[part], ends[part], rod.radius):
                yield part

    def _hits(self, part: int, start: Floats, end: Floats, radius: float) -> bool:
        """Whether a rod, in a part's frame, meets its surface. Each step is as long as is safe."""
        solid, length = self._arrangement.solids()[part], float(np.linalg.norm(end - start))
        way, done, radius = (end - start) / length, 0.0, float(radius)
        while True:
            point = tuple((start + min(done, length) * way).tolist())
            gap = distance_to(solid, point, radius, length + 2 * radius, self._stack)
            if gap <= radius or done >= length:
                return gap <= radius
            done += max(gap - radius, radius)

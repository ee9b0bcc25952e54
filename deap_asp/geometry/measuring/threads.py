"""Finding the threads that are modelled on a shape, and whether another part is screwed to one."""

from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, Floats
from ..recognition.sections import Section
from ..tolerances import DEEPEST_THREAD, EVEN_RISE, LEAST_LEAD, THREAD_MARGIN

# Half-planes about the axis. They are odd in number, so that a thread of several starts rises.
_RAYS = 7
_RADII = 128


class Thread(NamedTuple):
    """The hollow cylinder that a thread's ridges lie in, about the z axis."""

    inner: float
    outer: float
    bottom: float
    top: float


class Cuts:
    """A surface as it is cut by half-planes about the z axis."""

    def __init__(self, corners: Floats) -> None:
        points = corners.reshape(-1, 3).T.astype(float)
        section = Section.of(points, np.arange(points.shape[1]).reshape(-1, 3), 2 * _RAYS)
        is_used = section.rays % 2 == 0
        self._rays = section.rays[is_used] // 2
        self._heights, self._radii = section.heights[is_used], section.radii[is_used]

    def sloping_at(self, radii: Floats) -> Array:
        """At each of these radii, how often every half-plane has a face that is not level."""
        is_sloping = np.abs(np.diff(self._heights)[:, 0]) > 0
        firsts, lasts = np.searchsorted(radii, np.sort(self._radii[is_sloping], axis=1)).T
        changes = np.zeros((_RAYS, len(radii) + 1), int)
        np.add.at(changes, (self._rays[is_sloping], firsts), 1)
        np.add.at(changes, (self._rays[is_sloping], lasts), -1)
        return changes.cumsum(axis=1)[:, :-1].min(axis=0)

    def crossings(self, radius: float) -> tuple[Array, Floats, Floats]:
        """Where a cylinder meets the cuts: the half-plane, the height, and 1 or -1 by the face."""
        is_met = (self._radii[:, 0] > radius) != (self._radii[:, 1] > radius)
        (z0, z1), (r0, r1) = self._heights[is_met].T, self._radii[is_met].T
        return self._rays[is_met], z0 + (z1 - z0) * (radius - r0) / (r1 - r0), np.sign(r1 - r0)

    def filled(self, radius: float, bottom: float, top: float) -> Floats:
        """For each half-plane, the share of these heights at which there is material."""
        rays, heights, faces = self.crossings(radius)
        return np.abs(np.bincount(rays, faces * heights.clip(bottom, top), _RAYS)) / (top - bottom)

    def engages(self, thread: Thread) -> bool:
        """Whether this part reaches in among a thread's ridges, and does so all round."""
        radii = np.linspace(thread.inner, thread.outer, 7)[1:-1]
        return self.is_all_round(radii, thread.bottom, thread.top)

    def is_all_round(self, radii: Floats, bottom: float, top: float) -> bool:
        """Whether all half-planes but one have material at some of these radii and heights."""
        filled = np.max([self.filled(radius, bottom, top) for radius in radii], axis=0)
        return bool(np.count_nonzero(filled > 1e-3) >= _RAYS - 1)


def threads_of(corners: Floats, is_fastener: bool) -> list[Thread]:
    """The threads about the z axis: helical ridges on a wall, or on a fastener mere rings too.

    The wall tells a thread from a spring, and the helix tells it from a groove for a seal.
    """
    if not (is_fastener or _may_twist(corners)):
        return []
    cuts, largest = Cuts(corners), float(np.hypot(corners[..., 0], corners[..., 1]).max())
    radii, step = np.linspace(0, largest, _RADII + 1, retstep=True)
    ridged = {
        index: heights
        for index in np.flatnonzero(cuts.sloping_at(radii) >= 2)
        if len(heights := _ridges(cuts, radii[index], is_fastener))
    }
    # A thread's facets may fail the test at one radius or two.
    indices = np.array(list(ridged), int)
    threads = []
    for run in np.split(indices, np.flatnonzero(np.diff(indices) > 3) + 1) if ridged else ():
        inner = (radii[run[0]] - step) * (1 - THREAD_MARGIN)
        outer = (radii[run[-1]] + step) * (1 + THREAD_MARGIN)
        heights = np.concatenate([ridged[index] for index in run])
        span = float(heights.min()), float(heights.max())
        wall = max(np.median(cuts.filled(radius, *span)) for radius in (inner, outer))
        if wall > 0.6 and inner > (1 - DEEPEST_THREAD) * outer:
            threads.append(Thread(float(inner), float(outer), *span))
    return threads


def _may_twist(corners: Floats) -> bool:
    """Whether the faces that look along the axis rise around it, on balance. It spares the cuts."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    (x, y, _), (nx, ny, nz) = corners.mean(axis=1).T, normals.T
    is_flank = nz**2 > 0.1 * (nx**2 + ny**2)
    twists, areas = (x * ny - y * nx) * np.sign(nz), np.abs(nz) * np.hypot(x, y)
    is_flank &= np.abs(twists) > 1e-4 * areas
    return bool(abs(twists[is_flank].sum()) > 0.02 * LEAST_LEAD * areas[is_flank].sum())


def _ridges(cuts: Cuts, radius: float, may_be_rings: bool) -> Floats:
    """The heights of the flanks that wind evenly round at this radius, if any do."""
    rays, heights, faces = cuts.crossings(radius)
    # From each crossing to the nearest that faces the same way in the next half-plane.
    is_next = ((rays[:, None] + 1) % _RAYS == rays) & (faces[:, None] == faces)
    # Either hand will do, as a stud's second end is often drawn by mirroring its first.
    rises = np.where(is_next, np.abs(heights - heights[:, None]), np.inf).min(axis=1)
    is_level = rises < LEAST_LEAD * radius / _RAYS
    if len(rising := rises[~is_level & np.isfinite(rises)]):
        usual = np.median(rising)
        is_even = np.abs(rises - usual) < EVEN_RISE * usual
        if len(np.unique(3 * rays[is_even] + faces[is_even])) == 2 * _RAYS:
            return heights[is_even]
    has_rings = may_be_rings and np.bincount(rays[is_level], minlength=_RAYS).min() >= 6
    return heights[is_level & has_rings]

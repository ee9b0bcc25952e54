"""Cutting a mesh by planes through an axis, to see how far from the axis its material lies."""

from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, Floats

# Radians. The first plane is turned by this, so that none runs along the edges of a drawn shape.
_SKEW = 0.0137


class Radii(NamedTuple):
    """For each height and each ray that leaves the axis there, where material begins and ends.

    ``inner`` is 0 where the axis lies in material. A ray that meets nothing has infinity and 0.
    """

    inner: Floats
    outer: Floats


class Section(NamedTuple):
    """The lines in which evenly spaced half-planes about an axis cut a surface."""

    ray_count: int
    rays: Array  # Each line's half-plane.
    heights: Floats  # k × 2, of its ends.
    radii: Floats  # k × 2. An end beyond the axis has a negative radius.

    @classmethod
    def of(cls, points: Floats, triangles: Array, ray_count: int) -> "Section":
        """``points`` has a row each for x, y and z, the axis. ``ray_count`` is even, up to 64."""
        planes = ray_count // 2
        angles = _SKEW + np.pi * np.arange(planes) / planes
        cosines, sines = np.cos(angles), np.sin(angles)
        sides = np.zeros(points.shape[1], np.uint32)
        for plane in range(planes):
            sides |= (points[1] * cosines[plane] > points[0] * sines[plane]) * np.uint32(1 << plane)
        a, b, c = sides[triangles].T
        is_cut = (a ^ b) | (a ^ c)
        cut = np.flatnonzero(is_cut)
        rows, plane_of = np.nonzero(is_cut[cut, None] >> np.arange(planes, dtype=np.uint32) & 1)
        x, y, z = points[:, triangles[cut[rows]]]
        cosine, sine = cosines[plane_of, None], sines[plane_of, None]
        off, along = y * cosine - x * sine, x * cosine + y * sine

        # A line runs from the edge that rises through the plane to the edge that falls.
        is_above = off > 0
        steps = np.roll(is_above, -1, axis=1).astype(np.int8) - is_above
        tails = np.column_stack([steps.argmax(axis=1), steps.argmin(axis=1)])
        row = np.arange(len(off))[:, None]
        tail, head = (row, tails), (row, (tails + 1) % 3)
        spans = off[tail] - off[head]
        shares = off[tail] / np.where(spans == 0, 1, spans)
        heights = z[tail] + shares * (z[head] - z[tail])
        radii = along[tail] + shares * (along[head] - along[tail])
        ahead, behind = radii.max(axis=1) > 0, radii.min(axis=1) < 0
        return cls(
            ray_count,
            np.concatenate([plane_of[ahead], plane_of[behind] + planes]),
            np.vstack([heights[ahead], heights[behind, ::-1]]),
            np.vstack([radii[ahead], -radii[behind, ::-1]]),
        )

    def at(self, heights: Floats) -> Radii:
        """The radii at these heights, which are in rising order."""
        firsts, lasts = np.searchsorted(heights, np.sort(self.heights, axis=1)).T
        counts = lasts - firsts
        lines = np.repeat(np.arange(len(counts)), counts)
        levels = np.arange(len(lines)) - np.repeat(counts.cumsum() - lasts, counts)
        (z0, z1), (r0, r1) = self.heights[lines].T, self.radii[lines].T
        radii = r0 + (r1 - r0) * (heights[levels] - z0) / (z1 - z0)
        is_ahead = radii > 0
        cells, radii = (levels * self.ray_count + self.rays[lines])[is_ahead], radii[is_ahead]

        size = len(heights) * self.ray_count
        inner, outer = np.full(size, np.inf), np.zeros(size)
        np.minimum.at(inner, cells, radii)
        np.maximum.at(outer, cells, radii)
        # A ray from within leaves more often than it enters, or meets a two-sided face just once.
        windings = np.bincount(cells, np.sign(z1 - z0)[is_ahead], size)
        inner[(windings != 0) | np.isclose(inner, outer, rtol=1e-6, atol=0)] = 0
        return Radii(inner.reshape(len(heights), -1), outer.reshape(len(heights), -1))

"""The masses of parts, all taken to be of one material, and the sides on which they stand."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from ...kernels.arrays import Floats
from ..measuring.arrangement import Arrangement
from ..measuring.axes import frame_from
from ..measuring.solids import Shape
from ..tolerances import FOOTING, LEAST_TILT, THINNEST_SHELL

# What has no area at all still needs a mass and a size.
_TRACE = 1e-12


class Inertia(NamedTuple):
    """The masses of some bodies, their centres, and their radii of gyration."""

    masses: Floats
    centres: Floats
    radii: Floats

    @classmethod
    def of(cls, arrangement: Arrangement) -> "Inertia":
        """Those of the parts, in assembled position."""
        rows = np.array([_inertia_of(shape) for shape in arrangement.shapes])[arrangement.shape_of]
        centres = arrangement.centres + np.einsum("nij,nj->ni", arrangement.rotations, rows[:, 1:4])
        masses, radii = (np.maximum(c, _TRACE * (c.max() or 1)) for c in (rows[:, 0], rows[:, 4]))
        return cls(masses, centres, radii)

    def merged(self, groups: Sequence[Sequence[int]]) -> "Inertia":
        """Those of groups of these bodies."""
        rows = []
        for group in map(list, groups):
            masses, centres = self.masses[group], self.centres[group]
            centre = masses @ centres / masses.sum()
            squares = ((centres - centre) ** 2).sum(axis=1) + self.radii[group] ** 2
            rows.append([masses.sum(), *centre, np.sqrt(masses @ squares / masses.sum())])
        table = np.array(rows)
        return Inertia(table[:, 0], table[:, 1:4], table[:, 4])


def girths(extents: Floats) -> Floats:
    """The mean of each box's two lesser extents: a rod's diameter, and little for a sheet."""
    return np.sqrt(np.sort(extents)[..., :2].prod(axis=-1))


def _inertia_of(shape: Shape) -> list[float]:
    """The mass, the centre and the radius of gyration. An open mesh has its surface's centre."""
    corners = shape.corners.astype(np.float64)
    a, b, c = corners.transpose(1, 0, 2)
    normals, sums = np.cross(b - a, c - a), a + b + c
    squares = np.einsum("ijk,ijk->i", corners, corners) + np.einsum("ij,ij->i", sums, sums)
    volumes, areas = np.einsum("ij,ij->i", a, normals) / 6, np.linalg.norm(normals, axis=1) / 2
    if not areas.any():
        return [0.0] * 5
    mass, extents = volumes.sum(), shape.extents
    if shape.closed and mass > _TRACE * extents.max() ** 3:
        weights, shares = volumes / mass, (1 / 4, 1 / 20)  # Of tetrahedra from the origin.
    else:
        weights, shares = areas / areas.sum(), (1 / 3, 1 / 12)
        shell = THINNEST_SHELL * np.median(extents) * areas.sum()
        mass = max(min(abs(mass), extents.prod()), shell)
    centre = shares[0] * np.einsum("i,ij->j", weights, sums)
    spread = shares[1] * (weights * squares).sum() - centre @ centre
    return [mass, *centre, np.sqrt(max(spread, 0.0))]


def hull_of(shape: Shape) -> Floats:
    """The corners of a shape's convex hull; all its corners if it is flat."""
    rows = np.ascontiguousarray(shape.corners.reshape(-1, 3))
    points = rows[np.unique(rows.view(f"V{rows.strides[0]}"), return_index=True)[1]]
    try:
        return points[ConvexHull(points).vertices].astype(np.float64)
    except (QhullError, ValueError):
        return points.astype(np.float64)


def stands(points: Floats, centre: Floats, up: Floats) -> bool:
    """Whether a body with these outer points stands on a bench, and would if it were nudged."""
    local = np.einsum("ij,kj->ik", points - centre, frame_from([up / np.linalg.norm(up)]))
    lowest = local[:, 0].min()
    feet = local[local[:, 0] <= lowest + FOOTING * np.linalg.norm(np.ptp(local, axis=0)), 1:]
    try:
        margin = -ConvexHull(feet).equations[:, -1].max()
    except QhullError:
        return False
    return bool(margin >= LEAST_TILT * -lowest)

"""How much of each part's volume lies within other parts."""

from collections.abc import Sequence

import numpy as np

from ...geometry.surfaces import surface_of
from ...kernels.arrays import Floats
from ...kernels.geometry.lines import MAX_CROSSINGS, find_stretches
from ...kernels.geometry.tree import MAX_LEVELS, Solid, solid_of
from ...model.assembly import Part
from .meshes import moved

_LINES = 24


def sunk_shares(parts: Sequence[Part]) -> list[float]:
    """The share for each part, measured along some upright lines through it."""
    corners = [
        moved(each.mesh, each.placement).vertices[surface_of(each.mesh)[0]] for each in parts
    ]
    solids = [
        solid_of(own, surface_of(part.mesh)[1]) for own, part in zip(corners, parts, strict=True)
    ]
    rng, shares = np.random.default_rng(0), []
    for index, own in enumerate(corners):
        inside = sunk = 0.0
        for x, y in _shadow_points(own, rng):
            ends = [_stretch_ends(solid, x, y) for solid in solids]
            levels = np.sort(np.concatenate(ends))
            lengths, middles = np.diff(levels), (levels[1:] + levels[:-1]) / 2
            is_in = np.array([np.searchsorted(each, middles) % 2 == 1 for each in ends])
            inside += lengths[is_in[index]].sum()
            sunk += lengths[is_in[index] & (is_in.sum(axis=0) > 1)].sum()
        shares.append(sunk / inside if inside else 0.0)
    return shares


def _shadow_points(corners: Floats, rng: np.random.Generator) -> Floats:
    """Points of the xy plane that lie under the triangles."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.abs(normals[:, 2]) + 1e-300
    chosen = rng.choice(len(areas), _LINES, p=areas / areas.sum())
    return np.einsum("lc,lcx->lx", rng.dirichlet([1, 1, 1], _LINES), corners[chosen, :, :2])


def _stretch_ends(solid: Solid, x: float, y: float) -> Floats:
    """The heights at which an upright line enters and leaves the solid, in order."""
    found, stack = np.empty((MAX_CROSSINGS, 2)), np.empty(MAX_LEVELS + 2, np.int32)
    count = find_stretches(solid, (x, y, 0.0), (0.0, 0.0, 1.0), 0.0, found, stack)
    return found[:count].ravel()

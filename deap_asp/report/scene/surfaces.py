"""A mesh made ready to draw: smooth where it curves, and sharp at its creases."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ...kernels.arrays import Array, Floats
from ...model.assembly import Mesh
from ...model.components import components

_CREASE = np.cos(np.radians(35))
_COMPASS = np.array([each for each in product(range(-2, 3), repeat=3) if any(each)], float)
_SAMPLES = 96


@dataclass(frozen=True, eq=False)
class Surface:
    """A mesh as it is drawn: centred on zero, and with a unit normal at each vertex.

    ``origin`` is where that centre lies in the mesh's own frame.
    """

    vertices: Floats
    normals: Floats
    triangles: Array
    origin: Floats

    @cached_property
    def extremes(self) -> Floats:
        """A few vertices that reach nearly as far as the whole, in any direction."""
        return self.vertices[np.unique([np.argmax(self.vertices @ way) for way in _COMPASS])]

    @cached_property
    def areas(self) -> Floats:
        """Each triangle's area."""
        return np.linalg.norm(_spans(self.vertices[self.triangles]), axis=1) / 2

    @cached_property
    def samples(self) -> Floats:
        """Points spread evenly over the area."""
        totals = np.cumsum(self.areas)
        picked = np.searchsorted(totals, (np.arange(_SAMPLES) + 0.5) / _SAMPLES * totals[-1])
        shares = np.random.default_rng(0).dirichlet([1, 1, 1], _SAMPLES)
        return np.einsum("ij,ijk->ik", shares, self.vertices[self.triangles[picked]])


def surface_of(mesh: Mesh) -> Surface:
    """Join the vertices that coincide, and part them again along the creases."""
    used = mesh.vertices[mesh.triangles.ravel()].astype(float)
    origin = (used.min(axis=0) + used.max(axis=0)) / 2
    corners = (used - origin).reshape(-1, 3, 3)
    places = _places(corners.reshape(-1, 3)).reshape(-1, 3)
    has_area = _spans(corners).any(axis=1) & (places != np.roll(places, 1, axis=1)).all(axis=1)
    kept = np.flatnonzero(has_area) if has_area.any() else [0]
    corners = corners[kept]
    spans = _spans(corners)
    fans = _fans(places[kept].ravel(), _unit(spans))
    # Weighting by area keeps a plane flat beside a fillet; by angle, a cylinder round.
    weighted = (spans[:, None] * _angles(corners)[..., None]).reshape(-1, 3)
    normals = np.array([np.bincount(fans, column) for column in weighted.T], float).T.copy()
    vertices = np.empty_like(normals)
    vertices[fans] = corners.reshape(-1, 3)
    return Surface(vertices, _unit(normals), fans.reshape(-1, 3).astype(np.int32), origin)


def _places(points: Floats) -> Array:
    """The same number for points that coincide."""
    grid = np.rint((points / (np.abs(points).max() or 1) + 1) * 2**19).astype(np.int64)
    return np.unique(grid @ [1, 2**21, 2**42], return_inverse=True)[1]


def _fans(places: Array, normals: Floats) -> Array:
    """A vertex number for each triangle's corner. Those that meet smoothly share one."""
    starts = np.arange(len(places))
    ends = starts.reshape(-1, 3)[:, [1, 2, 0]].ravel()
    count = places.max() + 1
    edges, returns = places * count + places[ends], places[ends] * count + places
    order = np.argsort(edges)
    twins = order[np.searchsorted(edges[order], returns).clip(max=len(edges) - 1)]
    is_flat = np.einsum("ij,ij->i", normals[starts // 3], normals[twins // 3]) > _CREASE
    joined = (edges[twins] == returns) & is_flat
    return components(starts[joined], ends[twins[joined]], len(places))


def _spans(corners: Floats) -> Floats:
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])


def _angles(corners: Floats) -> Floats:
    sides = _unit(np.roll(corners, -1, axis=1) - corners)
    return np.arccos(np.einsum("ijk,ijk->ij", sides, -np.roll(sides, 1, axis=1)).clip(-1, 1))


def _unit(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.where(lengths > 0, vectors / np.where(lengths > 0, lengths, 1), [0, 1, 0])

"""Making sound meshes of what files hold."""

from collections.abc import Sequence

import numpy as np

from ...kernels.arrays import Array, Floats
from ...model import InputError
from ...model.assembly import Mesh

# Single precision, or a matrix written to six places, is this far from a rotation.
_RIGID = 1e-5


def welded(vertices: Array, triangles: Array) -> Mesh:
    """A mesh with one vertex at each place, and no triangle that has collapsed."""
    if triangles.size and not 0 <= triangles.min() <= triangles.max() < len(vertices):
        raise InputError("a triangle names a vertex that is not there")
    if not np.isfinite(vertices).all():
        raise InputError("a coordinate is not a finite number")
    vertices = np.asarray(vertices, np.float64)
    return _merged(vertices, triangles, _first_equal(vertices))


def joined(meshes: Sequence[Mesh]) -> Mesh:
    """Several bodies as one mesh. They share no vertex, so each stays closed."""
    starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
    triangles = [mesh.triangles + start for mesh, start in zip(meshes, starts, strict=False)]
    vertices = np.concatenate([mesh.vertices for mesh in meshes])
    return Mesh(vertices, np.concatenate(triangles).astype(np.int32))


def moved(mesh: Mesh, matrix: Floats) -> Mesh:
    """The mesh under any affine map, facing the way that it did."""
    is_mirrored = np.linalg.det(matrix[:3, :3]) < 0
    triangles = mesh.triangles[:, ::-1].copy() if is_mirrored else mesh.triangles
    return Mesh(mesh.vertices @ matrix[:3, :3].T + matrix[:3, 3], triangles)


def scaling(factor: float) -> Floats:
    """The matrix that changes the unit of length."""
    return np.diag([factor, factor, factor, 1.0])


class Placer:
    """Moves scale and mirroring from placements into meshes, which like instances then share."""

    def __init__(self) -> None:
        self._baked: dict[Mesh, list[tuple[Floats, Mesh]]] = {}

    def rigid(self, mesh: Mesh, matrix: Floats) -> tuple[Mesh, Floats]:
        """A mesh and a rigid placement that come to the same."""
        left, scales, right = np.linalg.svd(matrix[:3, :3])
        placement, stretch = np.eye(4), np.eye(4)
        rotation = left @ right
        if np.linalg.det(rotation) < 0:
            rotation = -rotation
        placement[:3, :3], placement[:3, 3] = rotation, matrix[:3, 3]
        stretch[:3, :3] = rotation.T @ matrix[:3, :3]
        baked = self._baked.setdefault(mesh, [(np.eye(4), mesh)])
        for known, shared in baked:
            if np.abs(known - stretch).max() <= _RIGID * scales[0]:
                return shared, placement
        baked.append((stretch, moved(mesh, stretch)))
        return baked[-1][1], placement


def _first_equal(rows: Array) -> Array:
    """For each row, the first that equals it."""
    order = np.lexsort(rows.T)
    is_new = np.ones(len(rows), bool)
    is_new[1:] = (rows[order[1:]] != rows[order[:-1]]).any(axis=1)
    first = np.empty(len(rows), np.int64)
    first[order] = order[is_new][np.cumsum(is_new) - 1]
    return first


def _merged(vertices: Floats, triangles: Array, substitutes: Array) -> Mesh:
    triangles = substitutes[triangles]
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
    is_used = np.zeros(len(vertices), bool)
    is_used[triangles] = True
    return Mesh(vertices[is_used], (np.cumsum(is_used) - 1)[triangles].astype(np.int32))

"""Making sound meshes of what files hold."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...kernels.arrays import Array, Floats
from ...model import InputError
from ...model.assembly import Mesh

# The widest crack that is closed, as a share of the mesh's diagonal: a fifth of any clearance.
_CRACK = 1e-4
_NEIGHBOURS = 8


def checked(vertices: Array, triangles: Array) -> Mesh:
    """A mesh of the numbers as they are, if they can be one."""
    if triangles.size and not 0 <= triangles.min() <= triangles.max() < len(vertices):
        raise InputError("the file is damaged: a triangle names a vertex that is not there")
    if not (np.abs(vertices) < 1e30).all():
        raise InputError("the file is damaged: a coordinate is not a number, or far too large")
    return Mesh(
        vertices.astype(np.float64).reshape(-1, 3), triangles.astype(np.int32).reshape(-1, 3)
    )


def solid(pieces: Sequence[Mesh], names: Sequence[str] = ()) -> Mesh | None:
    """One part's mesh, or None if there is no triangle.

    Pieces that are closed are bodies of their own, under their ``names``. The rest are patches of
    one surface.
    """
    bodies: list[tuple[str, Mesh]] = []
    patches: list[Mesh] = []
    for name, piece in zip(names or [""] * len(pieces), map(_welded, pieces), strict=True):
        if len(_open_corners(piece)):
            patches.append(piece)
        elif len(piece.triangles):
            bodies.append((name, piece))
    if patches:
        surface = _without_cracks(_welded(_joined(patches)))
        bodies += [("", surface)] if len(surface.triangles) else []
    return of_bodies(bodies) if bodies else None


def of_bodies(bodies: Sequence[tuple[str, Mesh]]) -> Mesh:
    """Named bodies as one mesh, which lists them. They share no vertex, so each stays closed."""
    if len(bodies) == 1:
        return bodies[0][1]
    listed = [
        (inner or name, count)
        for name, mesh in bodies
        for inner, count in mesh.bodies or [("", len(mesh.triangles))]
    ]
    return replace(_joined([mesh for _, mesh in bodies]), bodies=tuple(listed))


def diagonal(vertices: Floats) -> float:
    """The size of the box around the points."""
    return float(np.linalg.norm(np.ptp(vertices, axis=0)))


def _joined(meshes: Sequence[Mesh]) -> Mesh:
    starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
    triangles = [mesh.triangles + start for mesh, start in zip(meshes, starts, strict=False)]
    vertices = np.concatenate([mesh.vertices for mesh in meshes])
    return Mesh(vertices, np.concatenate(triangles).astype(np.int32))


def moved(mesh: Mesh, matrix: Floats) -> Mesh:
    """The mesh under any affine map, facing the way that it did."""
    is_mirrored = np.linalg.det(matrix[:3, :3]) < 0
    triangles = mesh.triangles[:, ::-1].copy() if is_mirrored else mesh.triangles
    return Mesh(mesh.vertices @ matrix[:3, :3].T + matrix[:3, 3], triangles, mesh.bodies)


def scaling(factor: float) -> Floats:
    """The matrix that changes the unit of length."""
    return np.diag([factor, factor, factor, 1.0])


def _welded(mesh: Mesh) -> Mesh:
    return _merged(mesh, _first_equal(mesh.vertices))


def _open_corners(mesh: Mesh) -> Array:
    """The vertices of edges that an odd number of triangles share."""
    ends = np.stack([mesh.triangles, np.roll(mesh.triangles, 1, axis=1)]).astype(np.int64)
    edges, uses = np.unique(ends.min(axis=0) << 32 | ends.max(axis=0), return_counts=True)
    return np.unique(np.divmod(edges[uses % 2 == 1], 2**32))


def _without_cracks(mesh: Mesh) -> Mesh:
    """Patches that were rounded apart meet again. Only vertices on open edges move."""
    corners = _open_corners(mesh)
    if not len(corners):
        return mesh
    from scipy.spatial import KDTree

    from ...model.components import components

    points, reach = mesh.vertices[corners], _CRACK * diagonal(mesh.vertices)
    distances, nearest = KDTree(points).query(points, _NEIGHBOURS, distance_upper_bound=reach)
    is_near = np.isfinite(distances)
    clusters = components(is_near.nonzero()[0], nearest[is_near], len(points))
    substitutes = np.arange(len(mesh.vertices))
    substitutes[corners] = corners[_first_equal(clusters[:, None])]
    return _merged(mesh, substitutes)


def _first_equal(rows: Array) -> Array:
    """For each row, the first that equals it."""
    order = np.lexsort(rows.T)
    is_new = np.ones(len(rows), bool)
    is_new[1:] = (rows[order[1:]] != rows[order[:-1]]).any(axis=1)
    first = np.empty(len(rows), np.int64)
    first[order] = order[is_new][np.cumsum(is_new) - 1]
    return first


def _merged(mesh: Mesh, substitutes: Array) -> Mesh:
    """The mesh on the substitutes, less collapsed triangles and unused vertices."""
    triangles = substitutes[mesh.triangles]
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
    is_used = np.zeros(len(mesh.vertices), bool)
    is_used[triangles] = True
    return Mesh(mesh.vertices[is_used], (np.cumsum(is_used) - 1)[triangles].astype(np.int32))

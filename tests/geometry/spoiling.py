"""Spoiling a sound mesh in the ways that exporters do. Each takes a mesh and a random generator."""

import numpy as np

from deap_asp.model.assembly import Mesh


def _with(mesh, *triangles):
    return Mesh(mesh.vertices, np.vstack(triangles).astype(np.int32))


def _some(mesh, random, share):
    return random.random(len(mesh.triangles)) < share


def two_sided(mesh, random):
    return _with(mesh, random.permutation(np.vstack([mesh.triangles, mesh.triangles[:, ::-1]])))


def partly_two_sided(mesh, random):
    return _with(mesh, mesh.triangles[_some(mesh, random, 0.4), ::-1], mesh.triangles)


def doubled(mesh, random):
    return _with(mesh, mesh.triangles, mesh.triangles[_some(mesh, random, 0.6)])


def mixed_winding(mesh, random):
    is_turned = _some(mesh, random, 0.5)[:, None]
    return _with(mesh, np.where(is_turned, mesh.triangles[:, ::-1], mesh.triangles))


def backed_by_a_copy(mesh, random):
    """The back faces are a body of their own, which comes first."""
    triangles = np.vstack([mesh.triangles[:, ::-1], mesh.triangles + len(mesh.vertices)])
    return Mesh(np.vstack([mesh.vertices] * 2), triangles.astype(np.int32))


def backed_along_other_diagonals(mesh, random):
    """Flat quadrilaterals have their backs cut the other way, as a reversed polygon's fan is."""
    corners = mesh.vertices[mesh.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    across = {
        (t[k], t[k - 2]): (row, t[k - 1])
        for row, t in enumerate(mesh.triangles.tolist())
        for k in range(3)
    }
    left, backs = set(range(len(normals))), []
    for (a, b), (row, c) in across.items():
        other, d = across[b, a]
        halves = mesh.vertices[[[c, a, d], [d, b, c]]]
        facing = np.cross(halves[:, 1] - halves[:, 0], halves[:, 2] - halves[:, 0]) @ normals[row]
        if {row, other} <= left and normals[row] @ normals[other] > 1 - 1e-9 and min(facing) > 1e-3:
            left -= {row, other}
            backs += [[d, a, c], [c, b, d]]
    rest = mesh.triangles[sorted(left), ::-1]
    return _with(mesh, np.reshape(backs, (-1, 3)), rest, mesh.triangles)


def unwelded(mesh, random):
    corners = mesh.vertices[mesh.triangles].reshape(-1, 3)
    return Mesh(corners, np.arange(len(corners), dtype=np.int32).reshape(-1, 3))


def holed(mesh, random):
    """One triangle in thirty is missing, and at least one."""
    count = len(mesh.triangles)
    return _with(mesh, mesh.triangles[random.permutation(count)[1 + count // 30 :]])


#: These lose nothing of the solid.
LOSSLESS = (two_sided, partly_two_sided, doubled, mixed_winding, backed_by_a_copy, unwelded)


def spoilt(mesh, random, spoilers):
    """After one to three of the spoilers."""
    for index in random.choice(len(spoilers), random.integers(1, 4)):
        mesh = spoilers[index](mesh, random)
    return mesh

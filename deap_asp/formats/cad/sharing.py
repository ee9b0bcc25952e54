"""One mesh for each shape, however a file places or copies it."""

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.assembly import Mesh
from .meshes import diagonal, moved

# What single precision, or six printed places, leave of equality.
_SAME = 1e-5
# Single precision is the coarser, the farther a part lies from the origin.
_SINGLE = 2e-7
_MOST_COMPARED = 20


class Shapes:
    """The distinct meshes of an assembly."""

    def __init__(self) -> None:
        self._stretched: dict[Mesh, list[tuple[Floats, Mesh, Floats]]] = {}
        self._alike: dict[tuple[int, str], list[Mesh]] = {}

    def place(self, mesh: Mesh, matrix: Floats) -> tuple[Mesh, Floats]:
        """A shared mesh and a rigid placement that come to the same. Scale goes into the mesh."""
        if not np.isfinite(matrix).all() or not np.linalg.det(matrix[:3, :3]):
            raise InputError("its placement is damaged, or scales it to nothing")
        placement = _rigid_share(matrix)
        stretch = np.eye(4)
        stretch[:3, :3] = placement[:3, :3].T @ matrix[:3, :3]
        variants = self._stretched.setdefault(mesh, [])
        for known, shared, offset in variants[-_MOST_COMPARED:]:
            if np.abs(known - stretch).max() <= _SAME * np.abs(stretch[:3, :3]).max():
                return shared, placement @ offset
        is_plain = np.abs(stretch - np.eye(4)).max() <= _SAME
        shared, offset = self._original(mesh if is_plain else moved(mesh, stretch))
        variants.append((stretch, shared, offset))
        return shared, placement @ offset

    def _original(self, mesh: Mesh) -> tuple[Mesh, Floats]:
        """An earlier mesh that this one repeats vertex for vertex, and the move onto this one."""
        centre = mesh.vertices.mean(axis=0)
        spokes = mesh.vertices - centre
        key = hash((mesh.triangles.tobytes(), mesh.bodies)), f"{np.linalg.norm(spokes):.3g}"
        alike = self._alike.setdefault(key, [])
        tolerance = _SAME * diagonal(spokes) + _SINGLE * np.abs(mesh.vertices).max()
        for other in alike[-_MOST_COMPARED:]:
            other_centre, move = other.vertices.mean(axis=0), np.eye(4)
            left, _, right = np.linalg.svd(spokes.T @ (other.vertices - other_centre))
            left[:, 2] *= np.linalg.det(left @ right)
            move[:3, :3] = left @ right
            move[:3, 3] = centre - move[:3, :3] @ other_centre
            if np.abs(moved(other, move).vertices - mesh.vertices).max() <= tolerance:
                return other, move
        alike.append(mesh)
        return mesh, np.eye(4)


def _rigid_share(matrix: Floats) -> Floats:
    left, _, right = np.linalg.svd(matrix[:3, :3])
    rotation, placement = left @ right, np.eye(4)
    placement[:3, :3] = rotation * np.sign(np.linalg.det(rotation))
    placement[:3, 3] = matrix[:3, 3]
    return placement

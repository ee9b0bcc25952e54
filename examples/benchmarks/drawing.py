"""Drawing parts with manifold3d, and turning, scaling and saving an assembly."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from manifold3d import Manifold
from scipy.spatial.transform import Rotation

from deap_asp.model.assembly import Mesh, Part


def box(low, high) -> Manifold:
    return Manifold.cube(np.subtract(high, low)).translate(low)


def rod(radius: float, bottom: float, top: float, at=(0, 0), facets: int = 48) -> Manifold:
    """A cylinder along z."""
    return Manifold.cylinder(top - bottom, radius, radius, facets).translate((*at, bottom))


def tube(bore: float, radius: float, bottom: float, top: float, at=(0, 0)) -> Manifold:
    """``bore`` is the inner radius."""
    return rod(radius, bottom, top, at) - rod(bore, bottom - 1, top + 1, at)


def mesh_of(solid: Manifold) -> Mesh:
    mesh = solid.to_mesh64()
    return Mesh(np.array(mesh.vert_properties[:, :3]), np.array(mesh.tri_verts, np.int32))


def parts_of(shapes: dict[str, Manifold | Mesh]) -> list[Part]:
    """Parts by id, from shapes in assembled position. A name is an id less its ``:number``."""
    meshes = {k: s if isinstance(s, Mesh) else mesh_of(s) for k, s in shapes.items()}
    return [Part(label, label.split(":")[0], mesh, np.eye(4)) for label, mesh in meshes.items()]


def random_turn(seed: int) -> np.ndarray:
    return Rotation.random(random_state=seed).as_matrix()


def transformed(parts: list[Part], turn: np.ndarray | None = None, scale: float = 1) -> list[Part]:
    """The assembly turned and scaled. The meshes turn too, so that no axis survives in them."""
    turn = np.eye(3) if turn is None else turn
    meshes = {part.mesh for part in parts}
    new = {mesh: replace(mesh, vertices=scale * mesh.vertices @ turn.T) for mesh in meshes}

    def placement(old: np.ndarray) -> np.ndarray:
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:3, 3] = turn @ old[:3, :3] @ turn.T, scale * turn @ old[:3, 3]
        return matrix

    return [replace(p, mesh=new[p.mesh], placement=placement(p.placement)) for p in parts]


def placed_vertices(part: Part) -> np.ndarray:
    return part.mesh.vertices @ part.placement[:3, :3].T + part.placement[:3, 3]


def save_as_stl(parts: list[Part], folder: Path) -> Path:
    """A binary file for each part, named after its id."""
    folder.mkdir(parents=True, exist_ok=True)
    for part in parts:
        rows = np.zeros(len(part.mesh.triangles), "3<f4, (3, 3)<f4, <u2")
        rows["f1"] = placed_vertices(part)[part.mesh.triangles]
        name = part.id.translate(str.maketrans(':/\\*?"<>|', "_" * 9))
        header = bytes(80) + len(rows).to_bytes(4, "little")
        (folder / f"{name}.stl").write_bytes(header + rows.tobytes())
    return folder

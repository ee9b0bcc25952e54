"""A folder with a mesh for each part."""

from pathlib import Path

from .meshes import welded
from .tree import Node


def mesh_files(path: Path) -> list[Path]:
    """The folder's meshes."""
    if not path.is_dir():
        return [path]
    return sorted(file for file in path.iterdir() if file.suffix.lower() in (".stl", ".obj"))


def read_mesh_files(path: Path) -> Node:
    """A part for each file."""
    import trimesh

    root = Node(path.name)
    for file in mesh_files(path):
        mesh = trimesh.load_mesh(file, process=False, skip_materials=True)
        root.add(Node(file.stem, welded(mesh.vertices, mesh.faces)))
    return root

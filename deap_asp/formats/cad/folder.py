"""A folder with an STL or OBJ file for each part."""

import re
from pathlib import Path

from ...model import InputError
from ...model.errors import some_of
from .limits import limit_bytes, limit_parts, limit_triangles
from .meshes import solid
from .obj import obj_files, read_obj
from .source import Source, blaming
from .stl import read_stl
from .tree import Body, Node

_READERS = {".stl": read_stl, ".obj": read_obj}


def mesh_files(folder: Path) -> list[Path]:
    """The folder's own meshes, with part 2 before part 10. Hidden files are not parts."""
    files = [file for file in folder.iterdir() if file.suffix.lower() in _READERS]
    return sorted((file for file in files if not file.name.startswith(".")), key=_natural)


def folder_files(source: Source, folder: Path) -> list[Path]:
    """The meshes, and the files of their colours."""
    files = mesh_files(folder)
    objs = [file for file in files if file.suffix.lower() == ".obj" and source.holds(file)]
    return files + [each for file in objs for each in obj_files(source, file)]


def read_folder(source: Source, folder: Path) -> Node:
    """A part for each file, whatever it holds."""
    files = _part_files(source, folder)
    root, triangles = Node(), 0
    for file in files:
        with blaming(file):
            content = _READERS[file.suffix.lower()](source, file)
            bodies = [body for node, _ in content.children for body in node.bodies]
        triangles += sum(len(body.mesh.triangles) for body in bodies)
        limit_triangles(triangles)
        # An OBJ's groups may be the faces of one solid.
        if len(bodies) > 1 and (mesh := solid([body.mesh for body in bodies])):
            bodies = [Body(mesh, bodies[0].colour)]
        root.add(Node(file.stem, bodies))
    if empty := [
        file.name for file, (node, _) in zip(files, root.children, strict=True) if not node.bodies
    ]:
        source.warn(f"left out, for holding no triangles: {some_of(empty)}")
    return root


def _part_files(source: Source, folder: Path) -> list[Path]:
    files = mesh_files(folder)
    if outside := [file.name for file in files if not source.holds(file)]:
        raise InputError(f"links lead outside the folder; copy these in: {some_of(outside)}")
    stems = {file.stem for file in files if file.suffix.lower() == ".obj"}
    if twins := [file for file in files if file.suffix.lower() == ".stl" and file.stem in stems]:
        names = some_of(file.name for file in twins)
        source.warn(f"left out, for an OBJ file of the same name: {names}")
        files = sorted(set(files) - set(twins), key=_natural)
    limit_parts(len(files))
    limit_bytes(sum(file.stat().st_size for file in files if file.exists()))
    below = {file.parent.name for file in folder.glob("*/*") if file.suffix.lower() in _READERS}
    if below:
        source.warn(f"meshes in folders below it are not read: {some_of(sorted(below))}")
    return files


def _natural(file: Path) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), file.stem.casefold()), file.name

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


def mesh_files(source: Source, folder: Path) -> list[Path]:
    """The folder's own meshes, with part 2 before part 10. Hidden files are not parts."""
    files = [file for file in source.listing(folder) if file.suffix.lower() in _READERS]
    return sorted((file for file in files if not file.name.startswith(".")), key=_natural)


def folder_files(source: Source, folder: Path) -> list[Path]:
    """The meshes, the files of their colours, and the folders below that are warned of."""
    files = mesh_files(source, folder)
    objs = [file for file in files if file.suffix.lower() == ".obj" and source.holds(file)]
    colours = [each for file in objs for each in obj_files(source, file)]
    return files + colours + _unread_folders(source, folder)


def read_folder(source: Source, folder: Path) -> Node:
    """A part for each file, whatever it holds."""
    files = _part_files(source, folder)
    root, triangles = Node(), 0
    for done, file in enumerate(files):
        source.report("Reading", done / len(files))
        with blaming(file):
            content = _READERS[file.suffix.lower()](source, file, is_assembly=False)
            bodies = [body for node, _ in content.children for body in node.bodies]
            names = [node.name for node, _ in content.children]
        triangles += sum(len(body.mesh.triangles) for body in bodies)
        limit_triangles(triangles)
        # An OBJ's groups may be the faces of one solid.
        if len(bodies) > 1 and (mesh := solid([body.mesh for body in bodies], names)):
            bodies = [Body(mesh, bodies[0].colour)]
        root.add(Node(file.stem, bodies))
    if empty := [
        file.name for file, (node, _) in zip(files, root.children, strict=True) if not node.bodies
    ]:
        source.warn(f"left out, for holding no triangles: {some_of(empty)}")
    return root


def _part_files(source: Source, folder: Path) -> list[Path]:
    files = mesh_files(source, folder)
    if outside := [file.name for file in files if not source.holds(file)]:
        raise InputError(f"links lead outside the folder; copy these in: {some_of(outside)}")
    stems = {file.stem for file in files if file.suffix.lower() == ".obj"}
    if twins := [file for file in files if file.suffix.lower() == ".stl" and file.stem in stems]:
        names = some_of(file.name for file in twins)
        source.warn(f"left out, for an OBJ file of the same name: {names}")
        files = sorted(set(files) - set(twins), key=_natural)
    limit_parts(len(files))
    limit_bytes(sum(source.size(file) for file in files if source.is_file(file)))
    if below := [each.name for each in _unread_folders(source, folder)]:
        source.warn(f"meshes in folders below it are not read: {some_of(below)}")
    return files


def _unread_folders(source: Source, folder: Path) -> list[Path]:
    below = [each for each in source.listing(folder) if not source.is_file(each)]
    return [each for each in below if mesh_files(source, each)]


def _natural(file: Path) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), file.stem.casefold()), file.name

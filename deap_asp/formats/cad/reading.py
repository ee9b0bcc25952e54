"""From a path to an assembly's parts, by the reader that suits it."""

import zipfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...model import InputError
from ...model.assembly import Part
from ...model.errors import some_of
from ..faults import collected_warnings
from .archives import Archive, gzipped_head, is_packed
from .folder import folder_files, mesh_files, read_folder
from .gltf import gltf_files, read_gltf
from .obj import obj_files, read_obj
from .parts import Drawing, drawing_of
from .places import check_places
from .source import Source, blaming
from .step import read_step
from .step_text import STEP_SUFFIXES, begins_as_step, main_step_file, step_files
from .stl import read_stl
from .threemf import read_3mf
from .tree import Node


class _Format(NamedTuple):
    """How a format is read, and how the files that this takes are listed."""

    read: Callable[[Source, Path], Node]
    files: Callable[[Source, Path], list[Path]] = lambda _, path: [path]


def _refuse_native(_: Source, path: Path) -> Node:
    raise InputError(f"{path.suffix} files are not read; export the assembly as STEP")


def _refuse_robot(_: Source, path: Path) -> Node:
    raise InputError(
        "it is a URDF robot description, whose links are rigid groups of parts and not the parts "
        "themselves; export the assembly from CAD as STEP, or the posed robot as GLB"
    )


def _without_units(read: Callable[[Source, Path], Node]) -> Callable[[Source, Path], Node]:
    return lambda source, path: replace(read(source, path), has_units=False)


def _read_packed(source: Source, path: Path) -> Node:
    archive = Archive(source, path)
    kind, main = _content_of(archive)
    with blaming(main):
        return kind.read(archive, main)


_STEP, _GLTF = _Format(read_step, step_files), _Format(read_gltf, gltf_files)
_3MF, _FOLDER = _Format(read_3mf), _Format(_without_units(read_folder), folder_files)
_PACKED, _NATIVE, _ROBOT = _Format(_read_packed), _Format(_refuse_native), _Format(_refuse_robot)
_NATIVE_SUFFIXES = (
    ".sldasm .sldprt .iam .ipt .catproduct .catpart .f3d .f3z .fcstd .x_t .x_b .jt .igs .iges "
    ".3dxml .3dm .sat .skp .blend .fbx .dae .usdz .dwg .stpx .stpxz .easm"
)
_BY_SUFFIX = {
    **dict.fromkeys(STEP_SUFFIXES, _STEP),
    **dict.fromkeys([".glb", ".gltf"], _GLTF),
    ".3mf": _3MF,
    ".obj": _Format(_without_units(read_obj), obj_files),
    ".stl": _Format(_without_units(read_stl)),
    **dict.fromkeys([".urdf", ".xacro"], _ROBOT),
    **dict.fromkeys(_NATIVE_SUFFIXES.split(), _NATIVE),
}


def is_cad(path: Path) -> bool:
    """Whether `read_drawing` is the reader for this file or folder."""
    with suppress(OSError, ValueError):
        return _format_of(path) is not None
    return False


def read_drawing(path: Path, encoding: str | None = None) -> Drawing:
    """Two or more parts in assembled position, in millimetres where the file has units.

    ``encoding`` is the code page of names that are not Unicode; by default it is guessed.
    """
    with blaming(path):
        if not (kind := _format_of(path)):
            raise InputError("it is not STEP, glTF or 3MF, nor a folder of STL or OBJ files")
        source = Source(path, encoding)
        drawing = drawing_of(kind.read(source, path), source)
        check_places(drawing.parts, source)
    if names := dict.fromkeys(source.unread_colours):
        source.warn(f"colours are not read from files that are not in the folder: {some_of(names)}")
    return drawing


def read_parts(path: Path, encoding: str | None = None) -> list[Part]:
    """The parts of `read_drawing`."""
    return read_drawing(path, encoding).parts


def source_files(path: Path, encoding: str | None = None) -> list[Path]:
    """Every file that `read_drawing` depends on. What is wrong with them is left for it to say."""
    source = Source(path, encoding)
    with suppress(InputError), blaming(path), collected_warnings():
        if kind := _format_of(path):
            return list(dict.fromkeys(kind.files(source, path)))
    return mesh_files(source, path) if path.is_dir() else [path]


def _format_of(path: Path) -> _Format | None:
    source, suffix = Source(path), path.suffix.lower()
    if path.is_dir():
        return _FOLDER if mesh_files(source, path) else None
    head, kind = source.head(path), _BY_SUFFIX.get(suffix)
    if kind is _STEP and is_packed(head):
        return _PACKED
    if kind or begins_as_step(head):
        return kind or _STEP
    if suffix == ".zip" or (suffix == ".gz" and is_packed(head)):
        return _PACKED if _may_hold_cad(path) else None
    return _ROBOT if head.lstrip().startswith(b"<") and b"<robot" in head else None


def _may_hold_cad(path: Path) -> bool:
    """Whether it is anything but a workbook or a gzipped table. Damage is told when it is read."""
    with suppress(InputError), blaming(path):
        if path.suffix.lower() == ".gz":
            return Path(path.stem).suffix.lower() in _BY_SUFFIX or begins_as_step(
                gzipped_head(path)
            )
        with zipfile.ZipFile(path) as archive:
            return "xl/workbook.xml" not in archive.namelist()
    return True


def _content_of(archive: Archive) -> tuple[_Format, Path]:
    """What to read of an archive. Beside STEP, any meshes are taken to be copies for printing."""
    found: dict[_Format | None, list[Path]] = {}
    for file in archive.files:
        found.setdefault(_BY_SUFFIX.get(file.suffix.lower()), []).append(file)
    if len(archive.files) == 1 and begins_as_step(archive.head(archive.files[0])):
        return _STEP, archive.files[0]
    if archive.is_file(archive.path / "_rels" / ".rels"):
        return _Format(lambda _, path: read_3mf(Source(path), path)), archive.path
    if _STEP in found:
        return _STEP, main_step_file(archive, found[_STEP])
    meshes = [file for file in archive.files if file.suffix.lower() in (".obj", ".stl")]
    folders = list(dict.fromkeys(file.parent for file in meshes))
    for kind, paths in [
        (_ROBOT, found.get(_ROBOT, [])[:1]),
        (_GLTF, found.get(_GLTF, [])),
        (_3MF, found.get(_3MF, [])),
        (_FOLDER, folders) if len(meshes) != 1 else (_BY_SUFFIX[meshes[0].suffix.lower()], meshes),
        (_NATIVE, found.get(_NATIVE, [])[:1]),
    ]:
        if len(paths) > 1:
            names = some_of(path.relative_to(archive.path).as_posix() for path in paths)
            raise InputError(f"it holds several models ({names}); unpack it, and give one of them")
        if paths:
            return kind, paths[0]
    raise InputError("it holds no STEP, glTF, 3MF, STL or OBJ file; unpack it, and give one file")

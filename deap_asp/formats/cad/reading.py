"""From a path to an assembly's parts, by the reader that suits it."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...model import InputError
from ...model.assembly import Part
from .folder import folder_files, mesh_files, read_folder
from .gltf import gltf_files, read_gltf
from .heaps import check_places
from .obj import obj_files, read_obj
from .parts import parts_of
from .source import Source, blaming
from .step import read_step
from .step_text import STEP_SUFFIXES, begins_as_step, step_files
from .stl import read_stl
from .threemf import read_3mf
from .tree import Node


class _Format(NamedTuple):
    read: Callable[[Source, Path], Node]
    files: Callable[[Source, Path], list[Path]] = lambda _, path: [path]


def _refuse_native(_: Source, path: Path) -> Node:
    raise InputError(f"{path.suffix} files are not read; export the assembly as STEP")


_STEP, _FOLDER = _Format(read_step, step_files), _Format(read_folder, folder_files)
_NATIVE = ".sldasm .sldprt .iam .ipt .catproduct .catpart .f3d .f3z .fcstd .x_t .jt .igs .iges"
_BY_SUFFIX = {
    **dict.fromkeys(STEP_SUFFIXES, _STEP),
    **dict.fromkeys([".glb", ".gltf"], _Format(read_gltf, gltf_files)),
    ".3mf": _Format(read_3mf),
    ".obj": _Format(read_obj, obj_files),
    ".stl": _Format(read_stl),
    **dict.fromkeys(_NATIVE.split(), _Format(_refuse_native)),
}


def is_cad(path: Path) -> bool:
    """Whether `read_parts` is the reader for this file or folder."""
    with suppress(OSError, ValueError):
        return _format_of(path) is not None
    return False


def read_parts(path: Path, encoding: str | None = None) -> list[Part]:
    """Two or more parts in assembled position, in millimetres where the file has units.

    ``encoding`` is the code page of names that are not Unicode; by default it is guessed.
    """
    with blaming(path):
        if not (kind := _format_of(path)):
            raise InputError("it is not STEP, glTF or 3MF, nor a folder of STL or OBJ files")
        source = Source(path, encoding)
        parts = parts_of(kind.read(source, path), source)
        check_places(parts, source)
    return parts


def source_files(path: Path, encoding: str | None = None) -> list[Path]:
    """Every file that `read_parts` depends on. What is wrong with them is left for it to say."""
    with suppress(InputError), blaming(path), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if kind := _format_of(path):
            return list(dict.fromkeys(kind.files(Source(path, encoding), path)))
    return mesh_files(path) if path.is_dir() else [path]


def _format_of(path: Path) -> _Format | None:
    if path.is_dir():
        return _FOLDER if mesh_files(path) else None
    return _BY_SUFFIX.get(path.suffix.lower()) or (_STEP if begins_as_step(path) else None)

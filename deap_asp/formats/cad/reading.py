"""From a path to an assembly's parts, by the reader that suits it."""

from pathlib import Path

from ...model.assembly import Part
from .gltf import read_gltf
from .mesh_files import mesh_files, read_mesh_files
from .step import read_step
from .threemf import read_3mf
from .tree import parts_of

_READERS = {
    ".step": read_step,
    ".stp": read_step,
    ".glb": read_gltf,
    ".gltf": read_gltf,
    ".3mf": read_3mf,
    ".stl": read_mesh_files,
    ".obj": read_mesh_files,
}


def is_cad(path: Path) -> bool:
    """Whether `read_parts` is the reader for this file or folder."""
    return bool(mesh_files(path)) if path.is_dir() else path.suffix.lower() in _READERS


def read_parts(path: Path) -> list[Part]:
    """The parts in assembled position, in millimetres where the file has units."""
    return parts_of((read_mesh_files if path.is_dir() else _READERS[path.suffix.lower()])(path))


def source_files(path: Path) -> list[Path]:
    """Every file that `read_parts` depends on."""
    return mesh_files(path)

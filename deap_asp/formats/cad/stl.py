"""STL, binary or as text."""

import io
import re
from pathlib import Path

import numpy as np

from ...model import InputError
from ...model.assembly import Mesh
from ...model.extras import require_extra
from ..faults import warn
from ..tables.text import decode_numbers
from .limits import limit_parts, limit_triangles
from .meshes import checked, solid
from .source import Source
from .tree import Body, Node

_HEADER = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
# Binary files may begin with "solid" too.
_TEXT = re.compile(r"\s*solid.*\s+(facet|endsolid)", re.IGNORECASE)
_SOLID = re.compile(r"^[ \t]*solid\b(.*)\n", re.IGNORECASE | re.MULTILINE)


def read_stl(source: Source, file: Path, *, is_assembly: bool = True) -> Node:
    """A part for each solid. Only the text form can hold several.

    Unless the file ``is_assembly``, they are one part's bodies, of which there may be any number.
    """
    content = source.read(file)
    stated = int.from_bytes(content[_HEADER - 4 : _HEADER], "little")
    found = (len(content) - _HEADER) // _FACET.itemsize
    if stated != found and _TEXT.match(decode_numbers(content[:1000])):
        text = source.text(content, file, _SOLID)
        if is_assembly:
            limit_parts(text.count("endsolid"))
        solids = _text_solids(text)
    elif stated > found or (not stated and found):
        raise InputError("the file is cut short, or is not STL; export it again")
    else:
        limit_triangles(found)
        count = _facet_count(content, stated, found)
        if count > stated:
            warn(str(file), f"it states {stated:,} facets but holds {count:,}, and all are read")
        elif found > stated and content[_HEADER + stated * _FACET.itemsize :].strip(b"\0 \r\n"):
            warn(str(file), f"what follows its {stated:,} facets is not read")
        solids = [("", binary_mesh(content, count))]
    root = Node()
    for name, piece in solids:
        if mesh := solid([piece]):
            root.add(Node(name if name and len(solids) > 1 else file.stem, [Body(mesh)]))
    return root


def _facet_count(content: bytes, stated: int, found: int) -> int:
    """More than is stated, if the rest of the file is whole facets rather than padding or notes."""
    if found == stated or (len(content) - _HEADER) % _FACET.itemsize:
        return stated
    rest = np.frombuffer(content, _FACET, offset=_HEADER)[stated:]
    is_sound = (np.abs(rest["normal"]) <= 1.01).all() and (np.abs(rest["corners"]) < 1e30).all()
    return found if is_sound and np.ptp(rest["corners"], axis=1).any() else stated


def binary_mesh(content: bytes, count: int = -1) -> Mesh:
    """The triangles of a binary STL file, or its first ones, each with corners of its own."""
    corners = np.frombuffer(content, _FACET, count, _HEADER)["corners"].reshape(-1, 3)
    return checked(corners, np.arange(len(corners)))


def _text_solids(text: str) -> list[tuple[str, Mesh]]:
    require_extra("cad", "reading STL", "trimesh")
    from trimesh.exchange.stl import load_stl_ascii

    solids, pieces = [], _SOLID.split(text)
    for name, piece in zip(pieces[1::2], pieces[2::2], strict=True):
        facets, end, _ = piece.lower().partition("endsolid")
        if not end:
            raise InputError("the file is cut short: it has no endsolid; export it again")
        loaded = load_stl_ascii(io.StringIO(f"solid\n{facets}endsolid"))
        corners = loaded.get("vertices", np.empty((0, 3)))
        if len(corners) != 3 * facets.count("endfacet"):
            raise InputError("the file is damaged: a facet does not have three corners")
        solids.append((name.strip().strip('"'), checked(corners, np.arange(len(corners)))))
    return solids

"""Wavefront OBJ, with the colours of its materials.

It is parsed here because trimesh passes over lines that it cannot read, and fans concave faces.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from ...kernels.arrays import Array, Floats
from ...model import InputError
from ...model.assembly import Mesh, Vector
from ...model.errors import some_of
from ...model.extras import require_extra
from ..faults import quoted
from .limits import limit_parts, limit_triangles
from .meshes import checked, solid
from .source import Source
from .tree import Body, Node

_NAMES = re.compile(r"^[ \t]*(o|g|mtllib|usemtl|newmtl)\s.*", re.MULTILINE)
_LIBRARY = re.compile(r"mtllib[ \t]+(.*\S)")
# A backslash continues a statement on the next line, but not a comment or a name.
_CONTINUED = re.compile(
    r"^[ \t]*(?:v[tnp]?|f|l|surf|curv2?|parm)\b(?:[^#\n]*\\[ \t]*\n)+.*", re.MULTILINE
)
_UNUSED_INDICES = re.compile(r"/\S*")


class _Object:
    """An object or a group, with its faces and how many of them have each material."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.faces: dict[int, list[int]] = defaultdict(list)  # Corners, by how many a face has.
        self.materials: Counter[str] = Counter()
        self.has_free_forms = False


def read_obj(source: Source, file: Path, *, is_assembly: bool = True) -> Node:
    """A part for each object, or for each group if there is only one object.

    Unless the file ``is_assembly``, they are one part's pieces, of which there may be any number.
    """
    text = source.text(source.read(file), file, _NAMES)
    divider = "o" if len(re.findall(r"(?m)^[ \t]*o\s", text)) > 1 else "g"
    limit_triangles(text.count("\nf "))
    if is_assembly:
        limit_parts(_count_objects(text, divider))
    vertices, objects = _parse(text, divider)
    if curved := [each.name or file.stem for each in objects if each.has_free_forms]:
        source.warn(f"free-form surfaces are not read, and are left out: {some_of(curved)}")
    objects = [each for each in objects if each.faces]
    limit_triangles(sum(len(c) // n * (n - 2) for each in objects for n, c in each.faces.items()))
    colours = dict(_colours(source, file, text))
    root = Node()
    for each in objects:
        if mesh := solid([_mesh(vertices, each)]):
            colour = colours.get(each.materials.most_common(1)[0][0])
            name = each.name if each.name and len(objects) > 1 else file.stem
            root.add(Node(name, [Body(mesh, colour)]))
    return root


def obj_files(source: Source, file: Path) -> list[Path]:
    """The file and its material libraries."""
    files = [file]
    for name in _LIBRARY.findall(source.text(source.read(file), file, _NAMES)):
        with suppress(InputError):
            files.append(source.referenced(name, file))
    return files


def _count_objects(text: str, divider: str) -> int:
    """How many objects or groups have faces, without parsing those."""
    pieces = re.split(rf"\n{divider} (.*)", text)
    names = [name for name, rest in zip(pieces[1::2], pieces[2::2], strict=True) if "\nf " in rest]
    return len(names if divider == "o" else set(names))


def _in_one_line(statement: re.Match[str]) -> str:
    """Blank lines follow it, so that the later ones keep their numbers."""
    return re.sub(r"\\[ \t]*\n", " ", statement[0]) + "\n" * statement[0].count("\n")


def _parse(text: str, divider: str) -> tuple[Floats, list[_Object]]:
    points: list[tuple[float, float, float]] = []
    objects, material = [current := _Object("")], ""
    groups = {"": current}
    if "\\" in text:
        text = _CONTINUED.sub(_in_one_line, text)
    for number, line in enumerate(text.split("\n"), 1):
        key, *words = line.split() or [""]
        try:
            if key == "v":
                points.append((float(words[0]), float(words[1]), float(words[2])))
            elif key == "f":
                corners = _corners(line, len(points))
                current.faces[len(corners)] += corners
                current.materials[material] += 1
            elif key == "surf":
                current.has_free_forms = True
            elif key == "usemtl":
                material = " ".join(words)
            elif key == divider:
                name = " ".join(words)
                # A group may be taken up again, whereas objects may share a name.
                if key == "o" or name not in groups:
                    groups[name] = _Object(name)
                    objects.append(groups[name])
                current = groups[name]
        except (ValueError, IndexError):
            raise InputError(f"line {number} is damaged or cut short: {quoted(line)}") from None
    if points and not any(each.faces or each.has_free_forms for each in objects):
        raise InputError("the file has vertices but no faces, and may be cut short")
    vertices = checked(np.array(points), np.empty(0)).vertices
    return vertices, objects


def _corners(line: str, known: int) -> list[int]:
    numbers = map(int, _UNUSED_INDICES.sub("", line.partition("#")[0]).split()[1:])
    corners = [number - 1 if number >= 0 else known + number for number in numbers]
    if len(corners) < 3:
        raise ValueError(line)
    return corners


def _mesh(vertices: Floats, each: _Object) -> Mesh:
    used = np.unique(np.concatenate(list(each.faces.values())))
    if not 0 <= used[0] <= used[-1] < len(vertices):
        raise InputError("the file is damaged: a face names a vertex that is not there")
    own = vertices[used]
    faces = [np.searchsorted(used, corners).reshape(-1, n) for n, corners in each.faces.items()]
    return checked(own, np.concatenate([part for same in faces for part in _triangles(own, same)]))


def _triangles(vertices: Floats, faces: Array) -> Iterator[Array]:
    """Faces with the same number of corners, as fans where those do not fold over."""
    fans = faces[:, [(0, k, k + 1) for k in range(1, faces.shape[1] - 1)]]
    sides = vertices[fans[..., 1:]] - vertices[fans[..., :1]]
    blades = np.cross(sides[:, :, 0], sides[:, :, 1])
    normals = blades.sum(axis=1)
    is_folded = (np.einsum("fbx,fx->fb", blades, normals) < 0).any(axis=1)
    yield fans[~is_folded].reshape(-1, 3)
    if is_folded.any():
        require_extra("cad", "reading OBJ polygons", "mapbox_earcut")
        from mapbox_earcut import triangulate_float64

        for face, normal in zip(faces[is_folded], normals[is_folded], strict=True):
            flat = np.delete(vertices[face], np.abs(normal).argmax(), axis=1)
            ears = triangulate_float64(np.ascontiguousarray(flat), np.array([len(face)], np.uint32))
            triangles = face[ears].reshape(-1, 3)
            first, second, third = vertices[triangles.T]
            is_reversed = np.cross(second - first, third - first).sum(axis=0) @ normal < 0
            yield triangles[:, ::-1] if is_reversed else triangles


def _colours(source: Source, file: Path, text: str) -> Iterator[tuple[str, Vector]]:
    for name in dict.fromkeys(_LIBRARY.findall(text)):
        try:
            library = source.referenced(name, file)
            lines = source.text(source.read(library), library, _NAMES).splitlines()
        except (InputError, OSError):
            source.unread_colours.append(name)
            continue
        material = ""
        for key, *words in filter(None, map(str.split, lines)):
            if key == "newmtl":
                material = " ".join(words)
            elif key == "Kd":
                with suppress(ValueError):
                    red, green, blue = (min(1.0, max(0.0, float(word))) for word in words[:3])
                    yield material, (red, green, blue)

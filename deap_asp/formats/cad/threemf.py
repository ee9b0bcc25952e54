"""3MF, with the production extension's further model files.

It is parsed here, as a stream: trimesh drops colours and sub-assemblies, and has no limits.
"""

import io
import re
import zipfile
from array import array
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote
from xml.parsers import expat

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.assembly import Vector
from ...model.errors import some_of
from .limits import limit_triangles
from .meshes import checked, scaling, solid
from .source import Source
from .tree import Body, Node, count_parts

_MILLIMETRES = {
    "micron": 1e-3,
    "millimeter": 1,
    "centimeter": 10,
    "inch": 25.4,
    "foot": 304.8,
    "meter": 1000,
}
# SolidWorks appends the configuration and the display state to a part's name.
_DISPLAY_STATE = re.compile(r"(?<=.)\([^()]*\)[^()]*Display State.*")

_Key = tuple[str, str]  # A model file, and an id in it.


@dataclass
class _Object:
    node: Node
    paint: tuple[str | None, str | None] = None, None  # A group of colours, and an index.
    coordinates: array = field(default_factory=lambda: array("d"))
    corners: array = field(default_factory=lambda: array("q"))
    components: list[tuple[_Key, Floats]] = field(default_factory=list)


def read_3mf(source: Source, file: Path) -> Node:
    """A part for each placed object that has a mesh."""
    package = _Package(source, zipfile.ZipFile(io.BytesIO(source.read(file))))
    objects, root = package.objects, Node()
    for each in [package.build, *objects.values()]:
        for key, placement in each.components:
            if key not in objects:
                raise InputError(f"the file is damaged: it places object {key[1]}, which it lacks")
            each.node.add(objects[key].node, placement)
    root.add(package.build.node, scaling(package.millimetres))
    count_parts(root)
    placed = {key for each in [package.build, *objects.values()] for key, _ in each.components}
    if lost := [
        each.node.name or f"object {key[1]}"
        for key, each in objects.items()
        if key not in placed or not (each.node.bodies or each.node.children)
    ]:
        source.warn(f"left out, for having no triangles in its build: {some_of(lost)}")
    for each in objects.values():
        each.node.absorb_bodies()
    return root


class _Package:
    """The objects of the main model file and of those that it draws on."""

    def __init__(self, source: Source, archive: zipfile.ZipFile) -> None:
        self.objects: dict[_Key, _Object] = {}
        self.build, self.millimetres = _Object(Node()), 1.0
        self._object, self._triangles = self.build, 0
        self._colours: dict[str | None, list[Vector | None]] = {}
        self._palette: list[Vector | None] = []
        self._files = ["_rels/.rels"]
        members = {_normal(each.filename): each for each in archive.infolist()}
        for name in self._files:
            self._file = name
            if self._file not in members:
                raise InputError(f"the file is damaged, or is not 3MF: it lacks {self._file}")
            source.spend(members[self._file].file_size)
            parser = expat.ParserCreate()
            parser.StartElementHandler = self._start
            parser.StartDoctypeDeclHandler = _refuse_doctype
            with archive.open(members[self._file]) as stream:
                parser.ParseFile(stream)
            self._finish_object()

    def _start(self, tag: str, values: dict[str, str]) -> None:
        tag, current = tag.rpartition(":")[2], self._object
        if tag == "triangle":
            current.corners.extend((int(values["v1"]), int(values["v2"]), int(values["v3"])))
            if current.paint[0] is None:
                current.paint = values.get("pid"), values.get("p1")
        elif tag == "vertex":
            current.coordinates.extend((float(values["x"]), float(values["y"]), float(values["z"])))
        elif tag == "object":
            self._finish_object()
            node = Node(_DISPLAY_STATE.sub("", values.get("name", "")))
            self._object = _Object(node, (values.get("pid"), values.get("pindex")))
            self.objects[self._file, values["id"]] = self._object
        elif tag == "component":
            current.components.append(self._reference(values))
        elif tag in ("basematerials", "colorgroup"):
            self._palette = self._colours[values["id"]] = []
        elif tag in ("base", "color"):
            self._palette.append(_colour(values.get("displaycolor") or values.get("color", "")))
        elif tag == "Relationship" and values["Type"].endswith("/3dmodel"):
            self._need(values["Target"])
        elif tag == "model" and self._file == self._files[1]:
            self.millimetres = _MILLIMETRES[values.get("unit", "millimeter")]
        elif tag == "item" and self._file == self._files[1]:
            self.build.components.append(self._reference(values))

    def _need(self, name: str) -> str:
        if (name := _normal(name)) not in self._files:
            self._files.append(name)
        return name

    def _reference(self, values: dict[str, str]) -> tuple[_Key, Floats]:
        path = next((value for key, value in values.items() if key.endswith(":path")), None)
        placement = np.eye(4)
        if text := values.get("transform"):
            placement[:3] = np.array(text.split(), float).reshape(4, 3).T
        return (self._need(path) if path else self._file, values["objectid"]), placement

    def _finish_object(self) -> None:
        done, self._object = self._object, self.build
        self._triangles += len(done.corners) // 3
        limit_triangles(self._triangles)
        palette, index = self._colours.get(done.paint[0], []), int(done.paint[1] or 0)
        done.node.colour = palette[index] if index < len(palette) else None
        vertices = np.array(done.coordinates).reshape(-1, 3)
        if mesh := solid([checked(vertices, np.array(done.corners))]):
            done.node.bodies = [Body(mesh, done.node.colour)]


def _normal(name: str) -> str:
    return unquote(name).replace("\\", "/").lstrip("/").lower()


def _colour(text: str) -> Vector | None:
    if not re.match(r"#[0-9a-fA-F]{6}", text):
        return None
    red, green, blue = bytes.fromhex(text[1:7])
    return red / 255, green / 255, blue / 255


def _refuse_doctype(*_: object) -> None:
    raise InputError("it declares a document type, which 3MF forbids")

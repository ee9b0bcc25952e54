"""3MF, with the production extension's further model files and the settings of slicers.

It is parsed here: trimesh drops colours and sub-assemblies, lib3mf refuses some files of slicers,
and neither has limits.
"""

import posixpath
import re
from array import array
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote
from xml.parsers import expat

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.assembly import Vector
from ...model.errors import some_of
from .archives import Archive, is_packed
from .limits import limit_parts, limit_triangles
from .meshes import checked, scaling, solid
from .slicers import SETTINGS_FILES, SlicerSettings, Volume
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
# An extension is known by the word in its namespace. These leave the meshes as the true shapes.
_EXTENSION = re.compile(
    r"http://schemas\.(?:microsoft\.com/3dmanufacturing|3mf\.io/3dmanufacturing)/(\w+)"
)
_HARMLESS = "core", "material", "production", "trianglesets", "slice"
# The elements by which other extensions give an object its shape.
_UNREAD_SHAPES = (
    "beamlattice",
    "booleanshape",
    "displacementmesh",
    "levelset",
    "mirrormesh",
    "mirromesh",
)
_SUPPORTS = "support", "solidsupport"
_RELATIONSHIPS = "_rels/.rels"
_LIST_START = re.compile(rb"<(vertices|triangles)>")

_Key = tuple[str, str]  # A model file, and an id in it.


@dataclass
class _Object:
    """An object of a model file, or the build, as it is written."""

    name: str = ""
    kind: str = "model"
    paint: tuple[str | None, str | None] = None, None  # A group of colours, and an index.
    has_mesh: bool = False
    unread: str = ""  # An element that shapes it, and is not read.
    coordinates: array = field(default_factory=lambda: array("d"))
    corners: array = field(default_factory=lambda: array("q"))
    components: list[tuple[_Key, Floats]] = field(default_factory=list)


def read_3mf(source: Source, file: Path) -> Node:
    """A part for each placed object that has a mesh, or for each of a slicer's volumes."""
    if not is_packed(source.head(file)):
        raise InputError("the file is empty, cut short or not 3MF: it is no zip archive")
    package = _Package(Archive(source, file))
    # Without its meshes, a file that has too many parts is parsed and refused in a moment.
    with suppress(expat.ExpatError):
        _Tree(_Model(package, _without_meshes)).count()
    try:
        model = _Model(package, lambda content: content)
    except expat.ExpatError as error:
        if expat.errors.messages[error.code] != expat.errors.XML_ERROR_UNBOUND_PREFIX:
            raise
        model = _Model(package, _with_prefixes_declared)
    tree = _Tree(model)
    tree.count()
    if lost := [
        each.name or f"object {key[1]}"
        for key, each in model.objects.items()
        if key not in tree.nodes or not (each.corners or each.components)
    ]:
        source.warn(f"left out, for having no triangles in its build: {some_of(lost)}")
    tree.fill(source)
    return tree.root


class _Package:
    """The files within a 3MF file, by names in which case and escapes do not count."""

    def __init__(self, archive: Archive) -> None:
        self._archive, self._contents = archive, dict[str, bytes]()
        self.members = {
            _normal(each.relative_to(archive.path).as_posix()): each for each in archive.files
        }

    def read(self, name: str) -> bytes:
        """A file's bytes."""
        if name not in self.members:
            raise InputError(f"the file is damaged, or is not 3MF: it lacks {name}")
        if name not in self._contents:
            self._contents[name] = self._archive.read(self.members[name])
        return self._contents[name]


class _Model:
    """The objects of the main model file and of those that it draws on."""

    def __init__(self, package: _Package, prepared: Callable[[bytes], bytes]) -> None:
        self.objects: dict[_Key, _Object] = {}
        self.build, self.millimetres, self.settings = _Object(), 1.0, SlicerSettings()
        self.colours: dict[tuple[str, str | None], list[Vector | None]] = {}
        self._object, self._palette = _Object(), list[Vector | None]()
        self._files = [_RELATIONSHIPS]
        for name in self._files:  # Parsing adds to the list.
            self._file = name
            self._prefixes: dict[str, str] = {}
            _parse(prepared(package.read(self._file)), self._start, self._prefixes)
        if len(self._files) == 1:
            raise InputError("the file is damaged, or is not 3MF: it names no model")
        self.main = self._files[1]
        for name in filter(package.members.__contains__, SETTINGS_FILES):
            _parse(package.read(name), self.settings.start)

    def _start(self, tag: str, values: dict[str, str]) -> None:
        tag, current = _known_tag(tag), self._object
        if tag == "triangle":
            current.corners.extend((int(values["v1"]), int(values["v2"]), int(values["v3"])))
            if current.paint[0] is None:
                current.paint = values.get("pid"), values.get("p1")
        elif tag == "vertex":
            current.coordinates.extend((float(values["x"]), float(values["y"]), float(values["z"])))
        elif tag == "mesh":
            current.has_mesh = True
        elif tag == "object":
            name, kind = _DISPLAY_STATE.sub("", values.get("name", "")), values.get("type", "model")
            self._object = _Object(name, kind, (values.get("pid"), values.get("pindex")))
            self.objects[self._file, values["id"]] = self._object
        elif tag == "component":
            current.components.append(self._reference(values))
        elif tag in ("basematerials", "colorgroup"):
            self._palette = self.colours[self._file, values["id"]] = []
        elif tag in ("base", "color"):
            self._palette.append(_colour(values.get("displaycolor") or values.get("color", "")))
        elif tag == "Relationship" and values["Type"].endswith("/3dmodel"):
            self._need(values["Target"])
        elif tag == "model":
            self._begin_model(values)
        elif tag == "item" and self._file == self._files[1]:
            self.build.components.append(self._reference(values))
        elif tag in _UNREAD_SHAPES:
            current.unread = tag

    def _begin_model(self, values: dict[str, str]) -> None:
        if self._file == self._files[1]:
            self.millimetres = _MILLIMETRES[values.get("unit", "millimeter")]
        spaces = [
            self._prefixes.get(each, each) for each in values.get("requiredextensions", "").split()
        ]
        if unread := [space for space in spaces if _extension(space) not in _HARMLESS]:
            names = some_of(_extension(space) or space for space in unread)
            raise InputError(f"it needs the 3MF extension {names}; export it as plain meshes")

    def _need(self, name: str) -> str:
        if (name := _normal(name)) not in self._files:
            self._files.append(name)
        return name

    def _reference(self, values: dict[str, str]) -> tuple[_Key, Floats]:
        paths = [
            value
            for key, value in values.items()
            if key.endswith(" path") and _extension(key) == "production"
        ]
        placement = np.eye(4)
        if text := values.get("transform"):
            placement[:3] = np.array(text.split(), float).reshape(4, 3).T
        return (self._need(paths[0]) if paths else self._file, values["objectid"]), placement


class _Tree:
    """A node for each object that the build places, at any depth."""

    def __init__(self, model: _Model) -> None:
        self._model, self.nodes, self.root = model, dict[_Key, Node](), Node()
        self.root.add(build := Node(), scaling(model.millimetres))
        waiting = [(build, model.build)]
        for node, each in waiting:
            for key, placement in each.components:
                if not (placed := model.objects.get(key)):
                    raise InputError(
                        f"the file is damaged: it places object {key[1]}, which it lacks"
                    )
                if key not in self.nodes:
                    self.nodes[key] = Node(placed.name, is_hidden=placed.kind in _SUPPORTS)
                    waiting.append((self.nodes[key], placed))
                node.add(self.nodes[key], placement)

    def count(self) -> None:
        """Refuse a tree that is beyond a limit."""
        objects = {node: self._model.objects[key] for key, node in self.nodes.items()}
        count_parts(
            self.root,
            {node: max(each.has_mesh, len(each.corners) // 3) for node, each in objects.items()},
        )

    def fill(self, source: Source) -> None:
        """Give the nodes their bodies, and the names and roles that a slicer gave them."""
        for done, (key, node) in enumerate(self.nodes.items()):
            source.report("Reading", done / len(self.nodes))
            node.colour = self._colour(key)
            node.bodies = self._bodies(key, slice(None))
        settings, cut = self._model.settings, []
        for number, volumes in settings.volumes.items():
            if sliced := self.nodes.get(key := (self._model.main, number)):
                self._divide(key, sliced, volumes, settings.names.get(number, ""))
                cut += [sliced.name or f"object {number}"] * any(each.cuts for each in volumes)
        if cut:
            source.warn(f"the slicer's negative volumes are not cut out of: {some_of(cut)}")
        for node in self.nodes.values():
            node.absorb_bodies()

    def _divide(self, key: _Key, node: Node, volumes: list[Volume], name: str) -> None:
        """Make a child of each volume. An object's only material one goes by the object's name."""
        old_name, node.name = node.name, name or node.name
        if sum(each.is_material for each in volumes) == 1 and name:
            volumes = [each._replace(name=name) if each.is_material else each for each in volumes]
        if node.bodies:
            node.former_name = old_name
        if ranges := [(each, each.triangles) for each in volumes if each.triangles]:
            node.bodies = []
            for each, span in ranges:
                node.add(
                    Node(
                        each.name or node.name,
                        self._bodies(key, span),
                        is_hidden=not each.is_material,
                    )
                )
            return
        for index, (used, _) in enumerate(self._model.objects[key].components):
            if volume := next((each for each in volumes if each.object_id == used[1]), None):
                volumes = [each for each in volumes if each is not volume]
                child, placement = node.children[index]
                former = child.name or (old_name if len(node.children) == 1 else "")
                child = replace(
                    child,
                    name=volume.name or child.name or node.name,
                    is_hidden=not volume.is_material,
                    former_name=former,
                )
                node.children[index] = child, placement

    def _bodies(self, key: _Key, span: slice) -> list[Body]:
        each = self._model.objects[key]
        if each.unread:
            raise InputError(
                f"{each.name or f'object {key[1]}'} is shaped by a {each.unread}, which is not "
                "read; export it as plain meshes"
            )
        triangles = np.asarray(each.corners).reshape(-1, 3)[span]
        mesh = solid([checked(np.asarray(each.coordinates).reshape(-1, 3), triangles)])
        return [Body(mesh, self._colour(key))] if mesh else []

    def _colour(self, key: _Key) -> Vector | None:
        group, index = self._model.objects[key].paint
        palette = self._model.colours.get((key[0], group), [])
        return palette[int(index or 0)] if int(index or 0) < len(palette) else None


def _parse(
    content: bytes,
    start: Callable[[str, dict[str, str]], None],
    prefixes: dict[str, str] | None = None,
) -> None:
    """Call ``start`` for each element, whose tag is its namespace, a space and its name."""
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler = start
    parser.StartDoctypeDeclHandler = _refuse_doctype
    if prefixes is not None:
        parser.StartNamespaceDeclHandler = prefixes.setdefault
    parser.Parse(content, True)


def _without_meshes(content: bytes) -> bytes:
    """A model file with its lists of vertices and triangles cut out, if it is within the limits."""
    limit_parts(content.count(b"<item "))
    limit_triangles(content.count(b"<triangle "))
    kept, position = [], 0
    while start := _LIST_START.search(content, position):
        if (end := content.find(b"</" + start[1], start.end())) < 0:
            break
        kept.append(content[position : start.end()])
        position = end
    return b"".join([*kept, content[position:]])


def _with_prefixes_declared(content: bytes) -> bytes:
    """Some exporters use prefixes that they do not declare. The usual two keep their meanings."""
    used = set(re.findall(rb"[<\s]([A-Za-z]\w*):\w+[\s=/>]", content)) - {b"xml", b"xmlns"}
    usual = {b"p": b"production", b"m": b"material"}
    added = b"".join(
        b' xmlns:%s="http://schemas.microsoft.com/3dmanufacturing/%s"'
        % (each, usual.get(each, b"-"))
        for each in used
        if b"xmlns:%s=" % each not in content
    )
    return content.replace(b"<model", b"<model" + added, 1)


@lru_cache
def _known_tag(tag: str) -> str:
    """An element's name without its namespace, or nothing if it is another's to understand."""
    space, _, name = tag.rpartition(" ")
    is_own = not space or _extension(space) in ("core", "material") or name == "Relationship"
    return name if is_own or (name in _UNREAD_SHAPES and _extension(space)) else ""


def _extension(namespace: str) -> str:
    return found[1] if (found := _EXTENSION.match(namespace)) else ""


def _normal(name: str) -> str:
    return posixpath.normpath(unquote(name).replace("\\", "/").lstrip("/")).lower()


def _colour(text: str) -> Vector | None:
    if not re.match(r"#[0-9a-fA-F]{6}", text):
        return None
    red, green, blue = bytes.fromhex(text[1:7])
    return red / 255, green / 255, blue / 255


def _refuse_doctype(*_: object) -> None:
    raise InputError("it declares a document type, which 3MF forbids")

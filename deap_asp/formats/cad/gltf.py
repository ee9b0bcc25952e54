"""glTF and GLB: the scene, with its nodes' names, places and poses."""

import base64
import json
import re
import struct
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote, unquote_to_bytes

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.assembly import Vector
from ...model.errors import some_of
from .gltf_primitives import DRACO, Buffers, Entry, surfaces_of, triangle_count
from .limits import limit_parts, limit_tree
from .meshes import scaling, solid
from .source import Source
from .tree import Body, Node, count_parts

_INSTANCING, _VISIBILITY = "EXT_mesh_gpu_instancing", "KHR_node_visibility"
_UNDERSTOOD = re.compile(
    rf"material|texture|light|technique|KHR_mesh_quantization|{DRACO}|{_INSTANCING}|{_VISIBILITY}"
)
# What Open CASCADE and the tools built on it call an instance that has no name.
_NAMELESS = re.compile(r"NAUO\d+|=>.*|\d*")


def read_gltf(source: Source, file: Path) -> Node:
    """A part for each node that has a mesh."""
    header, binary = _open(source, file)
    _refuse_unread_features(header)
    entries, tops = header.get("nodes", []), _tops(header)
    shown = _reached(entries, tops)
    drawn = [index for index in sorted(shown) if "mesh" in entries[index]]
    limit_parts(len(drawn))
    limit_tree(0, len(entries))
    nodes = [_node(header, entry) for entry in entries]
    for node, entry in zip(nodes, entries, strict=True):
        for child in entry.get("children", []):
            node.add(nodes[child], _placement(entries[child]))
    root = Node()
    for top in tops:
        root.add(nodes[top], scaling(1000) @ _placement(entries[top]))

    # All is counted before anything is decoded.
    count_parts(root, {nodes[index]: _triangle_count(header, entries[index]) for index in drawn})

    contents = [_buffer(source, file, each, binary) for each in header.get("buffers", [])]
    buffers = Buffers(header, contents)
    bodies: dict[tuple[int, tuple[float, ...]], list[Body]] = {}
    for done, index in enumerate(drawn):
        source.report("Reading", done / len(drawn))
        entry, mesh = entries[index], header["meshes"][entries[index]["mesh"]]
        pose = entry["mesh"], tuple(entry.get("weights") or mesh.get("weights", ()))
        if pose not in bodies:
            bodies[pose] = _bodies(header, buffers, mesh, pose[1])
        _fill(nodes[index], bodies[pose], _instances(buffers, entry))
    if lost := [
        nodes[index].name or f"node {index}"
        for index, entry in enumerate(entries)
        if "mesh" in entry
        and not (index in shown and (nodes[index].bodies or nodes[index].children))
    ]:
        source.warn(f"left out, for having no triangles in its scene: {some_of(lost)}")
    if skinned := [
        nodes[index].name or f"node {index}" for index in drawn if "skin" in entries[index]
    ]:
        source.warn(f"bones are not followed, so these are read unposed: {some_of(skinned)}")
    for node in nodes:
        node.absorb_bodies()
    return root


def gltf_files(source: Source, file: Path) -> list[Path]:
    """The file and its buffers. Textures are not read."""
    uris = [each.get("uri", "data:") for each in _open(source, file)[0].get("buffers", [])]
    return [file, *(source.referenced(unquote(uri), file) for uri in uris if uri[:5] != "data:")]


def _open(source: Source, file: Path) -> tuple[Entry, bytes]:
    """The JSON, and a GLB's own buffer."""
    content, binary = source.read(file), b""
    if content.startswith(b"glTF"):
        length, json_length = struct.unpack_from("<II", content, 8)
        if len(content) < length:
            raise InputError(f"the file is cut short: it has {len(content):,} of {length:,} bytes")
        content, binary = content[20 : 20 + json_length], content[28 + json_length : length]
    elif not content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
        raise InputError("it is not a glTF file")
    return json.loads(content.rstrip(b"\0")), binary


def _refuse_unread_features(header: Entry) -> None:
    if not str(header["asset"].get("version", 2)).startswith("2"):
        raise InputError("only glTF 2 is read; export it again")
    unread = {name for name in header.get("extensionsRequired", []) if not _UNDERSTOOD.search(name)}
    if unread:
        raise InputError(f"it needs {some_of(sorted(unread))}; export it without")


def _buffer(source: Source, file: Path, entry: Entry, binary: bytes) -> bytes:
    if (
        any(each.get("fallback") for each in entry.get("extensions", {}).values())
        and "uri" not in entry
    ):
        raise InputError("its meshes are packed by meshopt; export it without")
    if (uri := entry.get("uri")) and uri.startswith("data:"):
        kind, _, data = uri.partition(",")
        binary = (
            base64.b64decode(unquote(data)) if kind.endswith("base64") else unquote_to_bytes(data)
        )
    elif uri:
        binary = source.read(source.referenced(unquote(uri), file))
    if len(binary) < entry["byteLength"]:
        raise InputError(f"{uri if uri and uri[:5] != 'data:' else 'its buffer'} is cut short")
    return binary


def _triangle_count(header: Entry, entry: Entry) -> int:
    return sum(
        triangle_count(header, each) for each in surfaces_of(header["meshes"][entry["mesh"]])
    )


def _bodies(header: Entry, buffers: Buffers, mesh: Entry, weights: Sequence[float]) -> list[Body]:
    """A mesh's one body, or none if it has only lines and points."""
    primitives = surfaces_of(mesh)
    pieces = [buffers.mesh(each, weights) for each in primitives]
    if not (whole := solid(pieces)):
        return []
    largest = np.argmax([len(piece.triangles) for piece in pieces])
    return [Body(whole, _colour(header, primitives[largest]))]


def _instances(buffers: Buffers, entry: Entry) -> list[Floats]:
    """The places of a node's copies of its mesh, if it has them drawn by GPU instancing."""
    attributes = entry.get("extensions", {}).get(_INSTANCING, {}).get("attributes", {})
    columns = {
        name.lower(): buffers.rows(accessor)
        for name, accessor in attributes.items()
        if name in ("TRANSLATION", "ROTATION", "SCALE")
    }
    limit_parts(max(map(len, columns.values()), default=0))
    rows = zip(*columns.values(), strict=True)
    return [_placement(dict(zip(columns, row, strict=True))) for row in rows]


def _fill(node: Node, bodies: list[Body], instances: list[Floats]) -> None:
    """Give a node its bodies, or a child with them for each instance."""
    node.bodies = [] if instances else bodies
    for placement in instances if bodies else ():
        node.add(Node(node.name, bodies, is_hidden=_is_flattened(placement)), placement)


def _colour(header: Entry, primitive: Entry) -> Vector | None:
    material = header["materials"][primitive["material"]] if "material" in primitive else {}
    if not (factor := material.get("pbrMetallicRoughness", {}).get("baseColorFactor")):
        return None
    linear = np.clip(factor[:3], 0, 1)
    srgb = np.where(linear > 0.0031308, 1.055 * linear ** (1 / 2.4) - 0.055, 12.92 * linear)
    return tuple(srgb.tolist())


def _node(header: Entry, entry: Entry) -> Node:
    """A node without its bodies and children. Scaling one to nothing is a usual way to hide it."""
    name = entry.get("name") or ""
    if "mesh" in entry and _NAMELESS.fullmatch(name):
        name = header["meshes"][entry["mesh"]].get("name") or name
    is_visible = entry.get("extensions", {}).get(_VISIBILITY, {}).get("visible", True)
    return Node(name, is_hidden=not is_visible or _is_flattened(_placement(entry)))


def _is_flattened(placement: Floats) -> bool:
    return not placement[:3, :3].any(axis=0).all()


def _placement(entry: Entry) -> Floats:
    if "matrix" in entry:
        return np.array(entry["matrix"], float).reshape(4, 4).T
    matrix = np.eye(4)
    if np.any(rotation := entry.get("rotation", 0)):
        from scipy.spatial.transform import Rotation

        matrix[:3, :3] = Rotation.from_quat(np.array(rotation, float)).as_matrix()
    matrix[:3, :3] *= entry.get("scale", 1)
    matrix[:3, 3] = entry.get("translation", 0)
    return matrix


def _tops(header: Entry) -> list[int]:
    if scenes := header.get("scenes"):
        return scenes[header.get("scene", 0)].get("nodes", [])
    entries = header.get("nodes", [])
    children = {child for entry in entries for child in entry.get("children", [])}
    return [index for index in range(len(entries)) if index not in children]


def _reached(entries: list[Entry], tops: list[int]) -> set[int]:
    reached, waiting = set(tops), list(tops)
    while waiting:
        fresh = set(entries[waiting.pop()].get("children", [])) - reached
        reached |= fresh
        waiting += fresh
    return reached

"""glTF and GLB. The scene is walked here, since trimesh's splits parts by material."""

import base64
import json
import re
import struct
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.assembly import Vector
from ...model.errors import some_of
from ...model.extras import require_extra
from .gltf_primitives import DRACO, Entry, decode_primitives, has_triangles
from .meshes import scaling, solid
from .source import Source
from .tree import Body, Node, count_parts

_INSTANCING = "EXT_mesh_gpu_instancing"
_UNDERSTOOD = re.compile(rf"material|texture|light|KHR_mesh_quantization|{DRACO}")
# What Open CASCADE and the tools built on it call an instance that has no name.
_NAMELESS = re.compile(r"NAUO\d+|=>.*|\d*")


def read_gltf(source: Source, file: Path) -> Node:
    """A part for each node that has a mesh."""
    require_extra("cad", "reading glTF", "trimesh")
    header, binary = _open(source, file)
    _refuse_unread_features(header)
    meshes = _bodies(
        header, [_buffer(source, file, each, binary) for each in header.get("buffers", [])]
    )
    entries = header.get("nodes", [])
    nodes = [_node(header, entry, meshes) for entry in entries]
    for node, entry in zip(nodes, entries, strict=True):
        for child in entry.get("children", []):
            node.add(nodes[child], _placement(entries[child]))

    root, tops = Node(), _tops(header)
    for top in tops:
        root.add(nodes[top], scaling(1000) @ _placement(entries[top]))
    count_parts(root)
    shown = _reached(entries, tops)
    if lost := [
        nodes[index].name or f"node {index}"
        for index, entry in enumerate(entries)
        if "mesh" in entry and not (index in shown and nodes[index].bodies)
    ]:
        source.warn(f"left out, for having no triangles in its scene: {some_of(lost)}")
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
    used = header.get("extensionsUsed", [])
    unread = {name for name in header.get("extensionsRequired", []) if not _UNDERSTOOD.search(name)}
    if unread := unread | {_INSTANCING}.intersection(used):
        raise InputError(f"it needs {some_of(sorted(unread))}; export it without")
    if DRACO in used:
        require_extra(None, "reading Draco meshes", "DracoPy")


def _buffer(source: Source, file: Path, entry: Entry, binary: bytes) -> bytes:
    if (uri := entry.get("uri")) and uri.startswith("data:"):
        binary = base64.b64decode(uri.partition(",")[2])
    elif uri:
        binary = source.read(source.referenced(unquote(uri), file))
    if len(binary) < entry["byteLength"]:
        raise InputError(f"{uri if uri and uri[:5] != 'data:' else 'its buffer'} is cut short")
    return binary


def _bodies(header: Entry, buffers: list[bytes]) -> list[list[Body]]:
    """For each mesh its one body, or none if it has only lines and points."""
    surfaces = [
        [each for each in mesh["primitives"] if has_triangles(each)]
        for mesh in header.get("meshes", [])
    ]
    decoded = iter(decode_primitives(header, buffers, [each for own in surfaces for each in own]))
    bodies = []
    for primitives in surfaces:
        pieces = [next(decoded) for _ in primitives]
        if mesh := solid(pieces):
            largest = np.argmax([len(piece.triangles) for piece in pieces])
            bodies.append([Body(mesh, _colour(header, primitives[largest]))])
        else:
            bodies.append([])
    return bodies


def _colour(header: Entry, primitive: Entry) -> Vector | None:
    material = header["materials"][primitive["material"]] if "material" in primitive else {}
    if not (factor := material.get("pbrMetallicRoughness", {}).get("baseColorFactor")):
        return None
    linear = np.clip(factor[:3], 0, 1)
    srgb = np.where(linear > 0.0031308, 1.055 * linear ** (1 / 2.4) - 0.055, 12.92 * linear)
    return tuple(srgb.tolist())


def _node(header: Entry, entry: Entry, meshes: list[list[Body]]) -> Node:
    name = entry.get("name") or ""
    if "mesh" not in entry:
        return Node(name)
    if _NAMELESS.fullmatch(name):
        name = header["meshes"][entry["mesh"]].get("name") or name
    return Node(name, meshes[entry["mesh"]])


def _placement(entry: Entry) -> Floats:
    from trimesh.transformations import quaternion_matrix

    if "matrix" in entry:
        return np.array(entry["matrix"], float).reshape(4, 4).T
    matrix = quaternion_matrix(np.roll(entry.get("rotation", [0, 0, 0, 1]), 1))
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
    reached = list(tops)
    for index in reached:
        reached.extend(entries[index].get("children", []))
    return set(reached)

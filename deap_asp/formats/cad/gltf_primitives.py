"""The triangles in a glTF file's buffers, decoded by trimesh."""

import io
import json
from typing import Any

import numpy as np

from ...model import InputError
from ...model.assembly import Mesh
from .limits import limit_triangles
from .meshes import checked

Entry = dict[str, Any]

DRACO = "KHR_draco_mesh_compression"
_TRIANGLES, _FAN = 4, 6


def has_triangles(primitive: Entry) -> bool:
    """Whether it is a surface, rather than lines or points."""
    return primitive.get("mode", _TRIANGLES) >= _TRIANGLES


def decode_primitives(header: Entry, buffers: list[bytes], primitives: list[Entry]) -> list[Mesh]:
    """A mesh for each. trimesh is shown nothing else, so it opens and allocates nothing else."""
    from trimesh.exchange.gltf import load_gltf

    if not primitives:
        return []
    used = [_accessors(header, primitive) for primitive in primitives]
    limit_triangles(sum(max(each["count"] for each in pair) // 3 for pair in used))
    bare = {
        "asset": {"version": "2.0"},
        "buffers": [{"uri": str(index)} for index in range(len(buffers))],
        "bufferViews": header["bufferViews"],
        "accessors": [accessor for pair in used for accessor in pair],
        "meshes": [
            {"name": str(index), "primitives": [_bare(primitive, 2 * index)]}
            for index, primitive in enumerate(primitives)
        ],
    }
    by_uri: Any = {str(index): buffer for index, buffer in enumerate(buffers)}
    loaded = load_gltf(io.StringIO(json.dumps(bare)), by_uri, skip_materials=True)["geometry"]
    meshes = []
    for index, (positions, _) in enumerate(used):
        vertices, triangles = loaded[str(index)]["vertices"], loaded[str(index)]["faces"]
        if not vertices.any():  # What trimesh leaves of data that it could not unpack.
            raise InputError("the file is damaged: a mesh has no coordinates")
        if positions.get("normalized"):
            vertices = vertices / np.iinfo(vertices.dtype).max
        meshes.append(checked(vertices, triangles))
    return meshes


def _accessors(header: Entry, primitive: Entry) -> tuple[Entry, Entry]:
    """Those of the positions and of the indices, or the first twice."""
    positions = header["accessors"][primitive["attributes"]["POSITION"]]
    indices = header["accessors"][primitive["indices"]] if "indices" in primitive else positions
    if "sparse" in positions or "sparse" in indices or primitive.get("mode") == _FAN:
        raise InputError("sparse accessors and triangle fans are not read; export plain triangles")
    return positions, indices


def _bare(primitive: Entry, first_accessor: int) -> Entry:
    bare = {"mode": primitive.get("mode", _TRIANGLES), "attributes": {"POSITION": first_accessor}}
    if "indices" in primitive:
        bare["indices"] = first_accessor + 1
    if packed := primitive.get("extensions", {}).get(DRACO):
        bare["extensions"] = {DRACO: packed}
    return bare

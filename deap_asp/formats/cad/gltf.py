"""glTF and GLB."""

import io
import json
import struct
from pathlib import Path

import numpy as np

from ...model.assembly import Mesh
from .meshes import joined, scaling, welded
from .tree import Node


def read_gltf(path: Path) -> Node:
    """A part for each node that has a mesh."""
    from trimesh.exchange.gltf import load_gltf
    from trimesh.transformations import quaternion_matrix

    content = path.read_bytes()
    end = 20 + struct.unpack_from("<I", content, 12)[0]
    header = json.loads(content[20:end])
    meshes = []
    flat = {key: header[key] for key in ("asset", "accessors", "bufferViews")}
    flat["buffers"] = [{"uri": "0", "byteLength": len(content) - end - 8}]
    flat["meshes"] = [
        {"name": f"{m}/{p}", "primitives": [primitive]}
        for m, mesh in enumerate(header["meshes"])
        for p, primitive in enumerate(mesh["primitives"])
    ]
    pieces = load_gltf(
        io.StringIO(json.dumps(flat)), {"0": content[end + 8 :]}, skip_materials=True
    )["geometry"]
    for m, mesh in enumerate(header["meshes"]):
        own = [pieces[f"{m}/{p}"] for p in range(len(mesh["primitives"]))]
        whole = joined([Mesh(each["vertices"], each["faces"]) for each in own])
        meshes.append(welded(whole.vertices, whole.triangles))

    def add(parent: Node, index: int) -> None:
        entry = header["nodes"][index]
        node = Node(entry.get("name", ""))
        if "mesh" in entry:
            node.mesh = meshes[entry["mesh"]]
            node.name = node.name or header["meshes"][entry["mesh"]].get("name", "")
        matrix = quaternion_matrix(np.roll(entry.get("rotation", [0, 0, 0, 1]), 1))
        matrix[:3, :3] *= entry.get("scale", 1)
        matrix[:3, 3] = entry.get("translation", 0)
        parent.add(node, np.reshape(entry["matrix"], (4, 4)).T if "matrix" in entry else matrix)
        for child in entry.get("children", ()):
            add(node, child)

    root, scene = Node(""), Node("")
    root.add(scene, scaling(1000))
    for index in header["scenes"][header.get("scene", 0)]["nodes"]:
        add(scene, index)
    return root

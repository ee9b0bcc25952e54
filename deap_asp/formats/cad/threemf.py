"""3MF."""

import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from .meshes import scaling, welded
from .tree import Node

_MILLIMETRES = {
    "micron": 1e-3,
    "millimeter": 1,
    "centimeter": 10,
    "inch": 25.4,
    "foot": 304.8,
    "meter": 1000,
}


def read_3mf(path: Path) -> Node:
    """A part for each placed object that has a mesh."""
    model = ElementTree.fromstring(zipfile.ZipFile(path).read("3D/3dmodel.model"))
    nodes = {}

    def fill(node, entries):
        for entry in entries:
            matrix = np.eye(4)
            if text := entry.get("transform"):
                matrix[:3] = np.array(text.split(), float).reshape(4, 3).T
            node.add(nodes[entry.get("objectid")], matrix)

    for entry in model.iterfind("{*}resources/{*}object"):
        node = nodes[entry.get("id")] = Node(entry.get("name", ""))
        fill(node, entry.iterfind("{*}components/{*}component"))
        if vertices := [[v.get(a) for a in "xyz"] for v in entry.iterfind(".//{*}vertex")]:
            triangles = [
                [t.get(a) for a in ("v1", "v2", "v3")] for t in entry.iterfind(".//{*}triangle")
            ]
            node.mesh = welded(np.array(vertices, float), np.array(triangles, int))
    root, build = Node(""), Node("")
    root.add(build, scaling(_MILLIMETRES[model.get("unit", "millimeter")]))
    fill(build, model.iterfind("{*}build/{*}item"))
    return root

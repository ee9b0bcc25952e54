"""A plan as a glTF 2.0 animation, in one binary file."""

import json
import struct
from collections import defaultdict
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from ...kernels.arrays import Array, Floats
from .colours import own_colours
from .stage import Body
from .storyboard import Storyboard
from .surfaces import Surface
from .timeline import Track, tracks_of

_METRES = 0.001
_VERTICES, _INDICES = 34962, 34963
_COMPONENTS = {"<f4": 5126, "<u2": 5123, "<u4": 5125}


def glb_bytes(board: Storyboard, name: str) -> bytes:
    """A node for each part, named by its id, in the assembly's own axes.

    Their parent stands the product upright. A part is out of sight while its scale is zero.
    """
    stage, document = board.stage, _Document()
    colours = own_colours(stage)
    for body, track in tracks_of(board).items():
        document.add_part(body, colours[body.index], track, stage.upright)
    root = {
        "name": name,
        "rotation": Rotation.from_matrix(stage.upright).as_quat().tolist(),
        "children": list(range(len(stage.bodies))),
    }
    document.add("scenes", {"name": name, "nodes": [document.add("nodes", root)]})
    return document.finished("Disassembly" if board.reverse else "Assembly")


class _Document:
    def __init__(self) -> None:
        self._lists: dict[str, list[Any]] = defaultdict(list)
        self._buffer = bytearray()
        self._shapes: dict[Surface, dict[str, Any]] = {}
        self._meshes: dict[Any, int] = {}

    def add(self, kind: str, entry: dict[str, Any]) -> int:
        self._lists[kind].append(entry)
        return len(self._lists[kind]) - 1

    def add_part(self, body: Body, colour: Floats, track: Track, upright: Floats) -> None:
        turn, centre = upright.T @ body.turn, upright.T @ body.centre * _METRES
        scale = np.array([np.sign(np.linalg.det(turn)), 1, 1])  # A mirrored part has no rotation.
        node = {
            "name": body.part.id,
            "mesh": self._mesh(body, colour),
            "translation": centre.tolist(),
            "rotation": Rotation.from_matrix(turn * scale).as_quat().tolist(),
            "scale": scale.tolist(),
        }
        index = self.add("nodes", node)
        places = {time: centre + way @ upright * _METRES for time, way in track.offsets.items()}
        self._animate(index, "translation", "LINEAR", places)
        self._animate(index, "scale", "STEP", {time: scale * x for time, x in track.shown.items()})

    def finished(self, title: str) -> bytes:
        animation = {kind: self._lists.pop(kind) for kind in ("samplers", "channels")}
        self.add("animations", {"name": title, **animation})
        self.add("buffers", {"byteLength": len(self._buffer)})
        head = {"asset": {"version": "2.0", "generator": "deap-asp"}, "scene": 0}
        text = json.dumps(head | self._lists, separators=(",", ":")).encode()
        chunks = ((b"JSON", text + b" " * (-len(text) % 4)), (b"BIN\0", self._buffer))
        content = b"".join(struct.pack("<I", len(data)) + kind + data for kind, data in chunks)
        return b"glTF" + struct.pack("<II", 2, 12 + len(content)) + content

    def _mesh(self, body: Body, colour: Floats) -> int:
        key = (body.surface, body.part.name, *colour)
        if key not in self._meshes:
            linear = np.where(colour > 0.04045, ((colour + 0.055) / 1.055) ** 2.4, colour / 12.92)
            finish = {
                "baseColorFactor": [*linear, 1],
                "metallicFactor": 0.1,
                "roughnessFactor": 0.6,
            }
            material = self.add("materials", {"pbrMetallicRoughness": finish, "doubleSided": True})
            primitive = self._shape(body.surface) | {"material": material}
            mesh = {"name": body.part.name, "primitives": [primitive]}
            self._meshes[key] = self.add("meshes", mesh)
        return self._meshes[key]

    def _shape(self, surface: Surface) -> dict[str, Any]:
        if surface not in self._shapes:
            indices = surface.triangles.astype("<u2" if len(surface.vertices) < 2**16 else "<u4")
            attributes = {
                "POSITION": self._accessor((surface.vertices * _METRES).astype("<f4"), _VERTICES),
                "NORMAL": self._accessor(surface.normals.astype("<f4"), _VERTICES),
            }
            self._shapes[surface] = {
                "attributes": attributes,
                "indices": self._accessor(indices.ravel(), _INDICES),
            }
        return self._shapes[surface]

    def _animate(self, node: int, path: str, interpolation: str, keys: dict[float, Floats]) -> None:
        times = sorted(keys)
        sampler = {
            "input": self._accessor(np.array(times, "<f4")),
            "output": self._accessor(np.array([keys[time] for time in times], "<f4")),
            "interpolation": interpolation,
        }
        target = {"node": node, "path": path}
        self.add("channels", {"sampler": self.add("samplers", sampler), "target": target})

    def _accessor(self, values: Array, target: int | None = None) -> int:
        view = {"buffer": 0, "byteOffset": len(self._buffer), "byteLength": values.nbytes}
        self._buffer += values.tobytes() + bytes(-values.nbytes % 4)
        rows = values.reshape(len(values), -1)
        accessor = {
            "bufferView": self.add("bufferViews", view | ({"target": target} if target else {})),
            "componentType": _COMPONENTS[values.dtype.str],
            "count": len(values),
            "type": "VEC3" if values.ndim == 2 else "SCALAR",
            "min": rows.min(axis=0).tolist(),
            "max": rows.max(axis=0).tolist(),
        }
        return self.add("accessors", accessor)

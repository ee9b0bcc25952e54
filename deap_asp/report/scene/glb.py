"""A plan as a glTF 2.0 animation, in one binary file."""

import json
import struct
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from ...kernels.arrays import Array, Floats
from ..steps.sentences import instruction_of
from ..wording import printable
from .bench import bench_under
from .colours import BENCH, HELD, own_colours
from .stage import Body, diagonal, extremes
from .storyboard import Storyboard
from .surfaces import Surface
from .timeline import Placing, Timeline

_METRES = 0.001
_VERTICES, _INDICES = 34962, 34963
_COMPONENTS = {"<f4": 5126, "<u2": 5123, "<u4": 5125}


def glb_bytes(board: Storyboard, name: str) -> bytes:
    """A node for each part, named by its id, in the assembly's own axes.

    Their parent stands the product upright. A part is out of sight while its scale is zero. At a
    bench the parent turns with the work, a blue twin stands in for a part while that is held, and
    the animation's ``extras`` have each instruction with its time.
    """
    stage, document, timeline = board.stage, _Document(), Timeline(board)
    colours, children = own_colours(stage), []
    for label, body in stage.bodies.items():
        track = timeline.tracks[label]
        times = sorted({*track.shown, *track.held})
        shown = {time: _at(time, track.shown) and not _at(time, track.held) for time in times}
        children.append(document.add_part(label, body, colours[body.index], shown, track.offsets))
        if any(track.held.values()):
            children.append(document.add_part(f"{label} (held)", body, np.array(HELD), track.held))
    placings = timeline.placings
    still = placings[max(placings)] if placings else Placing(stage.upright, np.zeros(3))
    roots = [document.add_work(name, children, still, placings)]
    animation: dict[str, Any] = {"name": "Disassembly" if board.reverse else "Assembly"}
    if placings:
        roots.append(document.add_bench(diagonal(extremes(stage.bodies.values()))))
        steps = [
            {"time": time, "text": printable(instruction_of(shot.entry, board.outline).text)}
            for shot, time in timeline.starts.items()
        ]
        animation["extras"] = {"steps": steps}
    document.add("scenes", {"name": name, "nodes": roots})
    return document.finished(animation)


def _at(time: float, keys: Mapping[float, bool]) -> bool:
    return keys[max(key for key in keys if key <= time)]


class _Document:
    """A glTF document that is being written: its lists of entries, and its one buffer."""

    def __init__(self) -> None:
        self._lists: dict[str, list[Any]] = defaultdict(list)
        self._buffer = bytearray()
        self._shapes: dict[Surface, dict[str, Any]] = {}
        self._meshes: dict[Any, int] = {}

    def add(self, kind: str, entry: dict[str, Any]) -> int:
        """Add an entry to the list of its kind, and return its index."""
        self._lists[kind].append(entry)
        return len(self._lists[kind]) - 1

    def add_part(
        self,
        name: str,
        body: Body,
        colour: Floats,
        shown: Mapping[float, bool],
        offsets: Mapping[float, Floats] | None = None,
    ) -> int:
        """Add a node that is in sight, and away from its place, as the keys say."""
        turn = body.part.placement[:3, :3]
        centre = (turn @ body.surface.origin + body.part.placement[:3, 3]) * _METRES
        scale = np.array([np.sign(np.linalg.det(turn)), 1, 1])  # A mirrored part has no rotation.
        node = {
            "name": name,
            "mesh": self._mesh(body, colour),
            "translation": centre.tolist(),
            "rotation": Rotation.from_matrix(turn * scale).as_quat().tolist(),
            # A twin, which never moves, is out of sight in a still of the product.
            "scale": (scale * bool(offsets)).tolist(),
        }
        index = self.add("nodes", node)
        if offsets:
            places = {time: centre + offset * _METRES for time, offset in offsets.items()}
            self._animate(index, "translation", "LINEAR", places)
        self._animate(index, "scale", "STEP", {time: scale * x for time, x in shown.items()})
        return index

    def add_work(
        self, name: str, children: list[int], still: Placing, placings: Mapping[float, Placing]
    ) -> int:
        """Add the parts' parent, which lies as ``still`` says until the animation plays."""
        rotation = Rotation.from_matrix(still.upright).as_quat()
        node = {"name": name, "rotation": rotation.tolist(), "children": children}
        if not placings:
            return self.add("nodes", node)
        index = self.add("nodes", node | {"translation": (still.shift * _METRES).tolist()})
        rotations = {}
        for time, placing in sorted(placings.items()):
            # Of a rotation's two quaternions, the one nearer to the last takes the short way.
            quaternion = Rotation.from_matrix(placing.upright).as_quat()
            rotations[time] = rotation = quaternion * (np.sign(quaternion @ rotation) or 1)
        self._animate(index, "rotation", "LINEAR", rotations)
        shifts = {time: placing.shift * _METRES for time, placing in placings.items()}
        self._animate(index, "translation", "LINEAR", shifts)
        return index

    def add_bench(self, size: float) -> int:
        """Add a bench with its top at height zero, for work of this diagonal."""
        bench = bench_under(np.array([[-size, 0, -size], [size, 0, size]]) / 2, 0, -1)
        mesh, centre = self._mesh(bench, np.array(BENCH)), bench.centre * _METRES
        return self.add("nodes", {"name": "bench", "mesh": mesh, "translation": centre.tolist()})

    def finished(self, animation: dict[str, Any]) -> bytes:
        """The file, with all that was animated as this one animation."""
        keys = {kind: self._lists.pop(kind) for kind in ("samplers", "channels")}
        self.add("animations", animation | keys)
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
            "type": f"VEC{values.shape[1]}" if values.ndim == 2 else "SCALAR",
            "min": rows.min(axis=0).tolist(),
            "max": rows.max(axis=0).tolist(),
        }
        return self.add("accessors", accessor)

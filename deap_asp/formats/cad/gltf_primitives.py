"""The triangles in a glTF file's buffers."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...kernels.arrays import Array
from ...model import InputError
from ...model.assembly import Mesh
from ...model.extras import require_extra
from .limits import limit_triangles
from .meshes import checked

Entry = dict[str, Any]

DRACO = "KHR_draco_mesh_compression"
_TRIANGLES, _STRIP, _FAN = 4, 5, 6
_NUMBERS = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4, "MAT4": 16}


def surfaces_of(mesh: Entry) -> list[Entry]:
    """A mesh's primitives, but for lines, points and those that have no positions."""
    return [
        each
        for each in mesh.get("primitives", [])
        if each.get("mode", _TRIANGLES) >= _TRIANGLES and "POSITION" in each.get("attributes", {})
    ]


def triangle_count(header: Entry, primitive: Entry) -> int:
    """How many triangles a primitive says it has."""
    accessor = primitive.get("indices", primitive["attributes"]["POSITION"])
    count = header["accessors"][accessor]["count"]
    return count // 3 if primitive.get("mode", _TRIANGLES) == _TRIANGLES else max(0, count - 2)


class Buffers:
    """A file's binary data, from which accessors and primitives are decoded."""

    def __init__(self, header: Entry, contents: list[bytes]) -> None:
        self._header, self._contents = header, contents
        self._decoded: dict[int, Array] = {}

    def rows(self, accessor: int) -> Array:
        """An accessor's values, with a row for each element."""
        if accessor not in self._decoded:
            self._decoded[accessor] = self._decode(self._header["accessors"][accessor])
        return self._decoded[accessor]

    def mesh(self, primitive: Entry, weights: Sequence[float]) -> Mesh:
        """A primitive's triangles, with its morph targets at these weights."""
        positions = self._header["accessors"][primitive["attributes"]["POSITION"]]
        packed = primitive.get("extensions", {}).get(DRACO)
        has_data = "bufferView" in positions or "sparse" in positions
        if packed and not (has_data and self._has_fallback()):
            vertices, triangles = self._unpacked(packed)
            vertices = _normalised(vertices, positions)
        elif has_data:
            vertices = self.rows(primitive["attributes"]["POSITION"])
            has_indices = "indices" in primitive
            corners = self.rows(primitive["indices"]) if has_indices else np.arange(len(vertices))
            triangles = _triangles(corners.ravel(), primitive.get("mode", _TRIANGLES))
        else:
            raise InputError("the file is damaged: a mesh has no coordinates")
        # Many primitives may each take a few of the same positions.
        used, triangles = np.unique(triangles, return_inverse=True)
        if used.size and not 0 <= used[0] <= used[-1] < len(vertices):
            raise InputError("the file is damaged: a triangle names a vertex that is not there")
        vertices = vertices[used].astype(np.float64)
        for weight, target in zip(weights, primitive.get("targets", []), strict=False):
            if weight and "POSITION" in target:
                vertices += weight * self.rows(target["POSITION"])[used]
        return checked(vertices, triangles)

    def _has_fallback(self) -> bool:
        return DRACO not in self._header.get("extensionsRequired", [])

    def _unpacked(self, packed: Entry) -> tuple[Array, Array]:
        require_extra(None, "reading Draco meshes", "DracoPy")
        import DracoPy

        mesh = DracoPy.decode(bytes(self._view(packed["bufferView"])))
        return np.asarray(mesh.points), np.asarray(mesh.faces)

    def _decode(self, accessor: Entry) -> Array:
        count, width = accessor["count"], _WIDTHS[accessor["type"]]
        kind = accessor["componentType"]
        if "bufferView" in accessor:
            rows = self._numbers(accessor, kind, count, width)
        else:
            limit_triangles(count // 3)
            rows = np.zeros((count, width), _NUMBERS[kind])
        if sparse := accessor.get("sparse"):
            places, changes, rows = sparse["indices"], sparse["count"], rows.copy()
            changed = self._numbers(places, places["componentType"], changes, 1).ravel()
            rows[changed] = self._numbers(sparse["values"], kind, changes, width)
        return _normalised(rows, accessor)

    def _numbers(self, entry: Entry, kind: int, count: int, width: int) -> Array:
        number, index = np.dtype(_NUMBERS[kind]), entry["bufferView"]
        stride = self._header["bufferViews"][index].get("byteStride") or number.itemsize * width
        view, start = self._view(index), entry.get("byteOffset", 0)
        if min(stride, start) < 0 or start + (count - 1) * stride + number.itemsize * width > len(
            view
        ):
            raise InputError("the file is damaged: a mesh's data runs past the end of its buffer")
        return np.ndarray((count, width), number, view, start, (stride, number.itemsize))

    def _view(self, index: int) -> memoryview:
        view = self._header["bufferViews"][index]
        start = view.get("byteOffset", 0)
        return memoryview(self._contents[view["buffer"]])[start : start + view["byteLength"]]


def _normalised(rows: Array, accessor: Entry) -> Array:
    """Whole numbers that stand for fractions, as those fractions."""
    if not accessor.get("normalized") or rows.dtype.kind == "f":
        return rows
    return np.maximum(rows / np.iinfo(_NUMBERS[accessor["componentType"]]).max, -1)


def _triangles(corners: Array, mode: int) -> Array:
    if mode == _TRIANGLES:
        return corners[: len(corners) // 3 * 3].reshape(-1, 3)
    k = np.arange(max(0, len(corners) - 2))
    steps = (k, k + 1 + k % 2, k + 2 - k % 2) if mode == _STRIP else (k + 1, k + 2, 0 * k)
    return corners[np.stack(steps, axis=1)]

"""From a mesh as drawn to a solid that kernels can measure."""

from dataclasses import dataclass

import numpy as np

from ...kernels.arrays import Array, Floats
from ...kernels.geometry.tree import Solid, build_tree
from ...model.assembly import Mesh
from ...model.components import components
from .axes import OwnAxes, dots, own_axes


@dataclass(eq=False)
class Shape:
    """A mesh that faces outwards, in the frame of its own axes, where its boxes are tight."""

    corners: Array  # k × 3 × 3, float32.
    frame: Floats  # 4 × 4, from this frame to the mesh's.
    extents: Floats
    axes: OwnAxes  # In the mesh's frame.
    closed: bool

    @classmethod
    def of(cls, mesh: Mesh) -> "Shape":
        vertices = mesh.vertices - mesh.vertices.mean(axis=0)
        triangles, closed = _facing_outwards(vertices, mesh.triangles)
        axes = own_axes(vertices[triangles])
        frame = np.eye(4)
        frame[:3, :3] = axes.frame.T
        local = dots(mesh.vertices, axes.frame)
        low, high = local.min(axis=0), local.max(axis=0)
        frame[:3, 3] = frame[:3, :3] @ (low + high) / 2
        corners = (local - (low + high) / 2).astype(np.float32)[triangles]
        return cls(corners, frame, high - low, axes, closed)

    @property
    def head(self) -> int:
        """Along the first axis, the sign of the end that is clearly the wider, or else 0."""
        points = self.corners.reshape(-1, 3)
        radii, end = np.hypot(points[:, 1], points[:, 2]), 0.3 * self.extents[0]
        low, high = (radii[sign * points[:, 0] >= end].max(initial=0) for sign in (-1, 1))
        return int(high > 1.2 * low) - int(low > 1.2 * high)

    def solid(self) -> Solid:
        """The triangles in a tree."""
        a, b, c = self.corners.transpose(1, 0, 2)
        bounds = np.hstack([np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)])
        order = np.arange(len(bounds), dtype=np.int32)
        boxes = np.empty((2 * len(order), 6), np.float32)
        links = np.empty((2 * len(order), 2), np.int32)
        nodes = build_tree(bounds, order, boxes, links)
        corners = self.corners[order].reshape(-1, 9)
        return Solid(corners, boxes[:nodes].copy(), links[:nodes].copy(), self.closed)


def _facing_outwards(vertices: Floats, triangles: Array) -> tuple[Array, bool]:
    """The triangles, wound alike and outwards, and whether they enclose a volume."""
    if not (closed := _is_closed(triangles)):
        rewound = _wound_alike(triangles)
        closed = _is_closed(rewound)
        triangles = rewound if closed else triangles
    a, b, c = vertices[triangles].transpose(1, 0, 2)
    volumes = np.einsum("ij,ij->i", a, np.cross(b, c))
    if volumes.sum() < 0:
        triangles, volumes = triangles[:, ::-1], -volumes
    if not closed:
        return triangles, closed

    # A shell that faces inwards is a cavity if it lies in another, and otherwise a mistake.
    shells = components(*_edges(triangles), len(vertices))
    shell_of = shells[triangles[:, 0]]
    by_shell = np.bincount(shell_of, volumes)
    if (by_shell < 0).any():
        outer = vertices[np.isin(shells, np.flatnonzero(by_shell > 0))]
        is_beyond = ((vertices < outer.min(axis=0)) | (vertices > outer.max(axis=0))).any(axis=1)
        is_wrong = (by_shell[shell_of] < 0) & np.isin(shell_of, shells[is_beyond])
        triangles = np.where(is_wrong[:, None], triangles[:, ::-1], triangles)
    return triangles, closed


def _edges(triangles: Array) -> tuple[Array, Array]:
    wide = triangles.astype(np.int64)
    return wide.ravel(), wide[:, [1, 2, 0]].ravel()


def _is_closed(triangles: Array) -> bool:
    """Whether every edge is run as often one way as the other."""
    tails, heads = _edges(triangles)
    return np.array_equal(np.sort(tails << 32 | heads), np.sort(heads << 32 | tails))


def _wound_alike(triangles: Array) -> Array:
    """Each triangle is two nodes, one for each winding; a shared edge joins those that agree."""
    (tails, heads), count = _edges(triangles), len(triangles)
    keys = np.minimum(tails, heads) << 32 | np.maximum(tails, heads)
    order = np.argsort(keys, kind="stable")
    is_shared = keys[order[1:]] == keys[order[:-1]]
    one, other = order[1:][is_shared], order[:-1][is_shared]
    first, second = one // 3, other // 3 + count * (tails[one] == tails[other])
    both = np.append(first, first + count), np.append(second, (second + count) % (2 * count))
    sides = components(*both, 2 * count)
    return np.where((sides[:count] > sides[count:])[:, None], triangles[:, ::-1], triangles)

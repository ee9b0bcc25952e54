"""From a mesh as drawn to a solid that kernels can measure."""

from dataclasses import dataclass

import numpy as np

from ...kernels.arrays import Array, Floats
from ...kernels.geometry.tree import Solid, solid_of
from ...model.assembly import Mesh
from ..surfaces import surface_of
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
        triangles, closed = surface_of(mesh)
        axes = own_axes(vertices[triangles])
        frame = np.eye(4)
        frame[:3, :3] = axes.frame.T
        local = dots(mesh.vertices, axes.frame)
        low, high = local.min(axis=0), local.max(axis=0)
        frame[:3, 3] = frame[:3, :3] @ (low + high) / 2
        corners = (local - (low + high) / 2).astype(np.float32)[triangles]
        return cls(corners, frame, high - low, axes, closed)

    def solid(self) -> Solid:
        """The triangles in a tree."""
        return solid_of(self.corners, self.closed)

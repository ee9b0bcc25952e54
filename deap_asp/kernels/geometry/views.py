"""A solid as seen along a move, which is the z axis of the view."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats
from ..jit import helper, kernel
from .tree import Solid, clear, widen
from .vectors import cross, dot, minus, point_at, turned

LEADING, TRAILING = 1, 2
# A face that leans less than this from the move only slides.
_SLIDING = 2e-4


class View(NamedTuple):
    """The turned triangles that face along the move or against it, and the tree's boxes of each."""

    corners: Array
    sides: Array  # `LEADING`, `TRAILING`, both in an open mesh, or 0.
    leading: Array
    trailing: Array


@kernel
def fill_view(solid: Solid, rotation: Floats, view: View) -> None:
    """Turn the triangles, and fit the solid's tree around them again."""
    corners, sides, leading, trailing = view
    for node in range(len(solid.links) - 1, -1, -1):
        clear(leading, node)
        clear(trailing, node)
        first, count = solid.links[node, 0], solid.links[node, 1]
        if count == 0:
            for child in range(first, first + 2):
                widen(leading, node, leading, child)
                widen(trailing, node, trailing, child)
        for triangle in range(first, first + count):
            side = sides[triangle] = _side(solid, triangle, rotation)
            for column in range(0, 9 if side else 0, 3):
                p = turned(rotation, point_at(solid.corners, triangle, column))
                for axis in range(3):
                    corners[triangle, column + axis] = p[axis]
            if side & LEADING:
                _enclose(leading, node, corners, triangle)
            if side & TRAILING:
                _enclose(trailing, node, corners, triangle)


@helper
def _side(solid: Solid, triangle: int, rotation: Floats) -> int:
    a = point_at(solid.corners, triangle, 0)
    b, c = point_at(solid.corners, triangle, 3), point_at(solid.corners, triangle, 6)
    normal = cross(minus(b, a), minus(c, a))
    lean = dot(normal, point_at(rotation, 2, 0))
    if lean * lean <= _SLIDING**2 * dot(normal, normal):
        return 0
    if not solid.closed:
        return LEADING | TRAILING
    return LEADING if lean > 0 else TRAILING


@helper
def _enclose(boxes: Array, node: int, corners: Array, triangle: int) -> None:
    for k in range(3):
        a, b, c = corners[triangle, k], corners[triangle, k + 3], corners[triangle, k + 6]
        boxes[node, k] = min(boxes[node, k], a, b, c)
        boxes[node, k + 3] = max(boxes[node, k + 3], a, b, c)


def view_of(solid: Solid, rotation: Floats) -> View:
    """The view whose axes are the rows of ``rotation``."""
    corners, sides = np.empty_like(solid.corners), np.empty(len(solid.corners), np.uint8)
    view = View(corners, sides, np.empty_like(solid.boxes), np.empty_like(solid.boxes))
    fill_view(solid, rotation, view)
    return view

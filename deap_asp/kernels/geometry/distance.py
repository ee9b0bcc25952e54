"""How far a point is from a solid's surface."""

import numpy as np

from ..arrays import Array
from ..jit import helper, kernel
from .tree import Solid
from .vectors import Point, along, cross, dot, minus, point_at


@kernel
def distance_to(solid: Solid, p: Point, least: float, most: float, stack: Array) -> float:
    """The distance, capped at ``most``. Any value up to ``least`` is returned as soon as found.

    The last place of ``stack`` remembers the nearest triangle, which the next call tries first.
    """
    corners, boxes, links = solid.corners, solid.boxes, solid.links
    best, enough = most * most, least * least
    if 0 <= stack[-1] < len(corners):
        best = min(best, _to_triangle(corners, stack[-1], p))
    stack[0], size = 0, 1
    while size and best > enough:
        size -= 1
        node = stack[size]
        if to_box(boxes, node, p) >= best:
            continue
        first, count = links[node, 0], links[node, 1]
        for triangle in range(first, first + count):
            squared = _to_triangle(corners, triangle, p)
            if squared < best:
                best, stack[-1] = squared, triangle
        if count == 0:
            nearer = to_box(boxes, first + 1, p) < to_box(boxes, first, p)
            stack[size], stack[size + 1] = first + 1 - nearer, first + nearer
            size += 2
    return most if best >= most * most else np.sqrt(best)


@helper
def to_box(boxes: Array, node: int, p: Point) -> float:
    """The squared distance to a node's box."""
    x = max(boxes[node, 0] - p[0], p[0] - boxes[node, 3], 0.0)
    y = max(boxes[node, 1] - p[1], p[1] - boxes[node, 4], 0.0)
    z = max(boxes[node, 2] - p[2], p[2] - boxes[node, 5], 0.0)
    return x * x + y * y + z * z


@helper
def _to_triangle(corners: Array, triangle: int, p: Point) -> float:
    a, b = point_at(corners, triangle, 0), point_at(corners, triangle, 3)
    c = point_at(corners, triangle, 6)
    ab, bc, ca = minus(b, a), minus(c, b), minus(a, c)
    ap, bp, cp = minus(p, a), minus(p, b), minus(p, c)
    normal = cross(ab, bc)
    inward = dot(cross(ab, ap), normal), dot(cross(bc, bp), normal), dot(cross(ca, cp), normal)
    if min(inward) > 0:
        return dot(ap, normal) ** 2 / dot(normal, normal)
    return min(_to_edge(ab, ap), _to_edge(bc, bp), _to_edge(ca, cp))


@helper
def _to_edge(edge: Point, offset: Point) -> float:
    share = min(max(dot(edge, offset) / (dot(edge, edge) + 1e-300), 0.0), 1.0)
    rest = along(offset, edge, -share)
    return dot(rest, rest)

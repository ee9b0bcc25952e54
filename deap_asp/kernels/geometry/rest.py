"""How two solids lie at rest: the gap between them, or how deep they overlap."""

import numpy as np

from ..arrays import Array, Floats
from ..jit import allocating_kernel, helper, kernel
from .distance import distance_to, to_box
from .lines import MAX_CROSSINGS, find_stretches, is_inside
from .tree import MAX_LEVELS, Solid
from .vectors import Point, along, cross, dot, minus, placed, point_at

# How many points are spread by area, and as many again by triangle.
_SAMPLES = 400
_CLIMBS = 48
#: Steps of a sequence that fills a square evenly.
STEP_U, STEP_V = 0.7548776662466927, 0.5698402909980532
# Skew unit vectors, which miss the edges of drawn shapes.
_SKEW = ((0.9636, 0.2183, 0.1543), (-0.1871, 0.9541, 0.2339), (0.1277, -0.2621, 0.9566))


@allocating_kernel
def deepest_point(own: Solid, other: Solid, pose: Floats, reach: float, touch: float) -> float:
    """The greatest depth of ``own``'s surface in ``other``, or minus the gap, down to ``-reach``.

    ``pose`` takes the first's frame to the second's. Points are sampled, so the depth can fall
    short, but every corner is tried before the two are said to be more than ``touch`` apart.
    """
    stack, found = np.full(MAX_LEVELS + 2, -1, np.int32), np.empty((MAX_CROSSINGS, 2))
    near, areas = np.empty(len(own.corners), np.int32), np.empty(len(own.corners))
    count = list_near(own, other, pose, reach, near, areas, stack)
    total = 1e-300
    for index in range(count):
        total += areas[index]

    best, best_triangle, best_u, best_v = -reach, -1, 0.0, 0.0
    due, u, v = 0.5, 0.5, 0.5
    for index in range(count):
        due += _SAMPLES * (1 / count + areas[index] / total)
        while due >= 1:
            due, u, v = due - 1, (u + STEP_U) % 1, (v + STEP_V) % 1
            s, t = (u, v) if u + v <= 1 else (1 - u, 1 - v)
            p = placed(pose, _on_triangle(own.corners, near[index], s, t))
            depth = _depth_beyond(other, p, best, found, stack)
            if depth > best:
                best, best_triangle, best_u, best_v = depth, near[index], s, t

    for index in range(3 * count):
        if best >= -touch:
            break
        triangle, corner = near[index // 3], index % 3
        p = placed(pose, point_at(own.corners, triangle, 3 * corner))
        gap = distance_to(other, p, 0.0, touch, stack)
        if gap < touch:
            best, best_triangle = -gap, triangle
            best_u, best_v = 1.0 * (corner == 1), 1.0 * (corner == 2)

    for climb in range(_CLIMBS if best_triangle >= 0 else 0):
        u, v, spread = (u + STEP_U) % 1, (v + STEP_V) % 1, 0.93**climb
        s = min(max(best_u + spread * (2 * u - 1), 0.0), 1.0)
        t = min(max(best_v + spread * (2 * v - 1), 0.0), 1.0 - s)
        p = placed(pose, _on_triangle(own.corners, best_triangle, s, t))
        depth = _depth_beyond(other, p, best, found, stack)
        if depth > best:
            best, best_u, best_v = depth, s, t
    return best


@helper
def list_near(
    own: Solid, other: Solid, pose: Floats, reach: float, near: Array, areas: Floats, stack: Array
) -> int:
    """List the triangles in leaves that come within reach of the other's box, and their areas."""
    stack[0], size, count = 0, 1, 0
    while size:
        size -= 1
        node = stack[size]
        low = point_at(own.boxes, node, 0)
        span = minus(point_at(own.boxes, node, 3), low)
        centre, apart = placed(pose, along(low, span, 0.5)), False
        for axis in range(3):
            x, y, z = point_at(pose, axis, 0)
            half = reach + dot((abs(x), abs(y), abs(z)), span) / 2
            apart |= centre[axis] + half < other.boxes[0, axis]
            apart |= centre[axis] - half > other.boxes[0, axis + 3]
        if apart:
            continue
        first, triangles = own.links[node, 0], own.links[node, 1]
        if triangles == 0:
            stack[size], stack[size + 1] = first, first + 1
            size += 2
        for triangle in range(first, first + triangles):
            a = point_at(own.corners, triangle, 0)
            b, c = point_at(own.corners, triangle, 3), point_at(own.corners, triangle, 6)
            normal = cross(minus(b, a), minus(c, a))
            near[count], areas[count] = triangle, np.sqrt(dot(normal, normal))
            count += 1
    return count


@helper
def _on_triangle(corners: Array, triangle: int, u: float, v: float) -> Point:
    a = point_at(corners, triangle, 0)
    b, c = point_at(corners, triangle, 3), point_at(corners, triangle, 6)
    return along(along(a, minus(b, a), u), minus(c, a), v)


@kernel
def _depth_beyond(solid: Solid, p: Point, best: float, found: Floats, stack: Array) -> float:
    """A point's depth, negative outside, if that is more than ``best``; else ``best`` at most."""
    inside = to_box(solid.boxes, 0, p) == 0
    # Lines must agree, since an overlap that is not there would excuse a collision.
    for line in range(2 if solid.closed else 3):
        if inside:
            count = find_stretches(solid, p, _SKEW[line], 0.0, found, stack)
            inside = is_inside(found, count, 0.0)
    if inside:
        return distance_to(solid, p, max(best, 0.0), np.inf, stack)
    return -distance_to(solid, p, 0.0, -best, stack) if best < 0 else best

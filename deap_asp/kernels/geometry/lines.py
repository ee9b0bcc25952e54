"""Where a line runs inside a solid."""

import numpy as np

from ..arrays import Array, Floats
from ..jit import allocating_kernel, helper, kernel
from .tree import MAX_LEVELS, Solid
from .vectors import Point, cross, dot, minus, point_at

#: Room for a line's crossings. Any beyond are still met by the lines that aim at them.
MAX_CROSSINGS = 2048


@kernel
def find_stretches(
    solid: Solid, origin: Point, way: Point, skin: float, found: Floats, stack: Array
) -> int:
    """Fill rows of ``found`` with the start and end of each stretch inside, in order; count them.

    A crossing that no other balances, as in an open mesh, has a ``skin`` on its inner side.
    """
    crossings = _cross_surface(solid, origin, way, found, stack)
    count = first = 0
    while first < crossings:
        last, winding = first, found[first, 1]
        while winding > 0 and last + 1 < crossings:
            last += 1
            winding += found[last, 1]
        start, end = found[first, 0], found[last, 0]
        if winding != 0:
            behind = start + found[first, 1] * skin
            start, end, last = min(start, behind), max(start, behind), first
        found[count, 0], found[count, 1] = start, end
        count, first = count + 1, last + 1
    return count


@allocating_kernel
def crossings_either_side(solid: Solid, origins: Floats, ways: Floats, apart: float) -> Array:
    """For each line, how many faces it crosses ahead of its origin, and how many behind it.

    Faces that are not ``apart`` count as one, and those at the origin do not count.
    """
    found, stack = np.empty((MAX_CROSSINGS, 2)), np.empty(MAX_LEVELS + 2, np.int32)
    counts = np.empty((len(origins), 2), np.int64)
    for line in range(len(origins)):
        origin, way = point_at(origins, line, 0), point_at(ways, line, 0)
        ahead, behind, last = 0, 0, -np.inf
        for row in range(_cross_surface(solid, origin, way, found, stack)):
            if found[row, 0] - last > apart:
                ahead, behind = ahead + (found[row, 0] > apart), behind + (found[row, 0] < -apart)
            last = found[row, 0]
        counts[line, 0], counts[line, 1] = ahead, behind
    return counts


@helper
def is_inside(stretches: Floats, count: int, distance: float) -> bool:
    """Whether a place on the line lies in one of the stretches found."""
    for row in range(count):  # noqa: SIM110 - Numba has no generator expressions.
        if stretches[row, 0] < distance < stretches[row, 1]:
            return True
    return False


@helper
def _cross_surface(solid: Solid, origin: Point, way: Point, found: Floats, stack: Array) -> int:
    """Sorted rows of a distance along the line, and 1 for going in or -1 for coming out."""
    corners, boxes, links = solid.corners, solid.boxes, solid.links
    slopes = 1 / (way[0] + 1e-30), 1 / (way[1] + 1e-30), 1 / (way[2] + 1e-30)
    stack[0], size, count = 0, 1, 0
    while size:
        size -= 1
        node = stack[size]
        if not _meets_box(boxes, node, origin, slopes):
            continue
        first, triangles = links[node, 0], links[node, 1]
        if triangles == 0:
            stack[size], stack[size + 1] = first, first + 1
            size += 2
        for triangle in range(first, first + triangles):
            distance, side = meet_triangle(corners, triangle, origin, way)
            if side and count < len(found):
                place = count
                while place and found[place - 1, 0] > distance:
                    found[place, 0], found[place, 1] = found[place - 1, 0], found[place - 1, 1]
                    place -= 1
                found[place, 0], found[place, 1] = distance, side
                count += 1
    return count


@helper
def _meets_box(boxes: Array, node: int, origin: Point, slopes: Point) -> bool:
    low, high = minus(point_at(boxes, node, 0), origin), minus(point_at(boxes, node, 3), origin)
    x0, y0, z0 = low[0] * slopes[0], low[1] * slopes[1], low[2] * slopes[2]
    x1, y1, z1 = high[0] * slopes[0], high[1] * slopes[1], high[2] * slopes[2]
    return max(min(x0, x1), min(y0, y1), min(z0, z1)) <= min(max(x0, x1), max(y0, y1), max(z0, z1))


@helper
def meet_triangle(corners: Array, triangle: int, origin: Point, way: Point) -> tuple[float, float]:
    """How far along a line the triangle is, and 1 if the line goes in there, -1 if out, or 0."""
    a = minus(point_at(corners, triangle, 0), origin)
    b = minus(point_at(corners, triangle, 3), origin)
    c = minus(point_at(corners, triangle, 6), origin)
    u, v, w = dot(way, cross(b, c)), dot(way, cross(c, a)), dot(way, cross(a, b))
    # Neighbours get exactly opposite values for their edge, so no line slips between them.
    if (min(u, v, w) < 0 and max(u, v, w) > 0) or u + v + w == 0:
        return 0.0, 0.0
    distance = (u * dot(a, way) + v * dot(b, way) + w * dot(c, way)) / (u + v + w)
    return distance, 1.0 if u + v + w < 0 else -1.0

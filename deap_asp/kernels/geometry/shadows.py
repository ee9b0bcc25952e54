"""Where two triangles cover each other, seen along z."""

from ..arrays import Array, Floats
from ..jit import helper
from .vectors import Point, along, minus, point_at


@helper
def is_missed(
    own: Array, one: int, others: Array, other: int, shift: Point, behind: float, length: float
) -> bool:
    """Whether the other triangle's box is beside this one's, ``behind`` it, or out of its reach."""
    is_apart = False
    for k in range(3):
        a, b, c = own[one, k], own[one, k + 3], own[one, k + 6]
        p, q, r = others[other, k], others[other, k + 3], others[other, k + 6]
        is_apart |= min(a, b, c) - max(p, q, r) > shift[k] + (behind if k == 2 else 0.0)
        is_apart |= max(a, b, c) - min(p, q, r) < shift[k] - (length if k == 2 else 0.0)
    return is_apart


@helper
def clip(own: Array, one: int, others: Array, other: int, shift: Point, polygon: Floats) -> int:
    """Put the corners of what both cover in ``polygon``, and count them. The other is shifted.

    ``polygon`` has 32 rows, of which the second half is scratch.
    """
    a = along(point_at(others, other, 0), shift, 1.0)
    b = along(point_at(others, other, 3), shift, 1.0)
    c = along(point_at(others, other, 6), shift, 1.0)
    ab, ac = minus(b, a), minus(c, a)
    if ab[0] * ac[1] < ab[1] * ac[0]:
        b, c = c, b
    for corner in range(3):
        polygon[16 + corner, 0] = own[one, 3 * corner]
        polygon[16 + corner, 1] = own[one, 3 * corner + 1]
    count = _keep_left(polygon, 16, 0, 3, a, b)
    count = _keep_left(polygon, 0, 16, count, b, c)
    return _keep_left(polygon, 16, 0, count, c, a)


@helper
def _keep_left(polygon: Floats, source: int, target: int, count: int, a: Point, b: Point) -> int:
    if count == 0:
        return 0
    dx, dy, kept = b[0] - a[0], b[1] - a[1], 0
    x0, y0 = polygon[source + count - 1, 0], polygon[source + count - 1, 1]
    side0 = dx * (y0 - a[1]) - dy * (x0 - a[0])
    for index in range(source, source + count):
        x1, y1 = polygon[index, 0], polygon[index, 1]
        side1 = dx * (y1 - a[1]) - dy * (x1 - a[0])
        if (side0 > 0) != (side1 > 0):
            share = side0 / (side0 - side1)
            polygon[target + kept, 0] = x0 + share * (x1 - x0)
            polygon[target + kept, 1] = y0 + share * (y1 - y0)
            kept += 1
        if side1 > 0:
            polygon[target + kept, 0], polygon[target + kept, 1] = x1, y1
            kept += 1
        x0, y0, side0 = x1, y1, side1
    return kept


@helper
def centre_and_width(polygon: Floats, count: int) -> Point:
    """A point well inside a convex polygon, and roughly its least width."""
    x = y = weights = area = length = 0.0
    for index in range(count):
        weight = 1 + 0.0731 * index  # Uneven, to stay off the lines of symmetry.
        x, y = x + weight * polygon[index, 0], y + weight * polygon[index, 1]
        weights += weight
    x, y = x / weights, y / weights
    for index in range(count):
        before = index - 1 if index else count - 1
        x0, y0 = polygon[before, 0] - x, polygon[before, 1] - y
        x1, y1 = polygon[index, 0] - x, polygon[index, 1] - y
        area += x0 * y1 - x1 * y0
        length += abs(x1 - x0) + abs(y1 - y0)
    return x, y, 2 * abs(area) / (length + 1e-300)

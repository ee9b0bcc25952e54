"""A depth buffer. A point is (column, row, height towards the eye), all in pixels."""

import math
from typing import NamedTuple

from ..arrays import Array, unsigned
from ..jit import helper, kernel

FAR = -1e9
NOBODY = -1
# Of two surfaces in one plane the first drawn wins, in place of a speckle of both.
_TIE = 0.02


class Pixels(NamedTuple):
    """A depth buffer. Each pixel has its nearest surface's height, part, and normal times 127."""

    heights: Array
    owners: Array
    normals: Array


@kernel
def draw_triangles(
    pixels: Pixels, points: Array, normals: Array, triangles: Array, owner: int
) -> None:
    """Draw one part. With no rows in ``normals``, only heights and owners are kept."""
    rows, columns = pixels.heights.shape
    for index in range(len(triangles)):
        a, b, c = _from_the_top(points, triangles, index)
        first = math.ceil(max(0.0, points[a, 1] - 0.5))
        last = math.ceil(min(float(rows), points[c, 1] - 0.5))
        if first >= last:
            continue
        x, y = points[a, 0], points[a, 1]
        bx, by, cx, cy = points[b, 0] - x, points[b, 1] - y, points[c, 0] - x, points[c, 1] - y
        area = bx * cy - cx * by
        if abs(area) < 1e-9:
            continue
        for row in range(first, last):
            down = row + 0.5 - y
            long = cx * down / cy
            short = bx * down / by if down < by else bx + (cx - bx) * (down - by) / (cy - by)
            left = math.ceil(max(0.0, x + min(long, short) - 0.5))
            right = math.ceil(min(float(columns), x + max(long, short) - 0.5))
            for column in range(left, right):
                across = column + 0.5 - x
                of_b, of_c = (across * cy - cx * down) / area, (bx * down - across * by) / area
                of_a = 1 - of_b - of_c
                height = of_a * points[a, 2] + of_b * points[b, 2] + of_c * points[c, 2]
                i, j = unsigned(row), unsigned(column)
                if height > pixels.heights[i, j] + _TIE:
                    pixels.heights[i, j], pixels.owners[i, j] = height, owner
                    for axis in range(3 if len(normals) else 0):
                        blend = of_a * normals[a, axis] + of_b * normals[b, axis]
                        pixels.normals[i, j, axis] = 127 * (blend + of_c * normals[c, axis])


@helper
def _from_the_top(points: Array, triangles: Array, index: int) -> tuple[int, int, int]:
    a, b = unsigned(triangles[index, 0]), unsigned(triangles[index, 1])
    c = unsigned(triangles[index, 2])
    if points[a, 1] > points[b, 1]:
        a, b = b, a
    if points[b, 1] > points[c, 1]:
        b, c = c, b
    if points[a, 1] > points[b, 1]:
        a, b = b, a
    return a, b, c

"""Points and vectors as tuples, which stay in registers."""

import numpy as np

from ..arrays import Array
from ..jit import helper

Point = tuple[float, float, float]


@helper
def point_at(rows: Array, row: int, column: int) -> Point:
    """Three neighbouring numbers of a row."""
    x, y, z = rows[row, column], rows[row, column + 1], rows[row, column + 2]
    return np.float64(x), np.float64(y), np.float64(z)


@helper
def minus(a: Point, b: Point) -> Point:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@helper
def along(origin: Point, vector: Point, distance: float) -> Point:
    x, y, z = origin
    return x + distance * vector[0], y + distance * vector[1], z + distance * vector[2]


@helper
def dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@helper
def cross(a: Point, b: Point) -> Point:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@helper
def turned(pose: Array, p: Point) -> Point:
    """A vector under the rotation in a matrix's first three columns."""
    x, y, z = point_at(pose, 0, 0), point_at(pose, 1, 0), point_at(pose, 2, 0)
    return dot(x, p), dot(y, p), dot(z, p)


@helper
def placed(pose: Array, p: Point) -> Point:
    """A point under a rigid matrix of four columns."""
    x, y, z = turned(pose, p)
    return x + pose[0, 3], y + pose[1, 3], z + pose[2, 3]

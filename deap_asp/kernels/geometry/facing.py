"""Where one solid faces another across a small gap: rays along the normals of sampled points."""

import numpy as np

from ..arrays import Array, Floats
from ..jit import helper, kernel
from .lines import meet_triangle
from .rest import STEP_U, STEP_V, list_near
from .tree import Solid
from .vectors import Point, along, cross, dot, minus, placed, point_at

#: A row of the result has a point, its normal, the normal of the face that it meets, how far ahead
#: that is (negative if the point is inside), and the area that it stands for (0 for a corner).
POINT, NORMAL, MET, GAP, AREA, COLUMNS = 0, 3, 6, 9, 10, 11
#: A triangle that is cut by a box has no more corners.
MOST_CORNERS = 10
# A corner is sampled this share of the way to its polygon's middle, to be on that face alone.
_INSET = 0.002
# A point this share of the reach under the other's surface is flush with it, and not sunk in it.
_FLUSH = 0.01


@kernel
def sample_facing(
    own: Solid,
    other: Solid,
    pose: Floats,
    reach: float,
    depth: float,
    rows: Floats,
    near: Array,
    areas: Floats,
    polygons: Floats,
    stack: Array,
) -> int:
    """Fill ``rows`` with points of ``own`` that face ``other``, in the latter's frame; count them.

    A point faces what is up to ``reach`` ahead, or what it is sunk in by up to ``depth``. As many
    are tried as there are rows: a third by area, a third by triangle, and a third at corners. The
    rest is scratch: ``near`` and ``areas`` by triangle, and two ``polygons``.
    """
    kept, total, corners, samples = 0, 0.0, 0, (len(rows) - MOST_CORNERS) // 3
    for index in range(list_near(own, other, pose, reach, near, areas, stack)):
        size = _cut_to_box(own, near[index], pose, other, reach, polygons)
        area = _area_of(polygons[0], size)
        if area > 0:
            near[kept], areas[kept] = near[index], area
            kept, total, corners = kept + 1, total + area, corners + size

    count, due, corners_due, u, v = 0, 0.5, 0.5, 0.5, 0.5
    for index in range(kept):
        share = samples * (1 / kept + areas[index] / total)
        due, corners_due = due + share, corners_due + min(samples / corners, 1.0)
        if due < 1 and corners_due < 1:
            continue
        size, polygon = _cut_to_box(own, near[index], pose, other, reach, polygons), polygons[0]
        normal = _normal_of(polygon, size)
        inner, outer = int(due), size * int(corners_due)
        due, corners_due = due % 1, corners_due % 1
        for sample in range(min(inner + outer, len(rows) - count)):
            if sample < inner:
                u, v = (u + STEP_U) % 1, (v + STEP_V) % 1
                point, area = _inside(polygon, size, u * areas[index], v), areas[index] / share
            else:
                point, area = _at_corner(polygon, size, sample - inner), 0.0
            triangle, gap = _face_ahead(other, point, normal, reach, depth, stack)
            if triangle >= 0:
                met = _unit(_doubled_area(other.corners, triangle))
                row = (*point, *normal, *met, gap, area)
                for column in range(COLUMNS):
                    rows[count, column] = row[column]
                count += 1
    return count


@kernel
def _cut_to_box(
    own: Solid, triangle: int, pose: Floats, other: Solid, reach: float, polygons: Floats
) -> int:
    """Put what is in reach of the other's box into the first polygon, and count its corners."""
    size = 3
    for corner in range(3):
        point = placed(pose, point_at(own.corners, triangle, 3 * corner))
        polygons[0, corner, 0], polygons[0, corner, 1], polygons[0, corner, 2] = point
    for face in range(6):
        old, new, axis, sign = face % 2, 1 - face % 2, face % 3, 1.0 if face < 3 else -1.0
        limit, kept = other.boxes[0, face] - sign * reach, 0
        for corner in range(size):
            after = (corner + 1) % size
            here = sign * (polygons[old, corner, axis] - limit)
            there = sign * (polygons[old, after, axis] - limit)
            for is_cut in range(2):
                if kept < MOST_CORNERS and (here * there < 0 if is_cut else here >= 0):
                    share = here / (here - there) if is_cut else 0.0
                    for k in range(3):
                        start = polygons[old, corner, k]
                        polygons[new, kept, k] = start + share * (polygons[old, after, k] - start)
                    kept += 1
        size = kept
    return size


@helper
def _fan_normal(polygon: Floats, corner: int) -> Point:
    """Twice the area of the fan's triangle that ends at a corner, along its normal."""
    first = point_at(polygon, 0, 0)
    one, other = point_at(polygon, corner - 1, 0), point_at(polygon, corner, 0)
    return cross(minus(one, first), minus(other, first))


@helper
def _area_of(polygon: Floats, size: int) -> float:
    area = 0.0
    for corner in range(2, size):
        normal = _fan_normal(polygon, corner)
        area += np.sqrt(dot(normal, normal)) / 2
    return area


@helper
def _normal_of(polygon: Floats, size: int) -> Point:
    total = 0.0, 0.0, 0.0
    for corner in range(2, size):
        total = along(total, _fan_normal(polygon, corner), 1.0)
    return _unit(total)


@helper
def _inside(polygon: Floats, size: int, area: float, across: float) -> Point:
    """The point with so much of the fan's area before it, and a share of the way ``across``."""
    corner, own = 1, 0.0
    while area >= own and corner < size - 1:
        corner, area = corner + 1, area - own
        normal = _fan_normal(polygon, corner)
        own = np.sqrt(dot(normal, normal)) / 2
    first, one = point_at(polygon, 0, 0), point_at(polygon, corner - 1, 0)
    far = along(one, minus(point_at(polygon, corner, 0), one), across)
    return along(first, minus(far, first), np.sqrt(min(area / (own + 1e-300), 1.0)))


@helper
def _at_corner(polygon: Floats, size: int, corner: int) -> Point:
    start = point = point_at(polygon, corner, 0)
    for other in range(size):
        point = along(point, minus(point_at(polygon, other, 0), start), _INSET / size)
    return point


@helper
def _doubled_area(corners: Array, triangle: int) -> Point:
    first = point_at(corners, triangle, 0)
    one, other = point_at(corners, triangle, 3), point_at(corners, triangle, 6)
    return cross(minus(one, first), minus(other, first))


@helper
def _unit(vector: Point) -> Point:
    return along((0.0, 0.0, 0.0), vector, 1 / np.sqrt(dot(vector, vector) + 1e-300))


@helper
def _face_ahead(
    solid: Solid, origin: Point, way: Point, reach: float, depth: float, stack: Array
) -> tuple[int, float]:
    """The triangle by which a ray last went in, or else next does, and how far ahead; or -1."""
    behind, ahead, entered, entering = -depth, reach, -1, -1
    stack[0], size = 0, 1
    while size:
        size -= 1
        node = stack[size]
        low, high = behind, ahead
        for axis in range(3):
            slope = 1 / (way[axis] + 1e-30)
            one = (solid.boxes[node, axis] - origin[axis]) * slope
            other = (solid.boxes[node, axis + 3] - origin[axis]) * slope
            low, high = max(low, min(one, other)), min(high, max(one, other))
        if low > high + 1e-6 * reach:
            continue
        first, triangles = solid.links[node, 0], solid.links[node, 1]
        if triangles == 0:
            stack[size], stack[size + 1] = first, first + 1
            size += 2
        for triangle in range(first, first + triangles):
            distance, side = meet_triangle(solid.corners, triangle, origin, way)
            if side and behind < distance <= 0:
                behind, entered = distance, triangle if side > 0 else -1
            elif side and 0 < distance < ahead:
                ahead, entering = distance, triangle if side > 0 else -1
    if entered >= 0 and entering < 0 and ahead < _FLUSH * reach:
        return -1, 0.0
    return (entered, behind) if entered >= 0 else (entering, ahead)

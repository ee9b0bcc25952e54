"""How deep one solid goes into another when it is pulled along a straight line.

A collision begins where a leading face of the one covers a trailing face of the other. Every such
patch is found, however small, and lines through its middle and its corners are probed.
"""

import numpy as np

from ..arrays import Array, Floats
from ..jit import allocating_kernel, helper, kernel
from .lines import MAX_CROSSINGS
from .probing import Limits, Scratch, probe
from .shadows import centre_and_width, clip, is_missed
from .tree import MAX_LEVELS, Solid
from .vectors import Point
from .views import LEADING, TRAILING, View

# As shares of the depth found so far. A line's neighbour is deeper by their distance at most, so
# one line does for a fine cell of a grid, and a shallow one for a coarse cell.
_FINE, _COARSE, _SHALLOW = 1 / 12, 0.6, 0.25
_REMEMBERED = 4096


@allocating_kernel
def swept_depth(
    own: Solid,
    own_view: View,
    other: Solid,
    view: View,
    poses: Floats,
    shift: Point,
    limits: Limits,
) -> float:
    """The depth, or 0 if the move is free. ``shift`` is the other's origin in the first's view."""
    rows, stacks = np.empty((3, MAX_CROSSINGS, 2)), np.full((2, MAX_LEVELS + 2), -1, np.int32)
    scratch = Scratch(rows[0], rows[1], rows[2], stacks[0], stacks[1])
    pairs, polygon = np.empty((2 * MAX_LEVELS + 2, 2), np.int32), np.empty((32, 2))
    probed = np.full((3, _REMEMBERED), -1, np.int64)
    best = _walk(own, own_view, other, view, poses, shift, limits, scratch, pairs, polygon, probed)
    return best if best > limits.allowed else 0.0


@kernel
def _walk(
    own: Solid,
    own_view: View,
    other: Solid,
    view: View,
    poses: Floats,
    shift: Point,
    limits: Limits,
    scratch: Scratch,
    pairs: Array,
    polygon: Floats,
    probed: Array,
) -> float:
    """Descend both trees together."""
    best, size = limits.allowed, 1
    pairs[0, 0] = pairs[0, 1] = 0
    while size:
        size -= 1
        a, b = pairs[size, 0], pairs[size, 1]
        if not _is_ahead(own_view.leading, a, view.trailing, b, shift, limits):
            continue
        own_first, own_count = own.links[a, 0], own.links[a, 1]
        first, count = other.links[b, 0], other.links[b, 1]
        if own_count == 0 or count == 0:
            is_wider = _width(own_view.leading, a) > _width(view.trailing, b)
            opens_own = own_count == 0 and (count > 0 or is_wider)
            for child in range(2):
                pairs[size, 0] = own_first + child if opens_own else a
                pairs[size, 1] = b if opens_own else first + child
                size += 1
            continue
        for one in range(own_first, own_first + own_count):
            if not own_view.sides[one] & LEADING or _is_thread(own_view.corners, one, limits):
                continue
            for two in range(first, first + count):
                if not view.sides[two] & TRAILING or is_missed(
                    own_view.corners, one, view.corners, two, shift, limits.behind, limits.length
                ):
                    continue
                corners = clip(own_view.corners, one, view.corners, two, shift, polygon)
                if corners < 3:
                    continue
                cx, cy, width = centre_and_width(polygon, corners)
                for index in range(-1, corners if width > limits.grain else -1):
                    share = 0.0 if index < 0 else 0.98
                    x = cx + share * (polygon[max(index, 0), 0] - cx)
                    y = cy + share * (polygon[max(index, 0), 1] - cy)
                    floor = 0.0 if _is_in_thread(x, y, limits) else _floor(probed, x, y, best)
                    depth = probe(own, other, poses, x, y, floor, limits, scratch) if floor else 0.0
                    if 0 < depth <= _SHALLOW * best:
                        _note(probed[2], _cell(x, y, _COARSE * best))
                    best = max(best, depth)
                    if best > limits.enough:
                        return best
    return best


@helper
def _is_ahead(own: Array, a: int, others: Array, b: int, shift: Point, limits: Limits) -> bool:
    return (
        own[a, 0] + limits.grain < others[b, 3] + shift[0]
        and own[a, 3] - limits.grain > others[b, 0] + shift[0]
        and own[a, 1] + limits.grain < others[b, 4] + shift[1]
        and own[a, 4] - limits.grain > others[b, 1] + shift[1]
        and own[a, 2] - limits.behind < others[b, 5] + shift[2]
        and own[a, 5] + limits.length > others[b, 2] + shift[2]
    )


@helper
def _is_in_thread(x: float, y: float, limits: Limits) -> bool:
    squared = (x - limits.thread_x) ** 2 + (y - limits.thread_y) ** 2
    return limits.thread_inner**2 <= squared < limits.thread_outer**2


@helper
def _is_thread(corners: Array, triangle: int, limits: Limits) -> bool:
    """Whether a triangle's corners, and the middles of its edges, all lie in the thread."""
    for corner in range(0, 9, 3):
        x, y, after = corners[triangle, corner], corners[triangle, corner + 1], (corner + 3) % 9
        mx, my = (x + corners[triangle, after]) / 2, (y + corners[triangle, after + 1]) / 2
        if not (_is_in_thread(x, y, limits) and _is_in_thread(mx, my, limits)):
            return False
    return True


@helper
def _width(boxes: Array, node: int) -> float:
    return boxes[node, 3] - boxes[node, 0] + boxes[node, 4] - boxes[node, 1]


@helper
def _floor(probed: Array, x: float, y: float, best: float) -> float:
    """The depth up to which a line need not be measured, or 0 if its neighbours speak for it.

    The rows of ``probed`` have the fine cells tried, the coarse ones tried, and the shallow ones.
    """
    coarse = _cell(x, y, _COARSE * best)
    if probed[2, _slot(coarse)] == coarse or not _note(probed[0], _cell(x, y, _FINE * best)):
        return 0.0
    return _SHALLOW * best if _note(probed[1], coarse) else best


@helper
def _cell(x: float, y: float, width: float) -> int:
    return (int(np.floor(x / width)) * 2654435761 + int(np.floor(y / width)) * 40503) & (2**62 - 1)


@helper
def _slot(cell: int) -> int:
    return (cell ^ (cell >> 17)) & (_REMEMBERED - 1)


@helper
def _note(cells: Array, cell: int) -> bool:
    """False if the cell was noted lately."""
    is_new, cells[_slot(cell)] = cells[_slot(cell)] != cell, cell
    return is_new

"""How deep one solid goes into another when it is pulled along a straight line.

A collision begins where a leading face of the one covers a trailing face of the other. Every such
patch is found, however small, and lines through its middle and its corners are probed.
"""

import numpy as np

from ..arrays import Array, Floats
from ..jit import allocating_kernel, helper, kernel
from .lines import MAX_CROSSINGS
from .probing import Limits, Scratch, probe
from .rest import STEP_U, STEP_V
from .shadows import centre_and_width, clip, is_missed
from .tree import MAX_LEVELS, Solid
from .vectors import Point
from .views import LEADING, TRAILING, View

# As shares of the depth found so far. A line's neighbour is deeper by their distance at most, so
# one line does for a fine cell of a grid, and a shallow one for a coarse cell.
_FINE, _COARSE, _SHALLOW = 1 / 12, 0.6, 0.25
# The grid is drawn anew, and so forgotten, only when the depth has grown by this factor.
_REGRID = 1.2
# Cells remembered in asking whether a move is free, and in measuring how deep it goes.
_FEW_CELLS, _MANY_CELLS = 2**12, 2**15
_SCATTERED = 200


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
    probed = np.full(
        (3, _MANY_CELLS if limits.enough > limits.allowed else _FEW_CELLS), -1, np.int32
    )
    best = limits.allowed
    # A depth is found far sooner by lines all over than by a descent that starts in one corner.
    for line in range(_SCATTERED if limits.enough > limits.allowed else 0):
        x0, y0, x1, y1 = _covered(own_view.leading, 0, view.trailing, 0, shift)
        x = x0 + (x1 - x0) * ((0.5 + line * STEP_U) % 1)
        y = y0 + (y1 - y0) * ((0.5 + line * STEP_V) % 1)
        if x0 < x1 and y0 < y1 and best <= limits.enough and not _is_in_thread(x, y, limits):
            best = probe(own, other, poses, x, y, best, limits, scratch)
    if best <= limits.enough:
        room = scratch, pairs, polygon, probed
        best = _walk(own, own_view, other, view, poses, shift, limits, best, room)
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
    best: float,
    room: tuple[Scratch, Array, Floats, Array],
) -> float:
    """Descend both trees together, in search of a depth beyond ``best``."""
    (scratch, pairs, polygon, probed), grid, size = room, best, 1
    pairs[0, 0] = pairs[0, 1] = 0
    while size:
        size -= 1
        a, b = pairs[size, 0], pairs[size, 1]
        if not _is_ahead(own_view.leading, a, view.trailing, b, shift, limits):
            continue
        # Once the move is known to be blocked, a small patch can only add to the depth, and little.
        if best > limits.allowed and _is_probed(
            own_view.leading, a, view.trailing, b, shift, grid, probed
        ):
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
                    floor = 0.0 if _is_in_thread(x, y, limits) else _floor(probed, x, y, best, grid)
                    depth = probe(own, other, poses, x, y, floor, limits, scratch) if floor else 0.0
                    if 0 < depth <= _SHALLOW * best:
                        _note(probed[2], _cell(x, y, _COARSE * grid))
                    best = max(best, depth)
                    grid = best if best > _REGRID * grid else grid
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
def _covered(
    own: Array, a: int, others: Array, b: int, shift: Point
) -> tuple[float, float, float, float]:
    """The low and the high corner of what two nodes' boxes both cover."""
    x0, x1 = max(own[a, 0], others[b, 0] + shift[0]), min(own[a, 3], others[b, 3] + shift[0])
    y0, y1 = max(own[a, 1], others[b, 1] + shift[1]), min(own[a, 4], others[b, 4] + shift[1])
    return x0, y0, x1, y1


@helper
def _is_probed(
    own: Array, a: int, others: Array, b: int, shift: Point, grid: float, probed: Array
) -> bool:
    """Whether all that two nodes both cover is about one cell of the grid, which has been tried."""
    x0, y0, x1, y1 = _covered(own, a, others, b, shift)
    x, y, width = (x0 + x1) / 2, (y0 + y1) / 2, max(x1 - x0, y1 - y0)
    if width < _COARSE * grid and _is_noted(probed[2], _cell(x, y, _COARSE * grid)):
        return True
    return width < 3 * _FINE * grid and _is_noted(probed[0], _cell(x, y, _FINE * grid))


@helper
def _floor(probed: Array, x: float, y: float, best: float, grid: float) -> float:
    """The depth up to which a line need not be measured, or 0 if its neighbours speak for it.

    The rows of ``probed`` have the fine cells tried, the coarse ones tried, and the shallow ones.
    """
    coarse = _cell(x, y, _COARSE * grid)
    if _is_noted(probed[2], coarse) or not _note(probed[0], _cell(x, y, _FINE * grid)):
        return 0.0
    return _SHALLOW * best if _note(probed[1], coarse) else best


@helper
def _cell(x: float, y: float, width: float) -> int:
    """A hash of the place in a grid."""
    mixed = int(np.floor(x / width)) * 0x1E3779B97F4A7C15 + int(np.floor(y / width))
    return (mixed * 0x2545F4914F6CDD1D >> 32) & (2**31 - 1)


@helper
def _is_noted(cells: Array, cell: int) -> bool:
    return cells[cell & (len(cells) - 1)] == cell


@helper
def _note(cells: Array, cell: int) -> bool:
    """False if the cell was noted lately."""
    is_new = not _is_noted(cells, cell)
    cells[cell & (len(cells) - 1)] = cell
    return is_new

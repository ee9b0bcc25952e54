"""A bounding volume hierarchy over a solid's triangles."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..jit import allocating_kernel, helper

#: No tree is deeper, so no traversal's stack overflows.
MAX_LEVELS = 96
_LEAF = 4
_BINS = 8


class Solid(NamedTuple):
    """Triangles that face outwards, in the order of the tree's leaves. Node 0 is the root."""

    corners: Array  # k × 9, float32.
    boxes: Array  # A node's low and high corner, float32.
    links: Array  # A leaf's first triangle and their count; or the first of two children, and 0.
    closed: bool


def solid_of(corners: Array, closed: bool) -> Solid:
    """The tree of some triangles, given as k × 3 × 3."""
    corners = corners.astype(np.float32, copy=False)
    a, b, c = corners.transpose(1, 0, 2)
    bounds = np.hstack([np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)])
    order = np.arange(len(bounds), dtype=np.int32)
    boxes = np.empty((2 * len(order), 6), np.float32)
    links = np.empty((2 * len(order), 2), np.int32)
    nodes = build_tree(bounds, order, boxes, links)
    return Solid(corners[order].reshape(-1, 9), boxes[:nodes].copy(), links[:nodes].copy(), closed)


@helper
def clear(boxes: Array, row: int) -> None:
    for axis in range(3):
        boxes[row, axis], boxes[row, axis + 3] = np.inf, -np.inf


@helper
def widen(boxes: Array, row: int, others: Array, other: int) -> None:
    for axis in range(3):
        boxes[row, axis] = min(boxes[row, axis], others[other, axis])
        boxes[row, axis + 3] = max(boxes[row, axis + 3], others[other, axis + 3])


@allocating_kernel
def build_tree(bounds: Array, order: Array, boxes: Array, links: Array) -> int:
    """Sort ``bounds`` and ``order`` into leaves by the surface area heuristic; count the nodes."""
    bins, counts = np.empty((_BINS + 1, 6), np.float32), np.empty(_BINS, np.int64)
    costs, levels = np.empty(_BINS), np.empty(len(links), np.int8)
    links[0, 0], links[0, 1], levels[0] = 0, len(order), 0
    node, nodes = 0, 1
    while node < nodes:
        start, end = links[node, 0], links[node, 0] + links[node, 1]
        clear(boxes, node)
        for index in range(start, end):
            widen(boxes, node, bounds, index)
        if end - start > _LEAF:
            middle = _split(bounds, order, start, end, bins, counts, costs)
            if not start < middle < end or levels[node] > MAX_LEVELS - 32:
                middle = (start + end) // 2
            links[nodes, 0], links[nodes, 1] = start, middle - start
            links[nodes + 1, 0], links[nodes + 1, 1] = middle, end - middle
            levels[nodes] = levels[nodes + 1] = levels[node] + 1
            links[node, 0], links[node, 1] = nodes, 0
            nodes += 2
        node += 1
    return nodes


@helper
def _split(
    bounds: Array, order: Array, start: int, end: int, bins: Array, counts: Array, costs: Array
) -> int:
    """Partition a range at the cheapest boundary between bins; returns where."""
    least, best_axis, best_cut = np.inf, 0, -np.inf
    stride = 1 + (end - start) // 256  # A sample is enough to choose by.
    for axis in range(3):
        low, high = np.inf, -np.inf
        for index in range(start, end, stride):
            centre = bounds[index, axis] + bounds[index, axis + 3]
            low, high = min(low, centre), max(high, centre)
        if high <= low:
            continue
        scale = _BINS / (high - low)
        for slot in range(_BINS):
            clear(bins, slot)
            counts[slot] = 0
        for index in range(start, end, stride):
            centre = bounds[index, axis] + bounds[index, axis + 3]
            slot = min(int((centre - low) * scale), _BINS - 1)
            widen(bins, slot, bounds, index)
            counts[slot] += 1
        _price_cuts(bins, counts, costs)
        for slot in range(1, _BINS):
            if costs[slot] < least:
                least, best_axis, best_cut = costs[slot], axis, low + slot / scale

    middle = start
    for index in range(start, end):
        if bounds[index, best_axis] + bounds[index, best_axis + 3] < best_cut:
            order[index], order[middle] = order[middle], order[index]
            for k in range(6):
                bounds[index, k], bounds[middle, k] = bounds[middle, k], bounds[index, k]
            middle += 1
    return middle


@helper
def _price_cuts(bins: Array, counts: Array, costs: Array) -> None:
    """The cost of cutting before each bin. The last row of ``bins`` is scratch."""
    for slot in range(_BINS):
        costs[slot] = 0.0
    for side in range(2):
        clear(bins, _BINS)
        count = 0
        for step in range(_BINS - 1):
            slot = _BINS - 1 - step if side else step
            widen(bins, _BINS, bins, slot)
            count += counts[slot]
            x, y = bins[_BINS, 3] - bins[_BINS, 0], bins[_BINS, 4] - bins[_BINS, 1]
            z = bins[_BINS, 5] - bins[_BINS, 2]
            costs[slot + 1 - side] += count * (x * y + y * z + z * x)

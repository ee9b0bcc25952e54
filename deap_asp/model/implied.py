"""What precedence implies beyond its pairs. Each function here takes m × m bytes."""

import numpy as np

from ..kernels.arrays import Array
from ..kernels.model.closure import mark_descendants
from .graph import PrecedenceGraph


def without_implied(graph: PrecedenceGraph) -> PrecedenceGraph:
    """The same order, without the pairs that others imply."""
    _, distant = _descendants(graph)
    return PrecedenceGraph(graph.size, graph.pairs[~distant[tuple(graph.pairs.T)]])


def possible_links(graph: PrecedenceGraph) -> Array:
    """Whether the column's gene, or the depot, can come right after the row's."""
    later, distant = _descendants(graph)
    possible = np.ones((graph.size + 1,) * 2, bool)
    possible[:-1, :-1] = ~(later.T | distant)
    possible[-1, :-1] = ~later.any(axis=0)
    possible[:-1, -1] = ~later.any(axis=1)
    np.fill_diagonal(possible, False)
    return possible


def descendants(graph: PrecedenceGraph) -> Array:
    """Whether the column's gene must follow the row's."""
    return _descendants(graph)[0]


def _descendants(graph: PrecedenceGraph) -> Array:
    """Two tables: which genes follow each, and which do so with another in between."""
    bits = np.zeros((2, graph.size, -(-graph.size // 64)), np.uint64)
    mark_descendants(graph.lists, graph.order, bits[0], bits[1])
    as_bytes = bits.astype("<u8", copy=False).view(np.uint8)
    return np.unpackbits(as_bytes, axis=2, count=graph.size, bitorder="little").view(bool)

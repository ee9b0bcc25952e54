"""A problem as the search sees it: bare arrays in whole units, prepared once."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ..kernels.arrays import Array, Floats, Indices
from ..kernels.assignment import assign
from ..kernels.closure import mark_descendants
from .graph import PrecedenceGraph
from .limits import MAX_MATRIX_ROWS
from .problem import Problem

# About a tenth of a second. It solves the assignment for up to some 2,000 rows.
_ASSIGNMENT_STEPS = 60_000_000


class Relaxation(NamedTuple):
    """The assignment relaxation: each gene, and the depot, picks a different one to follow it.

    A sequence costs ``bound`` plus its links in ``reduced``, which are never negative, and are
    infinite where no feasible sequence has that link.
    """

    bound: float
    reduced: Floats
    follower: Array


class Instance:
    """A graph, each gene's class, and the cost of one class after another.

    The *depot* is an extra gene, and an extra class, that stands before and after the sequence at
    no cost, so that the two ends need no special cases.
    """

    def __init__(self, graph: PrecedenceGraph, classes: Indices, units: Floats) -> None:
        self.size = graph.size
        self.classes = np.append(classes, len(units)).astype(np.uint32)
        self.units = np.pad(units, (0, 1))
        #: Whether some genes share a class. If none do, the genes themselves number the classes.
        self.has_classes = len(units) < self.size
        self.graph = graph
        if self.size <= MAX_MATRIX_ROWS and len(graph.pairs) > 2 * self.size:
            distant = _descendants(graph)[1]
            self.graph = PrecedenceGraph(self.size, graph.pairs[~distant[tuple(graph.pairs.T)]])

    @staticmethod
    def of(problem: Problem) -> Instance:
        """The problem's instance, kept for as long as the problem lives."""
        if problem not in _INSTANCES:
            costs = problem._costs
            _INSTANCES[problem] = Instance(problem._graph, costs.classes, costs.units)
        return _INSTANCES[problem]

    def cost(self, genes: Array) -> float:
        """The cost of a sequence in units."""
        classes = self.classes[genes]
        return float(self.units[classes[:-1], classes[1:]].sum())

    @cached_property
    def possible_links(self) -> Array:
        """Whether the column's gene, or the depot, can come right after the row's."""
        later, distant = _descendants(self.graph)
        possible = np.ones((self.size + 1,) * 2, bool)
        possible[:-1, :-1] = ~(later.T | distant)
        possible[-1, :-1] = ~later.any(axis=0)
        possible[:-1, -1] = ~later.any(axis=1)
        np.fill_diagonal(possible, False)
        return possible

    @cached_property
    def relaxation(self) -> Relaxation:
        """The assignment relaxation, over genes."""
        units = self.units[np.ix_(self.classes, self.classes)] if self.has_classes else self.units
        reduced = np.where(self.possible_links, units, np.inf)
        bound = 0.0
        for axis in (0, 1):
            least = reduced.min(axis=axis, keepdims=True)
            reduced -= least
            bound += least.sum()
        follower = np.full(self.size + 1, -1)
        bound += assign(reduced, follower, _ASSIGNMENT_STEPS)
        return Relaxation(float(bound), reduced, follower)


_INSTANCES: WeakKeyDictionary[Problem, Instance] = WeakKeyDictionary()


def _descendants(graph: PrecedenceGraph) -> Array:
    """Two m × m tables: which genes follow each, and which do so with another in between."""
    bits = np.zeros((2, graph.size, -(-graph.size // 64)), np.uint64)
    mark_descendants(graph.lists, graph.order, bits[0], bits[1])
    as_bytes = bits.astype("<u8", copy=False).view(np.uint8)
    return np.unpackbits(as_bytes, axis=2, count=graph.size, bitorder="little").view(bool)

"""A problem as the search sees it: bare arrays in whole units, prepared once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array, Floats, Indices
from ..kernels.model.assignment import assign
from .choices import Choices
from .costs import Costs
from .graph import PrecedenceGraph
from .implied import possible_links, without_implied
from .limits import MAX_MATRIX_ROWS
from .rules import rows_of

# About a tenth of a second, and enough for a random matrix of some 1,500 rows.
_ASSIGNMENT_STEPS = 60_000_000


class Term(NamedTuple):
    """One attribute's share of the cost: a table over its values, and each class's value."""

    table: Floats
    codes: Indices


class Relaxation(NamedTuple):
    """The assignment relaxation: each gene, and the depot, picks a different one to follow it.

    A sequence costs ``bound`` plus its links in ``reduced``. Those are never negative, and are
    infinite where no feasible sequence has the link. ``follower`` is -1 where the work ran out.
    """

    bound: float
    reduced: Floats
    follower: Array


@dataclass(frozen=True, eq=False)
class SearchTables:
    """A graph, each gene's class, and the cost of one class after another.

    A product has ``terms``; a matrix has none, and its genes are its classes. The *depot* is a
    last gene, with a last class, that stands before and after the sequence at no cost, so that the
    two ends need no special cases.
    """

    graph: PrecedenceGraph
    classes: Indices
    units: Floats
    terms: list[Term]
    choices: Choices | None = None
    #: With choices: rows of a gene, a class that it may take, and the way that this needs.
    options: Array | None = None

    @staticmethod
    def of(graph: PrecedenceGraph, costs: Costs, choices: Choices | None) -> SearchTables:
        """A problem's tables. Classes that differ only in what costs nothing are merged."""
        classes, units, terms = costs.classes, costs.units, []
        options = _options(costs, choices) if choices else None
        if costs.weights or choices:
            counted = [index for index, term in enumerate(costs.unit_terms) if term.any()] or [0]
            _, kept, merged = np.unique(costs.codes[:, counted], True, True, axis=0)
            classes, units = merged.ravel()[classes].astype(np.uint32), units[np.ix_(kept, kept)]
            if options is not None:
                options[:, 1] = merged.ravel()[options[:, 1]]
            terms = [Term(costs.unit_terms[index], costs.codes[kept, index]) for index in counted]
        classes = np.append(classes, len(units)).astype(np.uint32)
        if graph.size <= MAX_MATRIX_ROWS and len(graph.pairs) > 2 * graph.size:
            graph = without_implied(graph)
        return SearchTables(graph, classes, np.pad(units, (0, 1)), terms, choices, options)

    def cost(self, genes: list[int]) -> float:
        """What a sequence costs, in units."""
        if self.choices:
            return self.choices.pick(np.array(genes, np.int32)).total
        classes = self.classes[genes]
        return float(self.units[classes[:-1], classes[1:]].sum())

    @cached_property
    def relaxation(self) -> Relaxation:
        """A matrix's assignment relaxation."""
        return assignment_relaxation(self.graph, self.units)


def assignment_relaxation(graph: PrecedenceGraph, units: Floats) -> Relaxation:
    """The relaxation of costs between genes, the depot last. Its bound may be infinite."""
    reduced = np.where(possible_links(graph), units, np.inf)
    bound, follower = 0.0, np.full(len(reduced), -1)
    for axis in (0, 1):
        least = reduced.min(axis=axis, keepdims=True)
        bound += least.sum()
        if bound == np.inf:
            return Relaxation(np.inf, reduced, follower)
        reduced -= least
    bound += assign(reduced, follower, _ASSIGNMENT_STEPS)
    return Relaxation(float(bound), reduced, follower)


def _options(costs: Costs, choices: Choices) -> Array:
    genes, classes = rows_of(costs.options).T
    ways, steered = genes, choices.prices.steered
    if steered >= 0:
        size = len(costs.classes)
        lists, values = rows_of(choices.prices.candidates).T
        is_way = lists // size == steered
        way_of = np.zeros((size, len(costs.terms[steered])), int)
        way_of[lists[is_way] % size, values[is_way]] = np.arange(is_way.sum())
        ways = way_of[genes, costs.codes[classes, steered]]
    return np.column_stack([genes, classes, ways])

"""A problem as the search sees it: bare arrays in whole units, prepared once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, cast
from weakref import WeakKeyDictionary

import numpy as np

from ..kernels.arrays import Array, Floats, Genes, Indices
from ..model import Problem
from ..model.choices import Choices
from ..model.costs import Costs
from ..model.encoding import Encoding
from ..model.graph import PrecedenceGraph
from ..model.gravity import Gravity
from ..model.implied import without_implied
from ..model.limits import MAX_MATRIX_ROWS
from ..model.mode_choices import ModeChoices
from ..model.mode_costs import ModeCosts
from ..model.rules import rows_of
from .relaxation import Relaxation, assignment_relaxation
from .routes import Routes


class Term(NamedTuple):
    """One attribute's share of the cost: a table over its values, and each class's value."""

    table: Floats
    codes: Indices


@dataclass(frozen=True, eq=False)
class SearchTables:
    """A graph, each gene's class, and the cost of one class after another.

    A plain matrix has no ``terms``, and its genes are its classes. The *depot* is a
    last gene, with a last class, that stands before and after the sequence at no cost, so that the
    two ends need no special cases.
    """

    graph: PrecedenceGraph
    classes: Indices
    units: Floats
    terms: list[Term]
    choices: Choices | None = None
    #: With choices: rows of a gene, a class that it may take, and the condition that this needs.
    options: Array | None = None

    @staticmethod
    def of(graph: PrecedenceGraph, costs: Costs, choices: Choices | None) -> SearchTables:
        """A problem's tables. Classes that differ only in what costs nothing are merged."""
        classes, units, terms = costs.classes, costs.units, []
        options = _options(costs, choices) if choices else None
        counted = [index for index, term in enumerate(costs.unit_terms) if term.any()] or [0]
        if isinstance(costs, ModeCosts):  # It has merged its classes already.
            terms = [Term(costs.unit_terms[index], costs.codes[:, index]) for index in counted]
        elif costs.weights or choices:
            _, kept, merged = np.unique(costs.codes[:, counted], True, True, axis=0)
            classes, units = merged.ravel()[classes].astype(np.uint32), units[np.ix_(kept, kept)]
            if options is not None:
                options[:, 1] = merged.ravel()[options[:, 1]]
            terms = [Term(costs.unit_terms[index], costs.codes[kept, index]) for index in counted]
        classes = np.append(classes, len(units)).astype(np.uint32)
        if graph.size <= MAX_MATRIX_ROWS and len(graph.pairs) > 2 * graph.size:
            graph = without_implied(graph)
        return SearchTables(graph, classes, np.pad(units, (0, 1)), terms, choices, options)

    @property
    def is_plain_matrix(self) -> bool:
        """Whether this is a matrix with no choices, which is searched link by link."""
        return not self.terms

    @property
    def workbench(self) -> ModeChoices | None:
        """The choices, if holding is paid for."""
        is_held = isinstance(self.choices, ModeChoices) and self.choices.costs.gravity is not None
        return cast(ModeChoices, self.choices) if is_held else None

    @property
    def gravity(self) -> Gravity:
        """The facts of holding, which only a problem for a `workbench` has."""
        assert self.workbench and self.workbench.costs.gravity is not None  # noqa: PT018
        return self.workbench.costs.gravity

    def cost(self, genes: list[int] | Genes) -> float:
        """What a sequence costs, in units."""
        if self.choices:
            return self.choices.pick(np.asarray(genes, np.int32)).total
        classes = self.classes[genes]
        return float(self.units[classes[:-1], classes[1:]].sum())

    @cached_property
    def routes(self) -> Routes:
        """The ways to walk through a problem with choices."""
        assert self.choices and self.options is not None  # noqa: PT018
        extras = np.zeros(len(self.options))
        if isinstance(self.choices, ModeChoices):
            extras = self.choices.costs.extras(in_units=True)
        return Routes(self.graph, self.choices, self.options, extras, self.units)

    @cached_property
    def relaxation(self) -> Relaxation:
        """A matrix's assignment relaxation."""
        return assignment_relaxation(self.graph, self.units)


_TABLES: WeakKeyDictionary[Encoding, SearchTables] = WeakKeyDictionary()


def tables_of(problem: Problem) -> SearchTables:
    """What the local search and the beam work on. It is made once for each problem."""
    encoding = problem.encoding
    if encoding not in _TABLES:
        tables = SearchTables.of(encoding.graph, encoding.costs, encoding.choices_in_units)
        _TABLES.setdefault(encoding, tables)
    return _TABLES[encoding]


def _options(costs: Costs, choices: Choices) -> Array:
    genes, classes = rows_of(costs.options).T
    if isinstance(costs, ModeCosts):
        return np.column_stack([genes, classes, costs.table.condition_of])
    conditions, direction_term = genes, choices.prices.direction_term
    if direction_term >= 0:
        size = len(costs.classes)
        lists, values = rows_of(choices.prices.candidates).T
        is_direction = lists // size == direction_term
        condition_of = np.zeros((size, len(costs.terms[direction_term])), int)
        condition_of[lists[is_direction] % size, values[is_direction]] = np.arange(
            is_direction.sum()
        )
        conditions = condition_of[genes, costs.codes[classes, direction_term]]
    return np.column_stack([genes, classes, conditions])

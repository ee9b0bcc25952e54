"""The two cost models: changes of attributes, and a general matrix."""

import itertools
import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from ..kernels.arrays import Array, Floats, Indices
from ..kernels.model.picking import Prices
from ..kernels.model.rule_lists import Lists
from .checks import checked_square
from .connector import Connector
from .errors import InputError
from .limits import MAX_COMBINATIONS, MAX_OPTIONS, MAX_OPTIONS_WITH_TRAVEL, require_within
from .rules import lists_of
from .surcharges import TRAVEL, Surcharges
from .units import Weighted, common_denominator, finest_scale
from .weights import (
    Changeovers,
    attribute_names,
    change_table,
    checked_changeovers,
    checked_weights,
)


class Costs:
    """The cost of one gene right after another, as a sum of terms and surcharges.

    Genes that cost alike share a *class*. Each term is a square table, and ``codes[c, t]`` is the
    row and column of class ``c`` in term ``t``. A gene with candidates has several ``options``
    for its class; ``classes`` has each gene's first.
    """

    weights: Mapping[str, float] = MappingProxyType({})
    changeovers: Changeovers = MappingProxyType({})
    #: Each attribute's values, by their codes.
    values: Sequence[Sequence[str]] = ()
    #: What similarity is a share of, where it is defined.
    total_weight: float | None = None
    #: The matrix, if that is how the costs were given.
    matrix: Floats | None = None

    def __init__(
        self,
        options: Lists,
        codes: Indices,
        terms: list[Floats],
        surcharges: Surcharges,
        more_parts: Sequence[Weighted] = (),
    ) -> None:
        self.options, self.codes, self.terms, self.surcharges = options, codes, terms, surcharges
        self.classes: Indices = options.items[options.start[:-1]]
        self.has_candidates = len(options.items) > len(self.classes)
        parts = [*((term, 1.0) for term in terms), *surcharges.parts(), *more_parts]
        #: The finite costs, of which a step pays one from each part.
        self.weighted_parts = parts
        #: No feasible sequence costs more.
        self.largest_total = len(self.classes) * sum(float(p.max()) * w for p, w in parts)
        denominator = common_denominator(parts, self.largest_total)
        #: Whether `units` holds the costs exactly. Otherwise they are rounded down.
        self.exact = denominator is not None
        #: Units to a cost of 1.
        self.scale = denominator or finest_scale(self.largest_total)
        #: How many costs a step adds up, and the most by which rounding lowers a sequence's.
        self.parts, self.rounding = len(parts), len(self.classes) * len(parts) / self.scale
        #: What turns the sums of `scoring` into true costs.
        self.divisor = denominator or 1

    def _whole(self, costs: Floats) -> Floats:
        return (np.rint if self.exact else np.floor)(costs * self.scale)

    @cached_property
    def unit_terms(self) -> list[Floats]:
        """The terms in whole units. Rounding each by itself keeps equal changes equal."""
        return self.terms if self.exact and self.scale == 1 else list(map(self._whole, self.terms))

    @cached_property
    def units(self) -> Floats:
        """The class-by-class costs in whole units, on which the search works."""
        return self._summed(self.unit_terms)

    @cached_property
    def scoring(self) -> tuple[Floats, float]:
        """A class-by-class table, and the divisor that turns its sums into true costs."""
        return (self.units if self.exact else self._summed(self.terms)), self.divisor

    @property
    def term_weights(self) -> Mapping[str, float]:
        """The weights under their public names, but for the travel's."""
        return self.weights

    @property
    def all_weights(self) -> dict[str, float]:
        """The terms' weights and the travel's."""
        has_travel = self.matrix is None and self.surcharges.travel is not None
        travel = {TRAVEL: self.surcharges.travel_weight} if has_travel else {}
        return {**self.term_weights, **travel}

    def by_step(self, genes: Array, codes: Array, own: Floats | float = 0.0) -> Floats:
        """What each step costs, given its values and its ``own`` cost times `divisor`."""
        genes, convert = genes[: len(codes)], self._whole if self.exact else np.asarray
        costs = np.zeros(len(genes)) + own
        for term, values in zip(self.terms, codes.T, strict=True):
            costs[1:] += convert(term[values[:-1], values[1:]])
        if (travel := self.surcharges.travel) is not None:
            costs[1:] += convert(travel[genes[:-1], genes[1:]] * self.surcharges.travel_weight)
        if (times := self.surcharges.times) is not None:
            costs += convert(times[genes])
        return costs / self.divisor

    def between_genes(self) -> Floats:
        """The least that each gene can cost right after each other."""
        table, (start, classes) = self.scoring[0], self.options
        if self.has_candidates:
            owned = np.split(classes, start[1:-1])
            table = np.array([table[own].min(axis=0) for own in owned])
            table = np.column_stack([table[:, own].min(axis=1) for own in owned])
        else:
            table = table[np.ix_(classes, classes)]
        travel = 0 if self.surcharges.travel is None else self.surcharges.weighted_travel()
        return table / self.divisor + travel

    def prices(self, direction_term: int, is_target: Array, in_units: bool) -> Prices:
        """The costs for picking values, term by term."""
        terms = self.unit_terms if in_units else self.terms
        by_gene = np.split(self.codes[self.options.items], self.options.start[1:-1])
        candidates = [
            list(dict.fromkeys(own[:, term].tolist()))
            for term in range(len(terms))
            for own in by_gene
        ]
        return Prices(
            lists_of(candidates),
            np.concatenate([term.ravel() for term in terms]),
            np.array([len(term) for term in terms], np.int64),
            direction_term,
            *self._surcharged(in_units),
            is_target,
        )

    def _surcharged(self, in_units: bool) -> tuple[Floats, Floats]:
        """The travel between genes, and what each gene pays by itself."""
        convert, extra = self._whole if in_units else np.asarray, self.surcharges
        times = np.zeros(len(self.classes)) if extra.times is None else extra.times
        return convert(extra.weighted_travel()), convert(times) + convert(
            np.array(extra.step_price)
        )

    def _summed(self, terms: list[Floats]) -> Floats:
        table = np.zeros((len(self.codes),) * 2)
        for term, codes in zip(terms, self.codes.T, strict=True):
            by_value = term.take(codes, axis=1)
            for row, code in zip(table, codes, strict=True):  # Row by row spares a second table.
                row += by_value[code]
        return table


class AttributeCosts(Costs):
    """One term an attribute: a change costs the attribute's weight, or its listed changeover."""

    def __init__(
        self,
        connectors: Sequence[Connector],
        weights: Mapping[str, float] | None,
        changeovers: Changeovers | None,
        surcharges: Surcharges,
    ) -> None:
        names = attribute_names(connectors)
        self.weights = checked_weights(names, weights or {})
        self.changeovers = checked_changeovers(names, changeovers or {})
        require_costs(names, any(self.weights.values()) or self.changeovers or surcharges)
        if not (self.changeovers or surcharges):
            self.total_weight = sum(self.weights.values())

        options, combinations = _options(connectors, names, surcharges.travel is not None)
        codes = np.zeros((len(combinations), len(names) or 1), np.uint32)
        numbers = [_numbered(column) for column in zip(*combinations, strict=True)]
        for column, values in enumerate(numbers):
            codes[:, column] = [values[combination[column]] for combination in combinations]
        self.values = [list(values) for values in numbers]
        terms = [
            change_table(list(values), self.weights[name], self.changeovers.get(name, {}))
            for name, values in zip(names, numbers, strict=True)
        ]
        super().__init__(options, codes, terms or [np.zeros((1, 1))], surcharges)


class MatrixCosts(Costs):
    """One term, and one class a gene: the sequential ordering problem.

    Forbidden moves and step prices are surcharges, so with those the whole matrix is travel.
    """

    def __init__(self, matrix: ArrayLike, step_price: float = 0.0) -> None:
        self.matrix = matrix = checked_square("cost", matrix)
        genes = np.arange(len(matrix) + 1, dtype=np.uint32)
        if step_price or np.isinf(matrix).any():
            options, term = Lists(genes, np.zeros_like(genes[1:])), np.zeros((1, 1))
            surcharges = Surcharges(matrix, step_price=step_price)
        else:
            options, term, surcharges = Lists(genes, genes[:-1]), matrix, Surcharges()
        super().__init__(options, genes[: len(term)].reshape(-1, 1), [term], surcharges)

    def _summed(self, terms: list[Floats]) -> Floats:
        return terms[0]


def require_costs(attributes: Sequence[str], anything_costs: object) -> None:
    """Refuse a problem in which nothing costs anything."""
    if not anything_costs:
        raise InputError(
            "every weight is zero, so no sequence is better than another"
            if attributes
            else "the connectors have no attributes; give at least one, such as a tool"
        )


def _options(
    connectors: Sequence[Connector], names: list[str], has_travel: bool
) -> tuple[Lists, list[tuple[str, ...]]]:
    """Each gene's classes, and each class's values."""
    candidates = [[each.values(name) for name in names] for each in connectors]
    count = sum(math.prod(map(len, own)) for own in candidates)
    limit = MAX_OPTIONS_WITH_TRAVEL if has_travel else MAX_OPTIONS
    require_within(count, limit, "combinations of candidates, over all connectors,")
    rows = [list(itertools.product(*own)) for own in candidates]
    classes = _numbered([row for own in rows for row in own])
    require_within(len(classes), MAX_COMBINATIONS, "distinct attribute combinations")
    return lists_of([[classes[row] for row in own] for own in rows]), list(classes)


def _numbered(values: Sequence) -> dict:
    return {value: number for number, value in enumerate(dict.fromkeys(values))}

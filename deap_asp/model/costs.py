"""The two cost models: changes of attributes, and a general matrix."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from ..kernels.arrays import Floats, Indices
from .checks import require_number
from .connector import Connector
from .errors import InputError, did_you_mean
from .limits import MAX_COMBINATIONS, MAX_COST, MAX_MATRIX_ROWS, require_within
from .units import common_denominator, finest_scale, fractional_values

Changeovers = Mapping[str, Mapping[tuple[str, str], float]]


class Costs:
    """The cost of one gene right after another, as a sum of terms.

    Genes that cost alike share a *class*. Each term is a square table, and ``codes[c, t]`` is the
    row and column of class ``c`` in term ``t``.
    """

    weights: Mapping[str, float] = MappingProxyType({})
    changeovers: Changeovers = MappingProxyType({})
    #: What similarity is a share of, where it is defined.
    total_weight: float | None = None

    def __init__(self, classes: Indices, codes: Indices, terms: list[Floats]) -> None:
        self.classes = classes
        self.codes = codes
        self.terms = terms
        largest_total = len(classes) * sum(float(term.max()) for term in terms)
        fractions = (value for term in terms for value in fractional_values(term))
        denominator = common_denominator(fractions, largest_total)
        #: Whether `units` holds the costs exactly. Otherwise they are rounded down.
        self.exact = denominator is not None
        #: Units to a cost of 1.
        self.scale = denominator or finest_scale(largest_total)

    @cached_property
    def unit_terms(self) -> list[Floats]:
        """The terms in whole units. Rounding each by itself keeps equal changes equal."""
        to_whole = np.rint if self.exact else np.floor
        return [
            term if self.exact and self.scale == 1 else to_whole(term * self.scale)
            for term in self.terms
        ]

    @cached_property
    def units(self) -> Floats:
        """The class-by-class costs in whole units, on which the search works."""
        return self._summed(self.unit_terms)

    @cached_property
    def scoring(self) -> tuple[Floats, float]:
        """A class-by-class table, and the divisor that turns its sums into true costs."""
        return (self.units, self.scale) if self.exact else (self._summed(self.terms), 1)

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
    ) -> None:
        self.weights = _checked_weights(_attribute_names(connectors), weights or {})
        self.changeovers = _checked_changeovers(list(self.weights), changeovers or {})
        if not any(self.weights.values()) and not self.changeovers:
            raise InputError("every weight is zero, so no sequence is better than another")
        self.total_weight = None if self.changeovers else sum(self.weights.values())

        rows = [tuple(each.attributes[name] for name in self.weights) for each in connectors]
        combinations = _numbered(rows)
        require_within(len(combinations), MAX_COMBINATIONS, "distinct attribute combinations")
        codes = np.empty((len(combinations), len(self.weights)), np.uint32)
        terms = []
        for column, name in enumerate(self.weights):
            values = _numbered([combination[column] for combination in combinations])
            codes[:, column] = [values[combination[column]] for combination in combinations]
            terms.append(self._term(name, values))
        super().__init__(np.array([combinations[row] for row in rows], np.uint32), codes, terms)

    def _term(self, name: str, values: dict[str, int]) -> Floats:
        term = self.weights[name] * (1 - np.eye(len(values)))
        for (source, target), cost in self.changeovers.get(name, {}).items():
            if source in values and target in values:
                term[values[source], values[target]] = cost
        return term


class MatrixCosts(Costs):
    """One term, and one class a gene: the sequential ordering problem."""

    def __init__(self, matrix: ArrayLike) -> None:
        try:
            term = np.array(matrix, np.float64, order="C")
        except (TypeError, ValueError) as error:
            raise InputError(f"the cost matrix is not a table of numbers: {error}") from None
        if term.ndim != 2 or term.shape[0] != term.shape[1] or not term.size:
            raise InputError(f"the cost matrix must be square, but its shape is {term.shape}")
        require_within(len(term), MAX_MATRIX_ROWS, "matrix rows")
        np.fill_diagonal(term, 0)
        for row, column in np.argwhere(~((term >= 0) & (term <= MAX_COST)))[:1]:
            require_number(f"matrix[{row}][{column}]", float(term[row, column]), most=MAX_COST)
        genes = np.arange(len(term), dtype=np.uint32)
        super().__init__(genes, genes.reshape(-1, 1), [term])

    def _summed(self, terms: list[Floats]) -> Floats:
        return terms[0]


def _numbered(values: Sequence) -> dict:
    return {value: number for number, value in enumerate(dict.fromkeys(values))}


def _attribute_names(connectors: Sequence[Connector]) -> list[str]:
    names = list(dict.fromkeys(name for each in connectors for name in each.attributes))
    if not names:
        raise InputError("the connectors have no attributes; give at least one, such as a tool")
    for connector in connectors:
        for name in names:
            if name not in connector.attributes:
                raise InputError(f"connector {connector.id} has no {name}, though others do")
    return names


def _require_attribute(name: str, names: list[str], what: str) -> None:
    if name not in names:
        raise InputError(
            f"{what} for {name}, which is not an attribute{did_you_mean(str(name), names)}; "
            f"the attributes are {', '.join(names)}"
        )


def _checked_weights(names: list[str], weights: Mapping[str, float]) -> dict[str, float]:
    for name in weights:
        _require_attribute(name, names, "there is a weight")
    return {
        name: require_number(f"the weight of {name}", weights.get(name, 1), most=MAX_COST)
        for name in names
    }


def checked_change(attribute: str, change: object) -> tuple[str, str]:
    """A changeover's key, as text."""
    if not isinstance(change, tuple) or len(change) != 2:
        raise InputError(f"a {attribute} changeover must be keyed (from, to), not {change!r}")
    return str(change[0]), str(change[1])


def _checked_changeovers(
    names: list[str], changeovers: Changeovers
) -> dict[str, dict[tuple[str, str], float]]:
    checked: dict[str, dict[tuple[str, str], float]] = {}
    for name, listed in changeovers.items():
        _require_attribute(name, names, "there are changeovers")
        for change, cost in listed.items():
            source, target = checked_change(name, change)
            label = f"the {name} changeover from {source} to {target}"
            checked.setdefault(name, {})[source, target] = require_number(label, cost, 0, MAX_COST)
    return checked

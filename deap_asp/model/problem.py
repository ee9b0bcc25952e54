"""A product to sequence."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ..kernels.arrays import Floats, Genes
from ..kernels.model.scoring import REFUSED, checked_cost
from ..pickling import public
from .checks import checked_pair
from .connector import Connector
from .costs import AttributeCosts, Changeovers, MatrixCosts
from .encoding import Encoding, Numbering
from .errors import InputError
from .graph import PrecedenceGraph

#: A sequence of connectors: their ids as strings, or their genes as integers.
Steps = Iterable[str] | Iterable[int]

_PICKLE_FORMAT = 2


@public
class Problem:
    """Connectors, the pairs that order them, and what it costs to go from one to the next.

    A problem is immutable, validated once and picklable. Its *genes* are 0 to m − 1, in the order
    of ``connectors``. Methods that take a sequence accept genes (integers) or ids (strings).

    Parameters
    ----------
    connectors
        The joints, all with the same attributes.
    precedence
        ``(before, after)`` pairs of ids.
    weights
        The cost of a change of each attribute; 1 where not given.
    changeovers
        Costs of particular changes, such as ``{"tool": {("T1", "T2"): 12.5}}``. Each holds in the
        stated direction only, for values spelt exactly so; other changes cost the weight.
    name
        What results call the problem.
    """

    name: str
    connectors: tuple[Connector, ...]
    ids: tuple[str, ...]
    encoding: Encoding

    def __init__(
        self,
        connectors: Iterable[Connector],
        precedence: Iterable[tuple[str, str]] = (),
        *,
        weights: Mapping[str, float] | None = None,
        changeovers: Changeovers | None = None,
        name: str = "product",
    ) -> None:
        numbering = Numbering(tuple(connectors), name)
        pairs = [[numbering.gene(str(end)) for end in checked_pair(pair)] for pair in precedence]
        costs = AttributeCosts(numbering.connectors, weights, changeovers)
        self._adopt(Encoding(numbering, PrecedenceGraph(len(numbering.ids), pairs), costs))

    @classmethod
    def from_matrix(
        cls,
        matrix: ArrayLike,
        precedence: Iterable[tuple[str, str]] | ArrayLike = (),
        *,
        ids: Iterable[str] | None = None,
        name: str = "matrix",
    ) -> Problem:
        """Build a sequential ordering problem.

        Parameters
        ----------
        matrix
            ``matrix[i][j]`` is the cost of gene ``j`` right after gene ``i``. The diagonal is
            ignored.
        precedence
            ``(before, after)`` pairs of genes (integers) or of ids (strings).
        ids
            One id a row; ``"0"``, ``"1"`` and so on if not given.
        name
            What results call the problem.
        """
        costs = MatrixCosts(matrix)
        size = len(costs.classes)
        labels = list(map(str, range(size)) if ids is None else ids)
        connectors = tuple(map(Connector, labels))
        if len(connectors) != size:
            raise InputError(f"there are {len(connectors)} ids for {size} matrix rows")
        numbering, steps = Numbering(connectors, name), _flattened(precedence)
        if not isinstance(labels[0], str):
            numbering.point_out_genes(steps)
        return cls._encoded(
            Encoding(numbering, PrecedenceGraph(size, numbering.some(steps)), costs)
        )

    @classmethod
    def _encoded(cls, encoding: Encoding) -> Problem:
        problem = cls.__new__(cls)
        problem._adopt(encoding)
        return problem

    def _adopt(self, encoding: Encoding) -> None:
        given = encoding.numbering
        vars(self).update(
            name=given.name, connectors=given.connectors, ids=given.ids, encoding=encoding
        )

    def __getstate__(self) -> dict[str, Any]:
        state: dict[str, Any] = {"name": self.name, "connectors": self.connectors}
        state |= {"format": _PICKLE_FORMAT, "precedence": self.encoding.graph.pairs}
        if not self.attributes:
            return state | {"matrix": self.encoding.costs.terms[0]}
        return state | {"weights": self.weights, "changeovers": self.changeovers}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "format" not in state:
            state = _from_format_1(state)
        numbering = Numbering(state["connectors"], state["name"])
        costs = (
            MatrixCosts(state["matrix"])
            if "matrix" in state
            else AttributeCosts(numbering.connectors, state["weights"], state["changeovers"])
        )
        graph = PrecedenceGraph(len(numbering.ids), state["precedence"])
        self._adopt(Encoding(numbering, graph, costs))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Problem is immutable; build a new one")

    def __deepcopy__(self, memo: dict) -> Problem:
        return self

    def __len__(self) -> int:
        return len(self.ids)

    def __repr__(self) -> str:
        pairs = len(self.encoding.graph.pairs)
        return f"<Problem {self.name!r}: {len(self)} connectors, {pairs} pairs>"

    @property
    def attributes(self) -> tuple[str, ...]:
        """The names of the attributes that count; none for a cost matrix."""
        return tuple(self.weights)

    @property
    def weights(self) -> dict[str, float]:
        """Each attribute's weight."""
        return dict(self.encoding.costs.weights)

    @property
    def changeovers(self) -> dict[str, dict[tuple[str, str], float]]:
        """The listed costs of particular changes, by attribute."""
        return {name: dict(listed) for name, listed in self.encoding.costs.changeovers.items()}

    @property
    def has_similarity(self) -> bool:
        """Whether similarity is defined: it is not for cost matrices, nor with changeovers."""
        return self.encoding.costs.total_weight is not None

    @property
    def precedence(self) -> list[tuple[str, str]]:
        """The distinct ``(before, after)`` pairs, as ids."""
        return [(self.ids[a], self.ids[b]) for a, b in self.encoding.graph.pairs.tolist()]

    def successors(self, connector: str | int) -> list[str]:
        """The ids that directly need this connector: the paper's successor list."""
        return self.labels(self.encoding.graph.successors(self.genes([connector])[0]))

    def predecessors(self, connector: str | int) -> list[str]:
        """The ids that this connector directly needs: the paper's predecessor list."""
        return self.labels(self.encoding.graph.predecessors(self.genes([connector])[0]))

    def genes(self, sequence: Steps | Sequence[str | int]) -> list[int]:
        """The genes of some or all connectors."""
        return self.encoding.numbering.some(sequence).tolist()

    def labels(self, sequence: Steps) -> list[str]:
        """The ids of some or all connectors."""
        return [self.ids[gene] for gene in self.genes(sequence)]

    def violations(self, sequence: Steps) -> list[tuple[str, str]]:
        """The ``(before, after)`` pairs that a complete sequence breaks."""
        return self.encoding.broken_pairs(sequence)

    def is_feasible(self, sequence: Steps) -> bool:
        """Whether the sequence holds every connector once and breaks no pair."""
        try:
            return not self.violations(sequence)
        except InputError:
            return False

    def cost(self, sequence: Steps) -> float:
        """The cost of a feasible sequence: its weighted changes, or its matrix entries, summed."""
        genes = self.encoding.numbering.array(sequence)
        table, divisor = self.encoding.costs.scoring
        total = checked_cost(genes, self.encoding.graph.pairs, self.encoding.costs.classes, table)
        if total == REFUSED:
            self.encoding.refuse(genes)
        return total / divisor

    def similarity(self, sequence: Steps) -> float:
        """The paper's objective (formula 2): ``(m − 1) − cost / sum(weights)``."""
        weight = self._similarity_weight()
        return ((len(self.ids) - 1) * weight - self.cost(sequence)) / weight

    def changes(self, sequence: Steps) -> dict[str, int]:
        """How often each attribute changes along a feasible sequence."""
        if not self.attributes:
            raise InputError(f"{self.name} is a cost matrix: it has no attributes to change")
        codes = self.encoding.costs.codes[self.encoding.costs.classes[self._feasible(sequence)]]
        counts = (codes[1:] != codes[:-1]).sum(axis=0).tolist()
        return dict(zip(self.attributes, counts, strict=True))

    def step_costs(self, sequence: Steps) -> list[float]:
        """What each step of a feasible sequence costs; the first costs nothing."""
        table, divisor = self.encoding.costs.scoring
        classes = self.encoding.costs.classes[self._feasible(sequence)]
        return [0.0, *(table[classes[:-1], classes[1:]] / divisor).tolist()]

    def cost_matrix(self) -> Floats:
        """A new m × m array: the cost of the column's gene right after the row's."""
        table, divisor = self.encoding.costs.scoring
        return table[np.ix_(self.encoding.costs.classes, self.encoding.costs.classes)] / divisor

    def similarity_matrix(self) -> Floats:
        """A new m × m array: the weighted share of attributes that two genes agree on (Fig. 4)."""
        weight = self._similarity_weight()
        return (weight - self.cost_matrix()) / weight

    def _similarity_weight(self) -> float:
        if self.encoding.costs.total_weight is None:
            raise InputError(
                f"similarity is not defined for {self.name}, whose costs are a matrix or "
                "changeovers; use its cost"
            )
        return self.encoding.costs.total_weight

    def _feasible(self, sequence: Steps) -> Genes:
        genes = self.encoding.numbering.array(sequence)
        self.cost(genes)
        return genes


def _from_format_1(state: dict[str, Any]) -> dict[str, Any]:
    """The first release pickled a problem's internals."""
    costs = vars(state["_costs"])
    given = costs if "weights" in costs else {"matrix": costs["terms"][0]}
    return state | given | {"precedence": state["_graph"].pairs}


def _flattened(pairs: Any) -> Any:
    if isinstance(pairs, np.ndarray) and pairs.shape[1:] == (2,):
        return pairs.ravel()
    return [step for pair in pairs for step in checked_pair(pair)]


def require_problem(problem: object) -> None:
    """Refuse anything else. A toolbox puts a positional argument in the individual's place."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"problem must be a Problem, such as deap_asp.load gives, not "
            f"{type(problem).__name__}. In a toolbox, bind it by keyword: problem=problem"
        )

"""A product to sequence."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ..kernels.arrays import Floats, Genes
from ..kernels.scoring import REFUSED, checked_cost
from .checks import checked_pair
from .connector import Connector
from .costs import AttributeCosts, Changeovers, Costs, MatrixCosts
from .errors import InfeasibleError, InputError, did_you_mean, some_of
from .genes import gene_array, permutation_faults
from .graph import PrecedenceGraph
from .limits import MAX_CONNECTORS, require_within

#: A sequence of connectors: their ids as strings, or their genes as integers.
Steps = Iterable[str] | Iterable[int]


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
    _graph: PrecedenceGraph
    _costs: Costs
    _gene_of: dict[str, int]
    _total_weight: float | None

    def __init__(
        self,
        connectors: Iterable[Connector],
        precedence: Iterable[tuple[str, str]] = (),
        *,
        weights: Mapping[str, float] | None = None,
        changeovers: Changeovers | None = None,
        name: str = "product",
    ) -> None:
        self._set_connectors(tuple(connectors), name)
        self._set_rules(
            self._gene_pairs(precedence), AttributeCosts(self.connectors, weights, changeovers)
        )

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
        problem = cls.__new__(cls)
        problem._set_connectors(connectors, name)
        steps = _flattened(precedence)
        if not isinstance(labels[0], str):
            problem._point_out_genes(steps)
        problem._set_rules(problem.genes(steps), costs)
        return problem

    def _set_connectors(self, connectors: tuple[Connector, ...], name: str) -> None:
        if not connectors:
            raise InputError("there are no connectors")
        require_within(len(connectors), MAX_CONNECTORS, "connectors")
        for connector in connectors:
            if not isinstance(connector, Connector):
                raise InputError(f"connectors must be Connector objects, not {connector!r}")
        ids = tuple(connector.id for connector in connectors)
        if repeated := [label for label, count in Counter(ids).items() if count > 1]:
            raise InputError(f"duplicate ids: {some_of(repeated)}")
        gene_of = {label: gene for gene, label in enumerate(ids)}
        vars(self).update(name=str(name), connectors=connectors, ids=ids, _gene_of=gene_of)

    def _set_rules(self, pairs: ArrayLike, costs: Costs) -> None:
        graph = PrecedenceGraph(len(self), pairs)
        graph.require_acyclic(self.ids)
        vars(self).update(_graph=graph, _costs=costs)
        plain_weights = self.attributes and not self.changeovers
        vars(self).update(_total_weight=sum(self.weights.values()) if plain_weights else None)

    def _gene_pairs(self, precedence: Iterable[Any]) -> list[list[int]]:
        return [[self._gene(str(label)) for label in checked_pair(pair)] for pair in precedence]

    def _point_out_genes(self, steps: Iterable[Any]) -> None:
        """Where ids are numbers, an integer may have been meant as one."""
        for step in steps:
            if not isinstance(step, str) and self._gene_of.get(str(step), step) != step:
                warnings.warn(
                    f"integers are genes, counted from 0; for the id {step}, give '{step}'",
                    stacklevel=3,
                )
                return

    def _gene(self, label: str) -> int:
        if label not in self._gene_of:
            raise InputError(f"{label} is not an id in {self.name}{did_you_mean(label, self.ids)}")
        return self._gene_of[label]

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Problem is immutable; build a new one")

    def __deepcopy__(self, memo: dict) -> Problem:
        return self

    def __len__(self) -> int:
        return len(self.ids)

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: {len(self)} connectors, {len(self._graph.pairs)} pairs>"

    @property
    def attributes(self) -> tuple[str, ...]:
        """The names of the attributes that count; none for a cost matrix."""
        return tuple(self.weights)

    @property
    def weights(self) -> dict[str, float]:
        """Each attribute's weight."""
        return dict(self._costs.weights) if isinstance(self._costs, AttributeCosts) else {}

    @property
    def changeovers(self) -> dict[str, dict[tuple[str, str], float]]:
        """The listed costs of particular changes, by attribute."""
        listed = self._costs.changeovers if isinstance(self._costs, AttributeCosts) else {}
        return {name: dict(costs) for name, costs in listed.items()}

    @property
    def has_similarity(self) -> bool:
        """Whether similarity is defined: it is not for cost matrices, nor with changeovers."""
        return self._total_weight is not None

    @property
    def precedence(self) -> list[tuple[str, str]]:
        """The distinct ``(before, after)`` pairs, as ids."""
        return [(self.ids[a], self.ids[b]) for a, b in self._graph.pairs.tolist()]

    @property
    def _detail_names(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.connectors for name in each.details))

    def successors(self, connector: str | int) -> list[str]:
        """The ids that directly need this connector: the paper's successor list."""
        return self.labels(self._graph.successors(self.genes([connector])[0]))

    def predecessors(self, connector: str | int) -> list[str]:
        """The ids that this connector directly needs: the paper's predecessor list."""
        return self.labels(self._graph.predecessors(self.genes([connector])[0]))

    def genes(self, sequence: Steps | Sequence[str | int]) -> list[int]:
        """The genes of some or all connectors."""
        genes = self._gene_array(sequence)
        if len(genes) and not 0 <= genes.min() <= genes.max() < len(self):
            outside = genes[(genes < 0) | (genes >= len(self))]
            raise InputError(f"genes run from 0 to {len(self) - 1}, but there is {outside[0]}")
        return genes.tolist()

    def labels(self, sequence: Steps) -> list[str]:
        """The ids of some or all connectors."""
        return [self.ids[gene] for gene in self.genes(sequence)]

    def violations(self, sequence: Steps) -> list[tuple[str, str]]:
        """The ``(before, after)`` pairs that a complete sequence breaks."""
        position = np.argsort(self._permutation(sequence))
        pairs = self._graph.pairs
        broken = pairs[position[pairs[:, 0]] > position[pairs[:, 1]]]
        return [(self.ids[before], self.ids[after]) for before, after in broken.tolist()]

    def is_feasible(self, sequence: Steps) -> bool:
        """Whether the sequence holds every connector once and breaks no pair."""
        try:
            return not self.violations(sequence)
        except InputError:
            return False

    def cost(self, sequence: Steps) -> float:
        """The cost of a feasible sequence: its weighted changes, or its matrix entries, summed."""
        genes = self._gene_array(sequence)
        table, divisor = self._costs.scoring
        total = checked_cost(genes, self._graph.pairs, self._costs.classes, table)
        if total == REFUSED:
            self._refuse(genes)
        return total / divisor

    def similarity(self, sequence: Steps) -> float:
        """The paper's objective (formula 2): ``(m − 1) − cost / sum(weights)``."""
        weight = self._similarity_weight()
        return ((len(self.ids) - 1) * weight - self.cost(sequence)) / weight

    def changes(self, sequence: Steps) -> dict[str, int]:
        """How often each attribute changes along a feasible sequence."""
        if not self.attributes:
            raise InputError(f"{self.name} is a cost matrix: it has no attributes to change")
        codes = self._costs.codes[self._costs.classes[self._feasible(sequence)]]
        counts = (codes[1:] != codes[:-1]).sum(axis=0).tolist()
        return dict(zip(self.attributes, counts, strict=True))

    def step_costs(self, sequence: Steps) -> list[float]:
        """What each step of a feasible sequence costs; the first costs nothing."""
        table, divisor = self._costs.scoring
        classes = self._costs.classes[self._feasible(sequence)]
        return [0.0, *(table[classes[:-1], classes[1:]] / divisor).tolist()]

    def cost_matrix(self) -> Floats:
        """A new m × m array: the cost of the column's gene right after the row's."""
        table, divisor = self._costs.scoring
        return table[np.ix_(self._costs.classes, self._costs.classes)] / divisor

    def similarity_matrix(self) -> Floats:
        """A new m × m array: the weighted share of attributes that two genes agree on (Fig. 4)."""
        weight = self._similarity_weight()
        return (weight - self.cost_matrix()) / weight

    def _similarity_weight(self) -> float:
        if self._total_weight is None:
            raise InputError(
                f"similarity is not defined for {self.name}, whose costs are a matrix or "
                "changeovers; use its cost"
            )
        return self._total_weight

    def _gene_array(self, sequence: Any) -> Genes:
        return gene_array(sequence, self._gene)

    def _permutation(self, sequence: Steps | Genes) -> Genes:
        genes = self._gene_array(sequence)
        if faults := permutation_faults(genes, self.ids):
            raise InputError(f"the sequence must hold each connector of {self.name} once: {faults}")
        return genes

    def _feasible(self, sequence: Steps) -> Genes:
        genes = self._gene_array(sequence)
        self.cost(genes)
        return genes

    def _refuse(self, genes: Genes) -> NoReturn:
        """Say why a kernel turned these genes down."""
        before, after = self.violations(genes)[0]
        raise InfeasibleError(
            f"the sequence is infeasible: {before} must come before {after}. If an operator made "
            "it, decorate that operator with deap_asp.repair(problem)"
        )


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

"""A problem as genes and arrays: the one view through which the other parts read it."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NoReturn

import numpy as np

from ..kernels.arrays import Genes
from .connector import Connector
from .costs import Costs
from .errors import InfeasibleError, InputError, did_you_mean, some_of
from .genes import gene_array, permutation_faults
from .graph import PrecedenceGraph
from .limits import MAX_CONNECTORS, require_within
from .search_tables import SearchTables


class Numbering:
    """Ids and their genes. Errors call the problem ``name``."""

    def __init__(self, connectors: tuple[Connector, ...], name: str) -> None:
        if not connectors:
            raise InputError("there are no connectors")
        require_within(len(connectors), MAX_CONNECTORS, "connectors")
        for connector in connectors:
            if not isinstance(connector, Connector):
                raise InputError(f"connectors must be Connector objects, not {connector!r}")
        self.name, self.connectors = str(name), connectors
        self.ids = tuple(connector.id for connector in connectors)
        if repeated := [label for label, count in Counter(self.ids).items() if count > 1]:
            raise InputError(f"duplicate ids: {some_of(repeated)}")
        self._gene_of = {label: gene for gene, label in enumerate(self.ids)}

    def gene(self, label: str) -> int:
        """The gene of an id."""
        if label not in self._gene_of:
            raise InputError(f"{label} is not an id in {self.name}{did_you_mean(label, self.ids)}")
        return self._gene_of[label]

    def array(self, sequence: Any) -> Genes:
        """Genes or ids as the array that kernels take. It may hold anything."""
        return gene_array(sequence, self.gene)

    def some(self, sequence: Any) -> Genes:
        """Like `array`, but only this problem's genes."""
        genes, size = self.array(sequence), len(self.ids)
        if len(genes) and not 0 <= genes.min() <= genes.max() < size:
            outside = genes[(genes < 0) | (genes >= size)]
            raise InputError(f"genes run from 0 to {size - 1}, but there is {outside[0]}")
        return genes

    def permutation(self, sequence: Any) -> Genes:
        """Like `array`, but each gene once."""
        genes = self.array(sequence)
        if faults := permutation_faults(genes, self.ids):
            raise InputError(f"the sequence must hold each connector of {self.name} once: {faults}")
        return genes

    def point_out_genes(self, steps: Iterable[Any]) -> None:
        """Where ids are numbers, warn of an integer that may have been meant as one."""
        for step in steps:
            if not isinstance(step, str) and self._gene_of.get(str(step), step) != step:
                warnings.warn(
                    f"integers are genes, counted from 0; for the id {step}, give '{step}'",
                    stacklevel=3,
                )
                return


@dataclass(frozen=True, eq=False)
class Encoding:
    """What a `Problem` has validated. It is for the package alone, and is never pickled."""

    numbering: Numbering
    graph: PrecedenceGraph
    costs: Costs

    def __post_init__(self) -> None:
        self.graph.require_acyclic(self.numbering.ids)

    @cached_property
    def tables(self) -> SearchTables:
        """What the local search and the beam work on."""
        return SearchTables.of(self.graph, self.costs)

    @cached_property
    def detail_names(self) -> list[str]:
        """The columns that are only carried along."""
        connectors = self.numbering.connectors
        return list(dict.fromkeys(name for each in connectors for name in each.details))

    def broken_pairs(self, sequence: Any) -> list[tuple[str, str]]:
        """The ``(before, after)`` ids that a complete sequence has the wrong way round."""
        position, ids = np.argsort(self.numbering.permutation(sequence)), self.numbering.ids
        pairs = self.graph.pairs
        broken = pairs[position[pairs[:, 0]] > position[pairs[:, 1]]]
        return [(ids[before], ids[after]) for before, after in broken.tolist()]

    def refuse(self, genes: Genes) -> NoReturn:
        """Say why a kernel turned these genes down."""
        before, after = self.broken_pairs(genes)[0]
        raise InfeasibleError(
            f"the sequence is infeasible: {before} must come before {after}. If an operator made "
            "it, decorate that operator with deap_asp.repair(problem)"
        )

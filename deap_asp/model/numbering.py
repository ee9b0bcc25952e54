"""Ids and their genes, and relations between them however they are given."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..kernels.arrays import Array, Floats, Genes
from .checks import checked_pair, checked_square
from .connector import Connector
from .errors import InputError, did_you_mean, some_of
from .genes import gene_array, permutation_faults
from .limits import MAX_CONNECTORS, MAX_MATRIX_ROWS, require_within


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

    def gene(self, label: str, place: str = "") -> int:
        """The gene of an id, which was given in that argument."""
        if label not in self._gene_of:
            fault = f"{label} is not an id in {self.name}{did_you_mean(label, self.ids)}"
            raise InputError(f"{place}: {fault}" if place else fault)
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

    def pairs(self, pairs: Iterable[Any], what: str = "precedence") -> Array:
        """Pairs of ids as rows of two genes."""
        place = "" if what == "precedence" else what
        genes = [[self.gene(str(end), place) for end in checked_pair(pair, what)] for pair in pairs]
        return np.array(genes, np.int64).reshape(-1, 2)

    def labelled(self, pairs: Array) -> list[tuple[str, str]]:
        """The reverse of `pairs`."""
        return [(self.ids[first], self.ids[second]) for first, second in pairs.tolist()]

    def relation(self, given: Any, what: str) -> Array:
        """The distinct pairs of two genes that a matrix marks, or that pairs of ids list."""
        size = len(self.ids)
        require_within(size, MAX_MATRIX_ROWS, f"connectors with {what}")
        if isinstance(given, str) or not isinstance(given, Iterable):
            raise InputError(f"{what} must be a matrix or pairs of ids, not {given!r}")
        rows = given if hasattr(given, "shape") else list(given)
        if _holds_ids(rows):
            pairs = self.pairs(np.asarray(rows) if hasattr(rows, "shape") else rows, what)
        else:
            pairs = np.argwhere(self.square(rows, what, least=-np.inf, most=np.inf))
        first, second = pairs[pairs[:, 0] != pairs[:, 1]].T
        return np.column_stack(np.divmod(np.unique(first * size + second), size))

    def square(self, matrix: Any, what: str, **limits: float) -> Floats:
        """A checked matrix in the order of the genes. A data frame goes by its labels."""
        if hasattr(matrix, "iloc") and matrix.shape == (len(self.ids),) * 2:
            down, across = (self._places(labels, what) for labels in (matrix.index, matrix.columns))
            matrix = matrix.iloc[down or across or slice(None), across or down or slice(None)]
        return checked_square(what, matrix, len(self.ids), **limits)

    def _places(self, labels: Any, what: str) -> list[int]:
        """Where each gene is along a data frame's edge; nowhere if the edge only counts."""
        if only_counts(labels):
            return []
        genes = gene_array([self.gene(str(label), what) for label in labels])
        if faults := permutation_faults(genes, self.ids):
            raise InputError(f"{what}: the labels must hold each id once; {faults}")
        return np.argsort(genes).tolist()


def only_counts(labels: Any) -> bool:
    """Whether these are the labels that pandas gives where there are none."""
    return list(labels) == list(range(len(labels)))


def _holds_ids(rows: Any) -> bool:
    return not len(rows) or any(isinstance(cell, str) for cell in np.array(rows[:1], object).flat)

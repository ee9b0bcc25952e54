"""What a sweep of the beam walks through: a matrix or a product, forwards or backwards."""

import random
from collections import defaultdict
from collections.abc import Callable
from typing import Any, Protocol

import numpy as np

from ..kernels.arrays import Floats, Indices
from ..kernels.beam.by_class import Classes, expand_classes
from ..kernels.beam.by_link import Links, expand_links
from ..kernels.beam.streaks import BY_CLASSES, BY_VALUES, GUIDE, Streaks, count_streaks
from ..model.graph import PrecedenceGraph
from ..model.search_tables import SearchTables, Term
from .rules import allows_class_rules

_MOST_COLUMNS = 512
_VECTOR = 32


class Space(Protocol):
    """The states of a dynamic program over (genes placed, last class)."""

    graph: PrecedenceGraph
    #: The class before the first gene.
    depot: int
    #: What every sequence costs beyond what its states count.
    offset: float
    expand: Callable[..., int]

    def arrays(self) -> Any:
        """The first argument of ``expand``, for one sweep."""

    def sequence(self, moves: list[int]) -> list[int]:
        """The problem's genes, in order, that a sweep's moves stand for."""


def space_of(tables: SearchTables, backwards: bool) -> Space:
    """The space that suits the tables's costs."""
    return (ProductSpace if tables.terms else MatrixSpace)(tables, -1 if backwards else 1)


class MatrixSpace:
    """Costs are the assignment relaxation's reduced ones, so each is a bound and a fair guide."""

    def __init__(self, tables: SearchTables, step: int) -> None:
        self.graph = PrecedenceGraph(tables.graph.size, tables.graph.pairs[:, ::step])
        self.depot = self.graph.size
        self.offset, reduced, _ = tables.relaxation
        self.expand: Callable[..., int] = expand_links
        self._links = Links(self.graph.lists, _turned(reduced, step))
        self._step = step

    def arrays(self) -> Links:
        return self._links

    def sequence(self, moves: list[int]) -> list[int]:
        return moves[:: self._step]


class ProductSpace:
    """Genes are renumbered class by class, so that a bit set lists ready classes together."""

    def __init__(self, tables: SearchTables, step: int) -> None:
        size = tables.graph.size
        self._step = step
        self._genes = np.argsort(tables.classes[:-1], kind="stable")
        self.graph = PrecedenceGraph(size, np.argsort(self._genes)[tables.graph.pairs[:, ::step]])
        self.depot = len(tables.units) - 1
        self.offset = 0.0
        self.expand: Callable[..., int] = expand_classes

        classes, units = tables.classes[self._genes], _turned(tables.units, step)
        terms = [Term(_turned(table, step), codes) for table, codes in tables.terms]
        columns, prices = _priced_columns(terms, units[:-1, :-1], classes)
        entries = np.zeros((size, len(prices)), np.int16)
        count_streaks(self.graph.lists, self.graph.order, classes, columns, entries)
        by_column = np.zeros((5, len(prices)), np.int16)
        top, second, owner, row, next_owned = by_column
        streaks = Streaks(
            entries, columns, prices, top, second, owner, row, np.zeros(size, np.int16), next_owned
        )

        # Placing a gene earns more the more must follow it, in units of a typical change.
        depth = ((entries + 1) >> 1) @ prices[:, BY_VALUES]
        typical = prices[columns[classes, -1], BY_CLASSES].mean()
        credits = typical * np.sqrt(depth / max(1, depth.max()))
        if allows_class_rules(tables):
            groups, switch = classes, units
        else:
            groups, switch = np.arange(size, dtype=np.uint32), units[:0]
        scratch = np.zeros((5, size + 1), np.uint32)
        self._arrays = Classes(
            self.graph.lists, classes, groups, units, switch, credits, streaks, *scratch
        )

    def arrays(self) -> Classes:
        """Each sweep gets its own guide: no one mix of the bounds suits every product."""
        streaks = self._arrays.streaks
        prices = streaks.prices.copy()
        prices[:, GUIDE] = random.uniform(0.4, 0.7) * prices[:, BY_VALUES]
        prices[:, GUIDE] += random.uniform(0.6, 0.9) * prices[:, BY_CLASSES]
        credits = random.uniform(0.1, 0.4) * self._arrays.credits
        return self._arrays._replace(streaks=streaks._replace(prices=prices), credits=credits)

    def sequence(self, moves: list[int]) -> list[int]:
        groups = self._arrays.groups.tolist()
        waiting = np.diff(self.graph.lists.pred_start).tolist()
        ready, order = defaultdict(list), []
        for gene, count in enumerate(waiting):
            if not count:
                ready[groups[gene]].append(gene)
        for move in moves:
            for gene in ready[groups[move]]:  # The list grows as the group frees more of itself.
                order.append(gene)
                for successor in self.graph.successors(gene):
                    waiting[successor] -= 1
                    if not waiting[successor]:
                        ready[groups[successor]].append(successor)
            del ready[groups[move]]
        return self._genes[order[:: self._step]].tolist()


def _turned(table: Floats, step: int) -> Floats:
    return table if step == 1 else np.ascontiguousarray(table.T)


def _priced_columns(terms: list[Term], units: Floats, classes: Indices) -> tuple[Indices, Floats]:
    """Each class's columns, one a term and one for itself, and what a streak of each column costs.

    If there are too many, the rarest share a last column that costs nothing: a weaker bound.
    """
    tables = [*(term.table for term in terms), units]
    starts = np.cumsum([0, *map(len, tables)])
    columns = (
        np.column_stack([*(term.codes for term in terms), np.arange(len(units))]) + starts[:-1]
    )
    entry_costs = np.concatenate([_cheapest_entries(table) for table in tables])

    kept = np.argsort(-np.bincount(columns[classes].ravel()), kind="stable")[: _MOST_COLUMNS - 1]
    renumbered = np.full(starts[-1], len(kept), np.uint32)
    renumbered[kept] = np.arange(len(kept))
    prices = np.zeros(((len(kept) // _VECTOR + 1) * _VECTOR, 3))
    prices[renumbered[kept], np.where(kept < starts[-2], BY_VALUES, BY_CLASSES)] = entry_costs[kept]
    return np.ascontiguousarray(renumbered[columns]), prices


def _cheapest_entries(table: Floats) -> Floats:
    """The least that changing to each value from another one costs."""
    return table.min(axis=0, where=~np.eye(len(table), dtype=bool), initial=table.max())

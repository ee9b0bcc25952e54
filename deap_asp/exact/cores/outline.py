"""A relaxed product, in which leaving steps out can never raise the cost."""

import numpy as np

from ...kernels.arrays import Array, Floats, Genes, Indices
from ...kernels.beam.cores.fitting import direct_pairs, fit_in
from ...model.graph import PrecedenceGraph
from ...model.implied import descendants
from ...model.rules import lists_from, rows_of
from ...preparation.search_tables import SearchTables
from ..choice_space import ChoiceSpace


class Outline:
    """The steps that every plan makes, the pairs that every plan keeps, and costs with no detours.

    A plan costs at least ``offset`` more than its steps do here. They are numbered in a feasible
    order, and ``genes`` has the product's gene for each.
    """

    def __init__(self, tables: SearchTables, units: Floats) -> None:
        graph, size = tables.graph, tables.graph.size
        options = np.column_stack([np.arange(size), tables.classes[:-1]])
        self.units, self.offset, self.genes = units, 0.0, graph.order
        if tables.choices:
            space = ChoiceSpace(tables, tables.routes.printed)
            graph, options = space.graph, rows_of(tables.routes.printed.arrays.options)
            self.offset, self.genes = space.offset, graph.order[space.is_needed[graph.order]]
        self.size = len(self.genes)
        self._options = lists_from(_among(self.genes, options), self.size)
        later = descendants(graph)[np.ix_(self.genes, self.genes)].view(np.int8)
        self._relations = np.ascontiguousarray(later - later.T)
        self._freedom = np.count_nonzero(self._relations == 0, axis=1)

    def part(self, members: Genes) -> tuple[PrecedenceGraph, Array]:
        """The graph among some steps, in order, and rows of one and a class that it may take."""
        pairs, count = np.empty((0, 2), np.int64), 4 * len(members)
        while count > len(pairs):
            pairs = np.empty((count, 2), np.int64)
            count = direct_pairs(self._relations, members, np.empty(self.size, bool), pairs)
        return PrecedenceGraph(len(members), pairs[:count]), _among(members, rows_of(self._options))

    def dearest_chain(self) -> list[int]:
        """The steps of a chain of pairs that costs much by itself."""
        graph, _ = self.part(np.arange(self.size, dtype=np.int32))
        kinds = self._options.items[self._options.start[:-1]]
        links = self.units[kinds[graph.pairs[:, 0]], kinds[graph.pairs[:, 1]]].tolist()
        costs, previous = [0.0] * self.size, [-1] * self.size
        for (before, after), link in zip(graph.pairs.tolist(), links, strict=True):
            if costs[before] + link >= costs[after]:
                costs[after], previous[after] = costs[before] + link, before
        chain = [int(np.argmax(costs))]
        while previous[chain[-1]] >= 0:
            chain.append(previous[chain[-1]])
        return chain

    def fitted(self, core: Genes, kinds: Indices) -> tuple[list[int], list[int]]:
        """A core's sequence with all the other steps put in, as genes; and the steps that misfit.

        Those that add most come first, unless they are loose, which multiplies a table's rows.
        """
        others = np.setdiff1d(np.arange(self.size, dtype=np.int32), core)
        others = others[np.argsort(self._freedom[others], kind="stable")]
        steps, kinds = np.concatenate([core, others]), np.resize(kinds, self.size)
        added = np.zeros((2, self.size))
        arguments = self._relations, self._options, self.units, steps, kinds, len(core)
        fit_in(*arguments, False, added[0])
        fit_in(*arguments, True, added[1])
        freedom_in_core = 1 + np.count_nonzero(self._relations[others][:, core] == 0, axis=1)
        worth = added.sum(axis=0)[others] / (freedom_in_core * self._freedom[others]) ** 1.5
        ranked = np.argsort(-worth, kind="stable")[: np.count_nonzero(worth)]
        return self.genes[steps].tolist(), others[ranked].tolist()


def _among(members: Array, options: Array) -> Array:
    """The members' rows of a gene and a class, with each gene's place among the members instead."""
    places = np.full(options[:, 0].max() + 1, -1)
    places[members] = np.arange(len(members))
    rows = np.column_stack([places[options[:, 0]], options[:, 1]])
    return rows[rows[:, 0] >= 0]

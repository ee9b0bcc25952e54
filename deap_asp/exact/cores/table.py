"""All the beginnings of a core that may lead below a ceiling, in slices of work."""

from __future__ import annotations

import numpy as np

from ...kernels.arrays import Array, Floats, Genes, Indices
from ...kernels.beam.cores.filling import COUNTS, MOVE, PLACED, Core, Frontier, fill
from ...kernels.beam.cores.table import BLOCK, Table, extend
from ...model.graph import PrecedenceGraph
from ...model.rules import lists_from
from ...preparation.routes import bit_set
from ..streak_tables import oriented
from .outline import Outline


class CoreTable:
    """The beginnings of a core's sequences that may end below a ceiling, listed in order of cost.

    It is filled from the other end than its ``guide``, which is a full table for some of the same
    members. The guide's ceiling must be no lower than this one's.
    """

    def __init__(
        self, outline: Outline, members: list[int], ceiling: float, guide: CoreTable | None
    ) -> None:
        self._members, self._ceiling = np.sort(members).astype(np.int32), float(ceiling)
        self._step: int = -guide._step if guide else 1
        graph, options = outline.part(self._members)
        self._graph = graph = PrecedenceGraph(graph.size, graph.pairs[:, :: self._step])
        self._order = np.arange(graph.size, dtype=np.int32)[:: self._step]
        size, units = graph.size, oriented(outline.units, self._step)
        takers = np.zeros((len(units), size), bool)
        takers[options[:, 1], options[:, 0]] = True
        reach = 2 * float(units.max()) + 1
        self._core = Core(graph.lists, lists_from(options, size), bit_set(takers), reach)
        self._table, self._endings = _new_table(BLOCK, size, units), self._indexed(guide, units)

        is_ready = np.diff(graph.lists.pred_start) == 0
        start = bit_set(is_ready & np.array([[False], [True], [False]]))
        kinds = np.unique(options[is_ready[options[:, 0]], 1])
        self._frontier = Frontier(
            bits=np.tile(start, (BLOCK, 1, 1)),
            parents=np.zeros(BLOCK, np.int32),
            queue=np.zeros(BLOCK + 2 * len(units), MOVE),
            counts=np.array([(1, len(kinds), 0, -1)], COUNTS),
            child=start,
            genes=np.empty(size, np.uint32),
            kinds=np.empty(len(units), np.uint32),
            is_listed=np.zeros(len(units), bool),
        )
        self._frontier.queue["kind"][: len(kinds)] = kinds
        self._counts = self._frontier.counts[0]

    def _indexed(self, guide: CoreTable | None, units: Floats) -> Table:
        """The guide's rows, by this core's genes. Without one, every ending costs nothing."""
        sources = np.full(self._graph.size, -1, np.int32)
        old, rows = _new_table(1, 1, units), 1
        if guide:
            old, rows = guide._table, guide._counts["rows"]
            sources[np.searchsorted(self._members, guide._members)] = range(len(guide._members))
        new = _new_table(rows, len(sources), old.units)
        new.costs[:], new.lasts[:] = old.costs[:rows], old.lasts[:rows]
        extend(old, new, self._graph.lists, self._order[::-1].copy(), sources)
        return new

    @property
    def work(self) -> int:
        return int(self._counts["work"])

    @property
    def is_full(self) -> bool:
        return not self._counts["queued"]

    @property
    def optimum(self) -> float:
        """What the core costs at the least, or the ceiling if that is lower. Only once full."""
        goal = self._counts["goal"]
        return self._ceiling if goal < 0 else float(self._table.costs[goal])

    def advance(self, work: int, memory: float) -> None:
        """Do about that much work, or raise `MemoryError` beyond ``memory`` bytes."""
        limit = self.work + work
        while not self.is_full and self.work < limit:
            self._make_room(memory)
            fill(self._core, self._table, self._endings, self._frontier, self._ceiling, limit)

    def _make_room(self, memory: float) -> None:
        table, frontier = self._table, self._frontier
        by_row: list[Array] = [
            table.costs,
            table.lasts,
            table.holders,
            frontier.bits,
            frontier.parents,
        ]
        spare = memory - sum(a.nbytes for a in [*by_row, frontier.queue, *self._endings[:3]])
        if self._counts["rows"] == len(table.costs):
            if 2 * sum(array.nbytes for array in by_row) > spare:
                raise MemoryError
            costs, lasts, holders, bits, parents = map(_doubled, by_row)
            self._table = table._replace(costs=costs, lasts=lasts, holders=holders)
            self._frontier = frontier._replace(bits=bits, parents=parents)
        elif self._counts["queued"] + len(frontier.kinds) > len(frontier.queue):
            if 2 * frontier.queue.nbytes > spare:
                raise MemoryError
            self._frontier = frontier._replace(queue=_doubled(frontier.queue))

    def sequence(self) -> tuple[Genes, Indices]:
        """The members in their cheapest order, and their classes. It must be below the ceiling."""
        rows = [int(self._counts["goal"])]
        while rows[-1]:
            rows.append(int(self._frontier.parents[rows[-1]]))
        words = self._frontier.bits[rows, PLACED].astype("<u8")
        placed = np.unpackbits(words.view(np.uint8), axis=1, bitorder="little")
        streak = placed.sum(axis=0, dtype=int) - 1  # Counted from the end.
        order = self._order[np.argsort(-streak[self._order], kind="stable")][:: self._step]
        return self._members[order], self._table.lasts[rows][streak[order]]


def _new_table(rows: int, size: int, units: Floats) -> Table:
    """Its first row is the empty beginning."""
    return Table(
        costs=np.zeros(rows),
        lasts=np.full(rows, len(units) - 1, np.uint32),
        holders=np.zeros((-(-rows // BLOCK), size, BLOCK // 64), np.uint64),
        first=np.full(size, np.iinfo(np.int32).max, np.int32),
        units=units,
    )


def _doubled(array: Array) -> Array:
    doubled = np.zeros((2 * len(array), *array.shape[1:]), array.dtype)
    doubled[: len(array)] = array
    return doubled

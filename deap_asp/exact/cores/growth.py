"""Growing a core by the connectors that fit worst into its optimum."""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator
from contextlib import suppress

from ...model.limits import MAX_MATRIX_ROWS
from ...preparation.search_tables import SearchTables
from ..class_rules import allows_class_rules, units_without_detours
from ..searches import SLICE, Stepwise
from .outline import Outline
from .table import CoreTable

# A core grows by this share of its size; faster while its tables take less than a slice.
_GROWTH, _EASY_GROWTH = 0.02, 0.05
# A new ceiling lies as far above the bound as that rose over this many cores.
_LOOK_BACK = 3
# Under a new ceiling, each table is guided by one for this share of its members.
_NESTING = 0.9
_SMALLEST_SHARE = 0.4
# The work of setting up a table and fitting the others in: at all, and for each pair of steps.
_TABLE_WORK, _PAIR_WORK = 600_000, 4
_BYTES_A_PAIR = 4


class Cores(Stepwise):
    """A search for lower bounds that solves ever larger cores of a product exactly.

    Leaving steps out never raises the outline's cost, so a core's optimum bounds the whole. Each
    core's table prunes the next one's, the more so the nearer the ceiling is to the bound. So the
    ceiling rises in stages, and at each the tables are made anew, for ever more of the members.
    """

    def __init__(self, tables: SearchTables, outline: Outline, memory: float) -> None:
        super().__init__()
        self._tables, self._outline = tables, outline
        #: The bytes that a table may take.
        self.memory = memory - outline.size**2
        self._table: CoreTable | None = None
        self._hardest = 0

    @property
    def is_hard(self) -> bool:
        """Whether a table has taken several slices."""
        return self._hardest > 3 * SLICE

    @property
    def is_best_proof(self) -> bool:
        """Whether a core can grow into the whole problem, which is hard for a plain pass."""
        return self.is_hard and not self._tables.choices and allows_class_rules(self._tables)

    @classmethod
    def of(cls, tables: SearchTables, memory: float) -> Cores | None:
        """None where cores bound nothing, or would not fit into ``memory`` bytes."""
        size = tables.graph.size
        most = min(MAX_MATRIX_ROWS, math.sqrt(memory / _BYTES_A_PAIR))
        if tables.is_plain_matrix or size > most:
            return None
        units = units_without_detours(tables)
        return cls(tables, Outline(tables, units), memory) if units.any() else None

    def _steps(self) -> Iterator[list[int] | None]:
        with suppress(MemoryError):
            yield from self._grow()
        self._table = None

    def _grow(self) -> Iterator[list[int] | None]:
        units, members = self._outline.units, self._outline.dearest_chain()
        least_rise = units.min(where=units > 0, initial=math.inf)
        optima, aim = [(yield from self._optimum(members, math.inf))], 0.0
        while self.bound < self._ceiling:
            if optima[-1] >= aim:
                aim = optima[-1] + max(least_rise, optima[-1] - optima[-1 - _LOOK_BACK :][0])
                self._table = None
                for size in _nested_sizes(len(members)):
                    yield from self._optimum(members[:size], aim)
            else:
                assert self._table
                genes, misfits = self._outline.fitted(*self._table.sequence())
                is_whole = len(genes) == self._tables.graph.size
                if is_whole and 0 <= self._tables.cost(genes) < self._ceiling:
                    yield genes
                if not misfits:
                    return
                growth = _GROWTH if self._hardest > SLICE else _EASY_GROWTH
                members += misfits[: max(1, int(growth * len(members)))]
            optima.append((yield from self._optimum(members, aim)))

    def _optimum(self, members: list[int], aim: float) -> Generator[None, None, float]:
        """Fill the next table, guided by the last."""
        offset = self._outline.offset
        ceiling = min(aim, self._ceiling - offset)
        table = self._table = CoreTable(self._outline, members, ceiling, self._table)
        self.work += _TABLE_WORK + _PAIR_WORK * len(members) * self._outline.size
        while not table.is_full:
            before = table.work
            table.advance(SLICE, self.memory)
            self.work += table.work - before
            self._hardest = max(self._hardest, table.work)
            if table.is_full:
                self.bound = max(self.bound, offset + table.optimum)
            yield None
        return table.optimum


def _nested_sizes(size: int) -> list[int]:
    """Those of the cores that lead up to one of that size."""
    sizes = [size]
    while sizes[-1] > max(20, _SMALLEST_SHARE * size):
        sizes.append(int(sizes[-1] * _NESTING))
    return sizes[:0:-1]

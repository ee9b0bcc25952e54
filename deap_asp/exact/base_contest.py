"""Choosing the base of a problem with gravity.

Every state's holding depends on the base, so no local move changes it for the better. Instead,
each likely base has a plan of its own, and the search shares its work among those plans.
"""

import math
from collections.abc import Callable

import numpy as np

from ..kernels.arrays import Genes
from ..kernels.rng import draw_seed
from ..preparation.search_tables import SearchTables
from .bases import base_merits, base_of, possible_bases
from .beam_pass import BeamPass
from .holding_space import HoldingSpace
from .searches import SLICE

_MOST_RIVALS = 12
# In looking for a first plan from a base: the orders that are tried, and then the beam's widths,
# its work for each step, and its memory.
_ATTEMPTS, _WIDTHS, _BEAM_WORK, _MEMORY = 3, (1, 2, 6), 1_000_000, 2**24
# A rival's work falls with the square of its excess over the best cost, as a share of that cost and
# within these limits. Its last gain is expected again, for a plan that is far behind may be young.
_LEAST_EXCESS, _MOST_EXCESS = 0.015, 0.15


class BaseContest:
    """The best plan from each of the likeliest bases, and the work that each has had."""

    def __init__(self, tables: SearchTables, halt: Callable[[], bool] = lambda: False) -> None:
        bases, self._tables, self._halt = possible_bases(tables), tables, halt
        likeliest = np.argsort(-base_merits(tables.gravity)[bases], kind="stable")[:_MOST_RIVALS]
        self._work = dict.fromkeys(bases[likeliest].tolist(), 0.0)
        self._plans: dict[int, tuple[float, Genes]] = {}
        self._gains: dict[int, float] = {}

    @property
    def size(self) -> int:
        """How many bases take part."""
        return len(self._work)

    def offer(self, sequence: Genes | list[int]) -> None:
        """Keep a feasible sequence if it is no worse than the best from its base."""
        genes, base = np.array(sequence, np.int32), base_of(self._tables, sequence)
        cost = self._tables.cost(genes)
        self._work.setdefault(base, 0.0)
        before = self._plans[base][0] if base in self._plans else cost
        if cost <= before:
            self._gains[base] = self._gains.get(base, 0.0) + before - cost
            self._plans[base] = cost, genes

    @property
    def best(self) -> Genes:
        """The cheapest plan of those offered."""
        return min(self._plans.values(), key=lambda plan: plan[0])[1].copy()

    def challenger(self, work: float) -> Genes | None:
        """A plan from another base than the best plan's, which is about to get so much work."""
        best = self.best
        leader = base_of(self._tables, best)
        least = max(1.0, self._plans[leader][0])

        def served(base: int) -> float:
            if base not in self._plans:
                return 0.0
            hoped_for = self._plans[base][0] - 2 * self._gains[base]
            excess = min(max(hoped_for / least - 1, _LEAST_EXCESS), _MOST_EXCESS)
            return (self._work[base] + work) * excess**2

        for base in sorted((base for base in self._work if base != leader), key=served):
            if base not in self._plans and (genes := self._first_plan(base, best)) is not None:
                self.offer(genes)
            if base in self._plans:
                self._work[base], self._gains[base] = self._work[base] + work, 0.0
                return self._plans[base][1].copy()
            del self._work[base]
        return None

    def _first_plan(self, base: int, like: Genes) -> Genes | None:
        """A feasible order from this base, near to another if that works; None if none is found."""
        routes, rng = self._tables.routes, np.random.default_rng(draw_seed())
        step = routes.building.step
        others = like[::step][like[::step] != base]
        for _ in range(_ATTEMPTS):
            wanted = np.insert(others, 0, base)[::step]
            for genes in (route.arranged(wanted) for route in routes.promising):
                if genes is not None and base_of(self._tables, genes) == base:
                    return genes
            others = rng.permutation(others)
        return self._by_beam(base)

    def _by_beam(self, base: int) -> Genes | None:
        """The beam looks further ahead for dead ends than an arrangement does."""
        tables = self._tables
        space = HoldingSpace(tables, tables.routes.building, np.array([base], np.int32))
        work = _BEAM_WORK * tables.graph.size
        for width in _WIDTHS:
            beam = BeamPass(space, width, _MEMORY)
            while not beam.is_finished and beam.work < work and not self._halt():
                beam.advance(SLICE, math.inf)
            if beam.sequence:
                return np.array(beam.sequence, np.int32)
            work -= beam.work
        return None

"""A search that a counted amount of work fixes, for callers that compare many small problems."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..kernels.rng import with_own_source
from ..model import Problem
from ..preparation import tables_of
from .beam_pass import BeamPass
from .feasibility import first_plan
from .holding_space import HoldingSpace
from .reordering import reorderer_of
from .spaces import Space, spaces_of

_MEMORY = 2**26
_FIRST_WIDTH, _WIDENING = 4, 4
# With gravity, the annealing's share of the work, and its heat and reach.
_ANNEALING_SHARE, _HEAT, _REACH = 0.5, 0.2, 10


class Found(NamedTuple):
    """A feasible order, its true cost, and whether it is proved that none costs less."""

    order: list[str]
    cost: float
    is_optimal: bool


def best_within(problem: Problem, work: float, order: Sequence[str] | None = None) -> Found:
    """The best order found in about that much work, in nanoseconds, and no worse than ``order``.

    The outcome is always the same, and `random` is neither read nor disturbed. It raises
    `InfeasibleError` if ``order`` breaks a rule, and without one `NoPlanError` if none is found.
    """
    genes = first_plan(problem).tolist() if order is None else problem.genes(order)
    problem.cost(genes)
    search = _Search(problem, genes)
    with_own_source(seed=0).run(search.run, work)
    is_optimal = search.is_proved and problem.encoding.costs.exact
    return Found(problem.labels(search.best), problem.cost(search.best), is_optimal)


class _Search:
    """Ever wider passes of the beam; with gravity, an annealing if they prove nothing."""

    def __init__(self, problem: Problem, genes: list[int]) -> None:
        self._tables, self._first = tables_of(problem), -1 if problem.backwards else 0
        self.best, self._cost, self._bound = genes, self._tables.cost(genes), 0.0

    @property
    def is_proved(self) -> bool:
        return self._bound >= self._cost

    def run(self, work: float) -> None:
        annealing = int(_ANNEALING_SHARE * work) if self._tables.workbench else 0
        spaces, width, work = spaces_of(self._tables), _FIRST_WIDTH, work - annealing
        while work > 0 and not self.is_proved:
            for space in spaces:
                work -= 0 if self.is_proved else self._pass(space, width, work)
            width *= _WIDENING
        if annealing and not self.is_proved:
            genes = np.array(self.best, np.int32)
            self._offer(
                reorderer_of(self._tables).annealed(genes, annealing, _HEAT, _REACH).tolist()
            )

    def _pass(self, space: Space, width: int, work: float) -> int:
        """One pass, which is given up if the work runs out. Returns the work done."""
        if isinstance(space, HoldingSpace):
            space.favourite = self.best[self._first]
        beam = BeamPass(space, width, _MEMORY)
        beam.advance(math.ceil(work), self._cost)
        self._bound = max(self._bound, beam.bound)
        if beam.sequence:
            self._offer(beam.sequence)
        return beam.work

    def _offer(self, genes: list[int]) -> None:
        if (cost := self._tables.cost(genes)) < self._cost:
            self.best, self._cost = genes, cost

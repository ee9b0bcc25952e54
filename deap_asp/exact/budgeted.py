"""A search that a counted amount of work fixes, for callers that compare many small problems."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..kernels.rng import with_own_source
from ..model import Problem
from ..preparation import tables_of
from ..preparation.search_tables import SearchTables
from .base_contest import BaseContest
from .bases import base_of, possible_bases
from .beam_pass import BeamPass
from .feasibility import first_plan
from .holding_space import HoldingSpace
from .reordering import reorderer_of
from .spaces import Space, spaces_of

_MEMORY = 2**26
_FIRST_WIDTH, _WIDENING = 4, 4
# With gravity: the beam's share of the work, and the most steps on which it is worth having that.
_BEAM_SHARE, _MOST_BEAM_STEPS = 0.3, 30
# The rest is annealing. Every base gets an equal part of the first share; then the most promising
# challengers get the next ones, and the best plan what is left.
_FIRST_SHARE, _LATER_SHARES = 0.4, (0.08,) * 3
_HEAT, _REACH = 0.2, 10
# How many heavier bases are tried in settling a tie, and the work for each and for each step.
_HEAVIER_BASES, _TIE_WORK = 3, 200_000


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
    search = _Search(tables_of(problem), genes)
    with_own_source(seed=0).run(search.run, work)
    is_optimal = search.is_proved and problem.encoding.costs.exact
    return Found(problem.labels(search.best), problem.cost(search.best), is_optimal)


def on_heaviest_base(problem: Problem, genes: list[int]) -> list[int]:
    """A plan of the same cost from a heavier base, if a short search finds one; else this plan.

    The cost often leaves the base open on a small product, and people begin with the heavy part.
    """
    tables = tables_of(problem)
    if not tables.workbench or len(problem) > _MOST_BEAM_STEPS:
        return genes
    masses, bases, cost = tables.gravity.masses, possible_bases(tables), tables.cost(genes)
    heavier = bases[masses[bases] > 1.1 * masses[base_of(tables, genes)]]
    for base in heavier[np.argsort(-masses[heavier], kind="stable")][:_HEAVIER_BASES, None]:
        search = _Search(tables, genes, ceiling=cost + 1)
        spaces = [HoldingSpace(tables, route, base.copy()) for route in tables.routes.promising]
        with_own_source(seed=0).run(search.widen, spaces, _TIE_WORK * len(problem))
        if search.best is not genes and problem.cost(search.best) == problem.cost(genes):
            return search.best
    return genes


class _Search:
    """Ever wider passes of the beam; with gravity, annealing too if they prove nothing."""

    def __init__(self, tables: SearchTables, genes: list[int], ceiling: float | None = None):
        self._tables, self.best, self._bound = tables, genes, 0.0
        self._cost = tables.cost(genes) if ceiling is None else ceiling

    @property
    def is_proved(self) -> bool:
        return self._bound >= self._cost

    def run(self, work: float) -> None:
        tables = self._tables
        share = _BEAM_SHARE * (len(self.best) <= _MOST_BEAM_STEPS) if tables.workbench else 1
        if share * work > 0:
            self.widen(spaces_of(tables), share * work)
        if share < 1 and work > 0 and not self.is_proved:
            self._anneal((1 - share) * work)

    def widen(self, spaces: Sequence[Space], work: float) -> None:
        """A pass is given up when the work runs out."""
        width = _FIRST_WIDTH
        while work > 0:
            for space in spaces:
                if isinstance(space, HoldingSpace):
                    space.favourite = base_of(self._tables, self.best)
                beam = BeamPass(space, width, _MEMORY)
                beam.advance(math.ceil(work), self._cost)
                work, self._bound = work - beam.work, max(self._bound, beam.bound)
                if beam.sequence:
                    self._offer(beam.sequence)
                if self.is_proved:
                    return
            width *= _WIDENING

    def _anneal(self, work: float) -> None:
        contest, reorderer, left = BaseContest(self._tables), reorderer_of(self._tables), work
        contest.offer(self.best)
        for index, share in enumerate(
            (_FIRST_SHARE / contest.size,) * contest.size + _LATER_SHARES
        ):
            genes = contest.challenger(share * work) if index else contest.best
            if genes is not None:
                contest.offer(reorderer.annealed(genes, int(share * work), _HEAT, _REACH))
                left -= share * work
        contest.offer(reorderer.annealed(contest.best, int(left), _HEAT, _REACH))
        self._offer(contest.best.tolist())

    def _offer(self, genes: list[int]) -> None:
        if (cost := self._tables.cost(genes)) < self._cost:
            self.best, self._cost = genes, cost

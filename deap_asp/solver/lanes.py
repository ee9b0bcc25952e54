"""The exact searches of one run: their shares of work and memory, and their turns in a round."""

import math
from collections.abc import Callable

from ..exact.beam import MEGABYTE, Proofs, Widening
from ..exact.bounders import bounder_of
from ..exact.cores import Cores
from ..exact.cuts import Cuts
from ..exact.lane import SLICE, Lane
from ..exact.patching import patched_sequence
from ..exact.rules import allows_class_rules
from ..exact.spaces import MatrixSpace, spaces_of
from ..model import Problem
from .run import Run
from .warmup import bounding, warm_up

# A proof gets work while finishing it seems to need at most this many times the work so far.
_PROOF_PATIENCE = 8
# Shares of the memory. The widening sweeps have what is left.
_PROOF_MEMORY, _BOUND_MEMORY = 0.4, 0.2
# What the beam proves with less work than this never compiles the kernels for bounds.
_WORK_BEFORE_BOUNDS = 2 * SLICE
# Cores are left this share of their work once they are hard, and far below the beam's bound.
_WEAK_SHARE, _HARD, _FAR_BELOW = 0.1, 3 * SLICE, 0.9
# With more cuts times genes, looking at the cuts would slow a sweep more than it helps.
_MOST_CUT_FLAGS = 250_000


class Turn:
    """A lane's task in one round. It may end above the best cost by ``slack`` times the gap."""

    def __init__(
        self,
        lanes: "Lanes",
        lane: Lane,
        work: float,
        slack: float = 0,
        goes_on: Callable[[], bool] = lambda: True,
    ) -> None:
        self._lanes, self.lane, self._slack, self._goes_on = lanes, lane, slack, goes_on
        self._tables, self._best, self._bound = lanes.tables, lanes.best_units, lanes.bound
        self.work_left = work if goes_on() and not lane.is_finished else 0
        self.found: list[list[int]] = []
        #: Whether one of those was the best so far.
        self.has_gained = False

    def step(self) -> None:
        lane, before = self.lane, self.lane.work
        ceiling = self._best + math.ceil(self._slack * (self._best - self._bound))
        if sequence := lane.advance(ceiling):
            self.found.append(sequence)
            self._best = min(self._best, self._tables.cost(sequence))
        self.work_left -= lane.work - before
        if lane.is_finished or lane.bound >= self._best or not self._goes_on():
            self.work_left = min(self.work_left, 0)

    def report(self) -> None:
        self.has_gained = self._lanes.accept(self.found, self.lane.bound)


class Lanes:
    """``problem`` is the run's, but for costs that no good plan pays."""

    def __init__(self, run: Run, problem: Problem, memory_limit: float) -> None:
        self._run, self.problem, self.tables = run, problem, problem.encoding.tables
        self._memory = memory_limit * MEGABYTE
        run.check()
        spaces = spaces_of(self.tables)
        self._proofs = Proofs(spaces, _PROOF_MEMORY * self._memory)
        self._bounder: Cores | Cuts | None = None
        self._work_of_the_past = 0
        self._bound_memory, self._awaits_bounder = _BOUND_MEMORY, True
        #: Two at once, forwards and backwards where there are both.
        self.widenings = [Widening(spaces[-lane], 4**lane, 0) for lane in range(2)]
        self._share_memory()
        self.bound = 0.0
        #: Sequences found, and not yet collected.
        self.found: list[list[int]] = []
        patched = None if self.tables.terms else patched_sequence(self.tables)
        self.accept([patched] if patched else [], spaces[0].offset)
        run.check()

    @property
    def _all(self) -> list[Lane]:
        return [self._proofs, *self.widenings, *filter(None, [self._bounder])]

    @property
    def work(self) -> int:
        return self._work_of_the_past + sum(lane.work for lane in self._all)

    @property
    def are_finished(self) -> bool:
        """Whether each has gone as far as the memory allows."""
        return all(lane.is_finished for lane in self._all) and not self._awaits_bounder

    @property
    def best_units(self) -> float:
        return self.tables.cost(self._run.best)

    def accept(self, sequences: list[list[int]], bound: float) -> bool:
        """Hand the run what a lane has found, and say whether that lowered its cost."""
        run, before = self._run, self._run.cost
        for sequence in sequences:
            run.evaluate(sequence)
        self.found += sequences
        self.bound = max(self.bound, bound)
        costs = self.problem.encoding.costs
        run.raise_bound(self.bound / costs.scale, costs.rounding)
        return run.cost < before

    def proving(self, proof_work: float, bound_work: float, other_work: float) -> list[Turn]:
        """This round's turns for proofs and bounds. ``other_work`` was done outside the lanes."""
        work_so_far = self.work + other_work
        if self._awaits_bounder and (work_so_far > _WORK_BEFORE_BOUNDS or self._proofs.is_finished):
            self._start_bounder()
        self._adopt_cuts()
        self._share_memory()
        proofs = self._proofs
        patience = _PROOF_PATIENCE * (work_so_far + proof_work / 2)
        if all(lane.is_finished for lane in self.widenings) and not other_work:
            patience = math.inf
        turns = [Turn(self, proofs, proof_work, goes_on=lambda: proofs.work_ahead <= patience)]
        if lane := self._bounder:
            is_hard = isinstance(lane, Cores) and lane.hardest > _HARD
            is_weak = is_hard and lane.bound < _FAR_BELOW * self.bound
            turns.append(Turn(self, lane, bound_work * (_WEAK_SHARE if is_weak else 1)))
        return turns

    def _start_bounder(self) -> None:
        self._awaits_bounder, tables = False, self.tables
        # Where a core can grow into the whole problem, its table is the better proof.
        replaces_proofs = bool(tables.terms) and not tables.choices and allows_class_rules(tables)
        share = _BOUND_MEMORY + _PROOF_MEMORY * replaces_proofs
        with self._run.off_the_clock():
            warm_up(self.problem, bounding)
        self._bounder = bounder_of(tables, share * self._memory)
        self._bound_memory = share
        if self._bounder and replaces_proofs:
            self._proofs.give_up()

    def _adopt_cuts(self) -> None:
        """Once a matrix's cuts are priced, they bound and guide the sweeps to come."""
        lane = self._bounder
        if not (isinstance(lane, Cuts) and lane.is_finished and len(lane.best.cuts)):
            return
        self._work_of_the_past, self._bounder = lane.work, None
        if lane.best.cuts.size > _MOST_CUT_FLAGS:
            return
        spaces = [MatrixSpace(self.tables, step, lane.best) for step in (1, -1)]
        self._work_of_the_past += self._proofs.work
        self._proofs = Proofs(spaces, _PROOF_MEMORY * self._memory)
        for widening, space in zip(self.widenings, spaces, strict=True):
            widening.move_to(space)

    def _share_memory(self) -> None:
        is_bounding = self._awaits_bounder or (self._bounder and not self._bounder.is_finished)
        taken = _PROOF_MEMORY * (not self._proofs.is_finished) + self._bound_memory * bool(
            is_bounding
        )
        for lane in self.widenings:
            lane.allow((1 - taken) * self._memory / len(self.widenings))

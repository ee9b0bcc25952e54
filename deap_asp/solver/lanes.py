"""The exact searches of one run: their shares of work and memory, and their turns in a round."""

import math
from collections.abc import Callable

from ..exact.beam import MEGABYTE, Proofs, Widening
from ..exact.bounders import bounders_of
from ..exact.cores import Cores
from ..exact.cuts import Cuts, PricedCuts
from ..exact.lane import SLICE, Lane
from ..exact.patching import patched_sequence
from ..exact.spaces import MatrixSpace, spaces_of
from ..model import Problem
from .run import Run
from .warmup import bounding, warm_up

# A proof gets work while finishing it seems to need at most this many times the work so far.
_PROOF_PATIENCE = 8
# Shares of the memory. The widening sweeps have what is left.
_PROOF_MEMORY, _BOUND_MEMORY = 0.4, 0.2
# What the beam proves with less work than this never compiles the kernels for bounds.
_WORK_FIRST = 2 * SLICE
# Cores are left this share of their work once they are hard, and behind: far behind, unless a
# proof is within reach.
_WEAK_SHARE, _FAR_BELOW = 0.1, 0.9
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
        self._bounders: list[Lane] = []
        self._past_work = 0
        self._bound_memory, self._awaits_bounders = _BOUND_MEMORY, True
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
        return [self._proofs, *self.widenings, *self._bounders]

    @property
    def work(self) -> int:
        return self._past_work + sum(lane.work for lane in self._all)

    @property
    def are_finished(self) -> bool:
        """Whether each has gone as far as the memory allows."""
        return all(lane.is_finished for lane in self._all) and not self._awaits_bounders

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
        if self._awaits_bounders and (work_so_far > _WORK_FIRST or self._proofs.is_finished):
            self._start_bounders()
        patience = _PROOF_PATIENCE * (work_so_far + proof_work / 2)
        if all(lane.is_finished for lane in self.widenings) and not other_work:
            patience = math.inf
        for lane in self._bounders.copy():
            self._review(lane)
        self._share_memory()
        proofs = self._proofs
        proof = Turn(self, proofs, proof_work, goes_on=lambda: proofs.work_ahead <= patience)
        shares = {lane: self._promise(lane, proof.work_left > 0) for lane in self._bounders}
        return [proof, *(Turn(self, lane, share * bound_work) for lane, share in shares.items())]

    def _promise(self, lane: Lane, has_rival: bool) -> float:
        is_behind = lane.bound < self.bound * (1 if has_rival else _FAR_BELOW)
        return _WEAK_SHARE if isinstance(lane, Cores) and lane.is_hard and is_behind else 1

    def _start_bounders(self) -> None:
        with self._run.off_the_clock():
            warm_up(self.problem, bounding)
        self._bounders = bounders_of(self.problem, self._bound_memory * self._memory)
        self._awaits_bounders = False

    def _review(self, lane: Lane) -> None:
        """Pass on what a bounder has made, or the memory of what it has made needless."""
        beats_proofs = lane.bound >= self.bound and not self._proofs.is_finished
        if lane.is_finished:
            self._bounders.remove(lane)
            self._past_work += lane.work
            if isinstance(lane, Cuts) and 0 < lane.best.cuts.size <= _MOST_CUT_FLAGS:
                self._adopt(lane.best)
        elif isinstance(lane, Cores) and lane.is_best_proof and beats_proofs:
            self._proofs.give_up()
            self._bound_memory += _PROOF_MEMORY
            lane.memory += _PROOF_MEMORY * self._memory

    def _adopt(self, cuts: PricedCuts) -> None:
        """Let a matrix's cuts bound and guide the sweeps to come."""
        spaces = [MatrixSpace(self.tables, step, cuts) for step in (1, -1)]
        self._past_work += self._proofs.work
        self._proofs = Proofs(spaces, _PROOF_MEMORY * self._memory)
        for widening, space in zip(self.widenings, spaces, strict=True):
            widening.move_to(space)

    def _share_memory(self) -> None:
        taken = _PROOF_MEMORY * (not self._proofs.is_finished)
        taken += self._bound_memory * (self._awaits_bounders or bool(self._bounders))
        for lane in self.widenings:
            lane.allow((1 - taken) * self._memory / len(self.widenings))

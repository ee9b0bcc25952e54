"""The exact searches of one run: their shares of work and memory, and their turns in a round."""

import math
from collections.abc import Callable

from ..exact.bases import base_of
from ..exact.beam import MEGABYTE, Proofs, Widening
from ..exact.bounders import bounders_of
from ..exact.cores import Cores
from ..exact.cuts import Cuts, PricedCuts
from ..exact.holding_space import HoldingSpace
from ..exact.patching import patched_sequence
from ..exact.searches import SLICE, ExactSearch
from ..exact.spaces import MatrixSpace, spaces_of
from ..model import Problem
from ..preparation import tables_of
from .run import Run
from .warmup import bounding, warm_up

# A proof gets work while finishing it seems to need at most this many times the work so far.
_PROOF_PATIENCE = 8
# Shares of the memory. The widening passes have what is left.
_PROOF_MEMORY, _BOUND_MEMORY = 0.4, 0.2
# What the beam proves with less work than this never compiles the kernels for bounds.
_WORK_FIRST = 2 * SLICE
# Cores are left this share of their work once they are hard, and behind: far behind, unless a
# proof is within reach.
_WEAK_SHARE, _FAR_BELOW = 0.1, 0.9
# With more cuts times genes, looking at the cuts would slow a pass more than it helps.
_MOST_CUT_FLAGS = 250_000


class SearchTask:
    """An exact search's work in one round.

    It looks for plans below the best cost plus ``slack`` times the gap to the bound.
    """

    def __init__(
        self,
        portfolio: "Portfolio",
        search: ExactSearch,
        work: float,
        slack: float = 0,
        goes_on: Callable[[], bool] = lambda: True,
    ) -> None:
        self._portfolio, self.search, self._slack, self._goes_on = portfolio, search, slack, goes_on
        self._tables, self._best, self._bound = (
            portfolio.tables,
            portfolio.best_units,
            portfolio.bound,
        )
        self.work_left = work if goes_on() and not search.is_finished else 0
        self.found: list[list[int]] = []
        #: Whether one of those was the best so far.
        self.has_gained = False

    def step(self) -> None:
        search, before = self.search, self.search.work
        ceiling = self._best + math.ceil(self._slack * (self._best - self._bound))
        if sequence := search.advance(ceiling):
            self.found.append(sequence)
            self._best = min(self._best, self._tables.cost(sequence))
        self.work_left -= search.work - before
        if search.is_finished or search.bound >= self._best or not self._goes_on():
            self.work_left = min(self.work_left, 0)

    def report(self) -> None:
        self.has_gained = self._portfolio.accept(self.found, self.search.bound)


class Portfolio:
    """The exact searches of one run: two widening beams, a proof, and any searches for bounds.

    It shares out their work and memory. Its ``problem`` is the run's, except that costs which no
    good plan pays may have been lowered.
    """

    def __init__(self, run: Run, problem: Problem, memory_limit: float) -> None:
        self._run, self.problem, self.tables = run, problem, tables_of(problem)
        self._memory = memory_limit * MEGABYTE
        run.check()
        self._spaces = spaces = spaces_of(self.tables)
        self._proofs = Proofs(spaces, _PROOF_MEMORY * self._memory)
        self._bounders: list[ExactSearch] = []
        self._past_work = 0
        self._bound_memory, self._awaits_bounders = _BOUND_MEMORY, True
        #: Two at once, forwards and backwards where there are both.
        self.widenings = [Widening(spaces[-search], 4**search, 0) for search in range(2)]
        self._share_memory()
        self.bound = 0.0
        #: Sequences found, and not yet collected.
        self.found: list[list[int]] = []
        patched = patched_sequence(self.tables) if self.tables.is_plain_matrix else None
        self.accept([patched] if patched else [], spaces[0].offset)
        run.check()

    @property
    def _all(self) -> list[ExactSearch]:
        return [self._proofs, *self.widenings, *self._bounders]

    @property
    def work(self) -> int:
        return self._past_work + sum(search.work for search in self._all)

    @property
    def are_finished(self) -> bool:
        """Whether each has gone as far as the memory allows."""
        return all(search.is_finished for search in self._all) and not self._awaits_bounders

    @property
    def best_units(self) -> float:
        return self.tables.cost(self._run.best)

    def accept(self, sequences: list[list[int]], bound: float) -> bool:
        """Hand the run what an exact search has found, and say whether that lowered its cost."""
        run, before = self._run, self._run.cost
        for sequence in sequences:
            run.evaluate(sequence)
        self.found += sequences
        self.bound = max(self.bound, bound)
        costs = self.problem.encoding.costs
        run.raise_bound(self.bound / costs.scale, costs.rounding)
        return run.cost < before

    def proving(self, proof_work: float, bound_work: float, other_work: float) -> list[SearchTask]:
        """This round's tasks for proofs and bounds. ``other_work`` is what the clones have done."""
        work_so_far = self.work + other_work
        for space in self._spaces:
            if isinstance(space, HoldingSpace):
                space.favourite = base_of(self.tables, self._run.best)
        if self._awaits_bounders and (work_so_far > _WORK_FIRST or self._proofs.is_finished):
            self._start_bounders()
        patience = _PROOF_PATIENCE * (work_so_far + proof_work / 2)
        if all(search.is_finished for search in self.widenings) and not other_work:
            patience = math.inf
        for search in self._bounders.copy():
            self._review(search)
        self._share_memory()
        proofs = self._proofs
        proof = SearchTask(self, proofs, proof_work, goes_on=lambda: proofs.work_ahead <= patience)
        shares = {search: self._promise(search, proof.work_left > 0) for search in self._bounders}
        return [
            proof,
            *(SearchTask(self, search, share * bound_work) for search, share in shares.items()),
        ]

    def _promise(self, search: ExactSearch, has_rival: bool) -> float:
        is_behind = search.bound < self.bound * (1 if has_rival else _FAR_BELOW)
        return _WEAK_SHARE if isinstance(search, Cores) and search.is_hard and is_behind else 1

    def _start_bounders(self) -> None:
        warm_up(self.problem, bounding)
        self._bounders = bounders_of(self.problem, self._bound_memory * self._memory)
        self._awaits_bounders = False

    def _review(self, search: ExactSearch) -> None:
        """Pass on what a bounder has made, or the memory of what it has made needless."""
        beats_proofs = search.bound >= self.bound and not self._proofs.is_finished
        if search.is_finished:
            self._bounders.remove(search)
            self._past_work += search.work
            if isinstance(search, Cuts) and 0 < search.best.cuts.size <= _MOST_CUT_FLAGS:
                self._adopt(search.best)
        elif isinstance(search, Cores) and search.is_best_proof and beats_proofs:
            self._proofs.give_up()
            self._bound_memory += _PROOF_MEMORY
            search.memory += _PROOF_MEMORY * self._memory

    def _adopt(self, cuts: PricedCuts) -> None:
        """Let a matrix's cuts bound and guide the passes to come."""
        spaces = [MatrixSpace(self.tables, step, cuts) for step in (1, -1)]
        self._past_work += self._proofs.work
        self._proofs = Proofs(spaces, _PROOF_MEMORY * self._memory)
        for widening, space in zip(self.widenings, spaces, strict=True):
            widening.move_to(space)

    def _share_memory(self) -> None:
        taken = _PROOF_MEMORY * (not self._proofs.is_finished)
        taken += self._bound_memory * (self._awaits_bounders or bool(self._bounders))
        for search in self.widenings:
            search.allow((1 - taken) * self._memory / len(self.widenings))

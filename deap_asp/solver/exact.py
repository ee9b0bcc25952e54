"""Running the beam under a `Run`: by itself as ``exact``, or as one half of ``auto``."""

import math

from ..exact import Beam
from ..exact.patching import patched_sequence
from ..operators import initGreedy
from .run import Run
from .settings import Settings

# A proof gets work while finishing it seems to need at most this many times the work so far.
_PROOF_PATIENCE = 8


class BeamRun:
    """A beam that takes its ceilings from a run, and hands it sequences and bounds."""

    def __init__(self, run: Run, settings: Settings) -> None:
        self._run = run
        self._tables, self._scale = run.problem.encoding.tables, run.problem.encoding.costs.scale
        run.check()
        self.beam = Beam(self._tables, settings.memory_limit)
        #: Sequences found, and not yet collected.
        self.found: list[list[int]] = []
        self._accept(None if self._tables.terms else patched_sequence(self._tables))

    def widen(self, slack: float = 0) -> None:
        """Do a slice of a widening sweep. It may end above the best cost by a share of the gap."""
        best = self._best_units()
        ceiling = best + math.ceil(slack * (best - self.beam.bound))
        self._accept(self.beam.widen(ceiling))

    def prove(self, work: int, work_so_far: int) -> None:
        """Spend up to that much work on a proof, for as long as one seems within reach."""
        limit = self.beam.work + work
        while self.beam.work < limit and self.beam.proof_work <= _PROOF_PATIENCE * work_so_far:
            self._accept(self.beam.prove(self._best_units()))

    def _best_units(self) -> float:
        return self._tables.cost(self._run.best)

    def _accept(self, sequence: list[int] | None) -> None:
        if sequence:
            self._run.evaluate(sequence)
            self.found.append(sequence)
        self._run.raise_bound(self.beam.bound / self._scale)
        self._run.check()


def start(run: Run, settings: Settings) -> BeamRun:
    """Give the run a first plan at once, and then set up the beam."""
    run.evaluate(initGreedy(list, run.problem))
    run.raise_bound(0.0)
    run.check()
    return BeamRun(run, settings)


def search_exact(run: Run, settings: Settings) -> None:
    """Widen the beam, with as much work again for a proof, until one is found or memory ends."""
    half = start(run, settings)
    beam = half.beam
    while run.generations != settings.generations:
        before = beam.work
        half.widen()
        half.prove(beam.work - before, beam.work)
        run.generations = beam.passes
        if beam.is_out_of_memory:
            run.stop("memory")
            return

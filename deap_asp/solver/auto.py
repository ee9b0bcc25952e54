"""``auto``: the immune loop with maturing clones, in turns with the beam.

All effort is counted in units of work, about a nanosecond each, and never read off the clock: a
seed and a number of generations fix the result.
"""

import math
import random

from ..algorithms import Progress, eaImmune
from ..operators import Individual, initGreedy, mutAnneal
from ..operators.local_search import STEPS_A_CONNECTOR
from ..operators.selection import ranked
from .evolution import first_population, scored, watched_toolbox
from .exact import BeamRun, start
from .run import Run
from .settings import Settings
from .warmup import crossing, maturing, warm_up

_MEMORY, _NBEST, _CXPB, _THRESHOLD = 8, 3, 0.5, 0.8
_CLONES = _NBEST * (_NBEST + 1) // 2
_WORK_A_STEP = 6
# A clone's effort doubles each generation, up to a limit. Some problems repay many short
# maturations and others a few long ones, so each fresh memory takes the next limit.
_FIRST_EFFORT, _EFFORT_LIMITS = 1 / 12, (1.0, 5.0)
_HEATS, _REACHES = (0.05, 0.5), (5, 10, 30)
# The generations without a gain after which the memory is replaced.
_STALE = 4
# A sweep may end this share of the gap above the best cost: maturing can make up for that.
_SLACK = 0.1
# The beam's work for each unit of the clones': after it finds a new best for a product or for a
# matrix, after a near miss, and at the least. Maturing does more for a product's sequences.
_PRODUCT_SHARE, _MATRIX_SHARE, _CLOSE_SHARE, _LEAST_SHARE = 3.0, 6.0, 1.0, 0.1
# And the most that a proof gets besides, while one seems within reach.
_PROOF_SHARE = 2


class _Clones:
    """The immune half: matures clones, and starts afresh when that stops paying."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._restarts, self._record, self._record_at = 0, math.inf, 0
        self.work = 0

    @property
    def _effort(self) -> float:
        limit = _EFFORT_LIMITS[self._restarts % len(_EFFORT_LIMITS)]
        return min(_FIRST_EFFORT * 2 ** min(self._run.generations, 30), limit)

    @property
    def work_a_clone(self) -> int:
        return int(self._effort * STEPS_A_CONNECTOR * _WORK_A_STEP * len(self._run.problem))

    def mature(self, clone: Individual) -> tuple[Individual]:
        run, heat = self._run, math.exp(random.uniform(*map(math.log, _HEATS)))
        mutAnneal(clone, run.problem, self._effort, heat, random.choice(_REACHES), halt=run.is_over)
        self.work += self.work_a_clone
        run.evaluate(clone)
        return (clone,)

    def refresh(self, memory: list[Individual], newcomers: list[list[int]]) -> None:
        """Let the beam's sequences in; or, if the memory is stale, replace it."""
        run, (cost,) = self._run, memory[0].fitness.values
        if cost < self._record:
            self._record, self._record_at = cost, run.generations
        if run.generations - self._record_at < _STALE:
            memory[:] = ranked([scored(genes, run) for genes in newcomers] + memory)[:_MEMORY]
        else:
            memory[:] = ranked([scored(initGreedy(list, run.problem), run) for _ in memory])
            self._restarts, self._record = self._restarts + 1, math.inf


class _BeamTurns:
    """The exact half: its share of the work follows how its sweeps are doing."""

    def __init__(self, run: Run, half: BeamRun) -> None:
        self._run, self._half = run, half
        self._share, self._credit = _CLOSE_SHARE, 0.0

    def take(self, work: int, clones_work: int) -> list[list[int]]:
        """Answer that much of the clones' work, and return the sequences found."""
        run, half, beam = self._run, self._half, self._half.beam
        half.prove(_PROOF_SHARE * work, beam.work + clones_work + work)
        self._credit += self._share * work
        while self._credit > 0 and not beam.is_out_of_memory:
            before, passes, cost, found = beam.work, beam.passes, run.cost, len(half.found)
            half.widen(_SLACK)
            self._credit -= beam.work - before
            if run.cost < cost:
                self._share = _PRODUCT_SHARE if run.problem.attributes else _MATRIX_SHARE
            elif len(half.found) > found:
                self._share = max(0.7 * self._share, _CLOSE_SHARE)
            elif beam.passes > passes:
                self._share = max(0.5 * self._share, _LEAST_SHARE)
        sequences, half.found = half.found, []
        return sequences


def search_auto(run: Run, settings: Settings) -> None:
    """Run `eaImmune`, and give the beam a turn after each generation."""
    clones, turns = _Clones(run), _BeamTurns(run, start(run, settings))

    def between_generations(progress: Progress) -> None:
        run.generations = progress.gen
        found = turns.take(_CLONES * clones.work_a_clone, clones.work)
        clones.refresh(progress.population, found)
        if progress.gen == 0 and settings.generations != 0:
            with run.off_the_clock():
                warm_up(run.problem, crossing, maturing)

    toolbox = watched_toolbox(run, initGreedy)
    toolbox.register("improve", run.guarded(clones.mature))
    eaImmune(
        first_population(toolbox, run, _MEMORY),
        toolbox,
        cxpb=_CXPB,
        mutpb=0,
        ngen=settings.generations,
        verbose=False,
        nbest=_NBEST,
        threshold=_THRESHOLD,
        lspb=1,
        stop=lambda _: run.is_over(),
        callback=between_generations,
    )

"""``auto``: the immune loop with maturing clones, beside the beam and the bounds.

All effort is counted in units of work, about a nanosecond each, and never read off the clock: a
seed and a number of generations fix the result, on any number of threads.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ..algorithms import Progress, eaImmune
from ..exact.lane import Lane
from ..kernels.rng import chance
from ..model import Problem
from ..operators import Individual, initGreedy, mutAnneal
from ..operators.local_search import STEPS_A_CONNECTOR
from ..operators.selection import ranked
from .crew import carry_out
from .evolution import first_population, scored, watched_toolbox
from .exact import sharpened, start
from .lanes import Turn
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
# The bounds' work for each unit of the clones' and the beam's: while plans improve, and after.
_BOUND_SHARES = 0.3, 0.7


class _Maturing:
    """A clone's task in a round."""

    def __init__(self, clone: Individual, problem: Problem, run: Run, effort: float) -> None:
        self._clone, self._problem, self._run, self._effort = clone, problem, run, effort
        self.work_left = effort * STEPS_A_CONNECTOR * _WORK_A_STEP * len(problem)

    def step(self) -> None:
        heat, reach = math.exp(chance().uniform(*map(math.log, _HEATS))), chance().choice(_REACHES)
        mutAnneal(self._clone, self._problem, self._effort, heat, reach, halt=self._run.is_over)
        self.work_left = 0

    def report(self) -> None:
        self._run.evaluate(self._clone)


class _Memory:
    """Sets the clones' effort, and starts afresh when the memory stops paying."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._restarts, self._record, self._record_at = 0, math.inf, 0

    @property
    def effort(self) -> float:
        limit = _EFFORT_LIMITS[self._restarts % len(_EFFORT_LIMITS)]
        return min(_FIRST_EFFORT * 2 ** min(self._run.generations, 30), limit)

    def refresh(self, memory: list[Individual], newcomers: list[list[int]]) -> None:
        """Let the lanes' sequences in; or, if the memory is stale, replace it."""
        run, (cost,) = self._run, memory[0].fitness.values
        if cost < self._record:
            self._record, self._record_at = cost, run.generations
        if run.generations - self._record_at < _STALE:
            memory[:] = ranked([scored(genes, run) for genes in newcomers] + memory)[:_MEMORY]
        else:
            memory[:] = ranked([scored(initGreedy(list, run.problem), run) for _ in memory])
            self._restarts, self._record = self._restarts + 1, math.inf


class _Rounds:
    """A round a generation. The beam's share of it follows how its sweeps are doing."""

    def __init__(self, run: Run, settings: Settings) -> None:
        self._run, self._settings, self.lanes = run, settings, start(run, settings)
        self._share, self._overdrawn = _CLOSE_SHARE, defaultdict[Lane, float](float)
        self._clones_work = self._gained_at = 0.0

    def play(self, clones: list[Individual], effort: float) -> None:
        """Mature the clones, while the lanes work in proportion to a full brood."""
        run, cost = self._run, self._run.cost
        lanes = self.lanes = sharpened(self.lanes, run, self._settings)
        maturing = [_Maturing(clone, lanes.problem, run, effort) for clone in clones]
        work = _CLONES * effort * STEPS_A_CONNECTOR * _WORK_A_STEP * len(run.problem)
        self._clones_work += work
        is_settled = self._gained_at < self._clones_work / 2
        bound_work = (1 + self._share) * work * _BOUND_SHARES[is_settled]
        proving = lanes.proving(_PROOF_SHARE * work, bound_work, self._clones_work)
        passes = [lane.passes for lane in lanes.widenings]
        widening = [
            Turn(lanes, lane, self._share * work / len(passes) + self._overdrawn[lane], _SLACK)
            for lane in lanes.widenings
        ]
        carry_out([*proving, *maturing, *widening], run)
        for turn, lane, before in zip(widening, lanes.widenings, passes, strict=True):
            self._overdrawn[lane] = turn.work_left
            self._share *= 0.7 ** len(turn.found) * 0.5 ** (lane.passes - before - len(turn.found))
        self._share = max(self._share, _CLOSE_SHARE if lanes.found else _LEAST_SHARE)
        if any(turn.has_gained for turn in widening):
            self._share = _PRODUCT_SHARE if run.problem.attributes else _MATRIX_SHARE
        if run.cost < cost:
            self._gained_at = self._clones_work


def search_auto(run: Run, settings: Settings) -> None:
    """Run `eaImmune`, whose clones mature on their way to being scored."""
    memory, rounds = _Memory(run), _Rounds(run, settings)

    def matured_map(evaluate: Callable[[Individual], Any], clones: list[Individual]) -> list[Any]:
        rounds.play(clones, memory.effort)
        return list(map(evaluate, clones))

    def between_generations(progress: Progress) -> None:
        run.generations = progress.gen
        if progress.gen == 0:
            rounds.play([], memory.effort)
            if settings.generations != 0:
                with run.off_the_clock():
                    warm_up(run.problem, crossing, maturing)
        memory.refresh(progress.population, rounds.lanes.found)
        rounds.lanes.found.clear()

    toolbox = watched_toolbox(run, initGreedy)
    toolbox.register("map", matured_map)
    toolbox.register("mutate", lambda clone: (clone,))  # So that every clone is scored anew.
    eaImmune(
        first_population(toolbox, run, _MEMORY),
        toolbox,
        cxpb=_CXPB,
        mutpb=1,
        ngen=settings.generations,
        verbose=False,
        nbest=_NBEST,
        threshold=_THRESHOLD,
        stop=lambda _: run.is_over(),
        callback=between_generations,
    )

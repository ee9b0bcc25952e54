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
from ..operators import Individual, initGreedy
from ..operators.selection import ranked
from .crew import carry_out
from .evolution import first_population, scored, watched_toolbox
from .exact import sharpened, start
from .lanes import Turn
from .maturing import Maturing, Styles, work_of
from .run import Run
from .settings import Settings
from .warmup import crossing, maturing, warm_up

_MEMORY, _NBEST, _CXPB, _THRESHOLD = 8, 3, 0.5, 0.8
_CLONES = _NBEST * (_NBEST + 1) // 2
# A clone's effort doubles each generation, up to a limit. Some problems repay many short
# maturations and others a few long ones, so each fresh memory takes the next limit.
_FIRST_EFFORT, _EFFORT_LIMITS = 1 / 12, (1.0, 5.0)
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


class _Memory:
    """Sets the clones' effort, and starts afresh when the memory stops paying."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._restarts, self._record, self._record_at = 0, math.inf, 0
        #: Of its best sequence.
        self.cost = math.inf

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
        (self.cost,) = memory[0].fitness.values


class _Rounds:
    """A round a generation. The beam's share of it follows how its sweeps are doing."""

    def __init__(self, run: Run, settings: Settings) -> None:
        self._run, self._settings, self.lanes = run, settings, start(run, settings)
        self._share, self._overdrawn = _CLOSE_SHARE, defaultdict[Lane, float](float)
        self._clones_work = self._gained_at = 0.0
        self._styles = Styles(run.problem)

    def play(self, clones: list[Individual], memory: _Memory) -> None:
        """Mature the clones, while the lanes work in proportion to a full brood."""
        run, cost, effort = self._run, self._run.cost, memory.effort
        lanes = self.lanes = sharpened(self.lanes, run, self._settings)
        matured = [
            Maturing(clone, lanes.problem, run, effort, self._styles.draw()) for clone in clones
        ]
        work = _CLONES * work_of(effort, run.problem)
        self._clones_work += work
        is_settled = self._gained_at < self._clones_work / 2
        bound_work = (1 + self._share) * work * _BOUND_SHARES[is_settled]
        proving = lanes.proving(_PROOF_SHARE * work, bound_work, self._clones_work)
        passes = [lane.passes for lane in lanes.widenings]
        widening = [
            Turn(lanes, lane, self._share * work / len(passes) + self._overdrawn[lane], _SLACK)
            for lane in lanes.widenings
        ]
        carry_out([*proving, *matured, *widening], run)
        self._styles.learn(matured, memory.cost)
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
        rounds.play(clones, memory)
        return list(map(evaluate, clones))

    def between_generations(progress: Progress) -> None:
        run.generations = progress.gen
        if progress.gen == 0:
            rounds.play([], memory)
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

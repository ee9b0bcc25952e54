"""``auto``: the immune loop with maturing clones, beside the beam and the bounds.

All effort is counted in units of work, about a nanosecond each, and never read off the clock: a
seed and a number of generations fix the result, on any number of threads.
"""

import math
from collections.abc import Callable
from typing import Any

from ..algorithms import Progress, eaImmune
from ..exact.base_contest import BaseContest
from ..operators import Individual, initGreedy
from ..operators.local_search import work_of
from ..operators.selection import ranked
from .evolution import first_population, scored, watched_toolbox
from .exact import sharpened, start
from .maturing import Maturing, Styles
from .portfolio import Portfolio, SearchTask
from .rounds import carry_out
from .run import Run
from .settings import Settings
from .warmup import crossing, maturing, warm_up

_MEMORY, _NBEST, _CXPB, _THRESHOLD = 8, 3, 0.5, 0.8
_CLONES = _NBEST * (_NBEST + 1) // 2
# A clone's effort doubles each generation, up to a limit. Some problems repay many short
# maturations and others a few long ones, so each fresh memory takes the next limit.
_FIRST_EFFORT, _EFFORT_LIMITS = 1 / 12, (1.0, 5.0)
# With gravity, this many clones begin from other bases than the best plan's.
_CHALLENGERS = 2
# There the beam pays only on small products, so beyond this many steps its share shrinks.
_GRAVITY_BEAM_STEPS = 25
# The generations without a gain after which the memory is replaced.
_STALE = 4
# A pass may end this share of the gap above the best cost: maturing can make up for that.
_SLACK = 0.1
# The beam's work for each unit of the clones': after it finds a new best for a product or for a
# matrix, after a near miss, and at the least. Maturing does more for a product's sequences.
_PRODUCT_SHARE, _MATRIX_SHARE, _CLOSE_SHARE, _LEAST_SHARE = 4.0, 6.0, 1.5, 0.1
# The part of that which goes to the better direction.
_FAVOUR = 0.7
# The most that a proof gets besides, while one seems within reach.
_PROOF_SHARE = 2
# The bounds' work for each unit of the clones', and once plans have settled, of the beam's too.
_BOUND_SHARE = 0.7
# Plans have settled if the last gain lies in this first part of the work, or after this much work.
_SETTLED, _LONG = 0.2, 6e9


class _Memory:
    """The keeper of the immune memory: it sets the clones' effort, and restarts a stale memory."""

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
        """Let the exact searches' sequences in; or, if the memory is stale, replace it."""
        run, (cost,) = self._run, memory[0].fitness.values
        if cost < self._record:
            self._record, self._record_at = cost, run.generations
        if run.generations - self._record_at < _STALE:
            memory[:] = ranked([scored(genes, run) for genes in newcomers] + memory)[:_MEMORY]
        else:
            memory[:] = ranked([scored(initGreedy(list, run.problem), run) for _ in memory])
            self._restarts, self._record = self._restarts + 1, math.inf
        (self.cost,) = memory[0].fitness.values


class _BeamShare:
    """The widening passes' work for each unit of the clones'. It follows how they are doing."""

    def __init__(self, most: float) -> None:
        self.share, self._most = _CLOSE_SHARE, most
        self._overdrawn, self._passes = [0.0, 0.0], [0, 0]
        self._least_found = [math.inf, math.inf]

    def tasks(self, portfolio: Portfolio, work: float) -> list[SearchTask]:
        """The exact search that has found the cheaper sequence gets more."""
        self._passes = [search.passes for search in portfolio.widenings]
        first, second = self._least_found
        part = 0.5 if first == second else _FAVOUR if first < second else 1 - _FAVOUR
        return [
            SearchTask(portfolio, search, own * self.share * work + overdrawn, _SLACK)
            for search, own, overdrawn in zip(
                portfolio.widenings, (part, 1 - part), self._overdrawn, strict=True
            )
        ]

    def learn(self, portfolio: Portfolio, tasks: list[SearchTask]) -> None:
        self._overdrawn = [task.work_left for task in tasks]
        for index, (task, search) in enumerate(zip(tasks, portfolio.widenings, strict=True)):
            misses = search.passes - self._passes[index] - len(task.found)
            self.share *= 0.7 ** len(task.found) * 0.5**misses
            costs = map(portfolio.problem.cost, task.found)
            self._least_found[index] = min([self._least_found[index], *costs])
        is_close = any(task.found for task in tasks)
        self.share = max(self.share, _CLOSE_SHARE if is_close else _LEAST_SHARE)
        if any(task.has_gained for task in tasks):
            self.share = self._most


class _Rounds:
    """The rounds of ``auto``, one a generation: the clones mature, and each exact search works."""

    def __init__(self, run: Run, settings: Settings) -> None:
        self._run, self._settings, self.portfolio = run, settings, start(run, settings)
        self._beam = _BeamShare(_PRODUCT_SHARE if run.problem.attributes else _MATRIX_SHARE)
        self._styles = Styles(run.problem)
        self._clones_work = self._gained_at = 0.0
        has_bases = run.problem.gravity is not None
        self._contest = BaseContest(self.portfolio.tables, run.is_over) if has_bases else None

    def play(self, clones: list[Individual], memory: _Memory) -> None:
        """The exact searches work in proportion to a full brood, even before there is one."""
        run, cost, effort = self._run, self._run.cost, memory.effort
        portfolio = self.portfolio = sharpened(self.portfolio, run, self._settings)
        self._challenge(clones, work_of(effort, run.problem))
        matured = [Maturing(c, portfolio.problem, run, effort, self._styles.draw()) for c in clones]
        work = _CLONES * work_of(effort, run.problem)
        work_so_far = self._clones_work + portfolio.work
        is_settled = self._gained_at < _SETTLED * work_so_far or work_so_far > _LONG
        self._clones_work += work
        share = _BOUND_SHARE * (1 + is_settled * self._beam.share)
        beam_work = work * (
            min(1, (_GRAVITY_BEAM_STEPS / len(run.problem)) ** 2) if self._contest else 1
        )
        proving = portfolio.proving(_PROOF_SHARE * beam_work, share * work, self._clones_work)
        widening = self._beam.tasks(portfolio, beam_work)
        carry_out([*proving, *matured, *widening], run)
        if self._contest:
            for clone in clones:
                self._contest.offer(list(clone))
        self._styles.learn(matured, memory.cost)
        self._beam.learn(portfolio, widening)
        if run.cost < cost:
            self._gained_at = self._clones_work + portfolio.work

    def _challenge(self, clones: list[Individual], work: float) -> None:
        """With gravity, the last clones make way for the best plans from other bases."""
        if not self._contest:
            return
        self._contest.offer(self._run.best)
        for clone in clones[-_CHALLENGERS:]:
            if (genes := self._contest.challenger(work)) is not None:
                clone[:] = Individual(genes.tolist())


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
                warm_up(run.problem, crossing, maturing)
        memory.refresh(progress.population, rounds.portfolio.found)
        rounds.portfolio.found.clear()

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

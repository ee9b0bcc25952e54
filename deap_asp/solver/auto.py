"""``auto``: the immune loop with maturing clones, in turns with the beam.

All effort is counted in units of work, about a nanosecond each, and never read off the clock: a
seed and a number of generations fix the result.
"""

import math
import random

from ..algorithms import Progress, eaImmune
from ..operators import Individual, initGreedy, mutAnneal
from .evolution import first_population, scored, watched_toolbox
from .exact import start
from .run import Run
from .settings import Settings

T = dict(
    memory=8,
    nbest=3,
    cx=0.5,
    mut=0.0,
    thr=0.8,
    w0=5000,
    wmax=300_000,
    grow=2,
    h0=0.05,
    h1=0.5,
    reach=(5, 10, 30),
    slack=0.1,
    beam=1,
    proof=1,
    rmax=2,
)


class _Auto:
    """Shares the work out by what is paying off."""

    def __init__(self, run: Run, settings: Settings) -> None:
        self._run = run
        self._half = start(run, settings)
        self._maturing_work = 0
        self._beam_share = 1.0
        self._beam_debt = 0.0

    def _clone_work(self) -> int:
        """Short maturations give good plans early; longer ones then give better plans."""
        growth = T["grow"] ** min(self._run.generations, 30)
        return int(len(self._run.problem) * min(T["w0"] * growth, T["wmax"]))

    def mature(self, clone: Individual) -> tuple[Individual]:
        heat = math.exp(random.uniform(math.log(T["h0"]), math.log(T["h1"])))
        work = self._clone_work()
        mutAnneal(
            clone,
            self._run.problem,
            work // 6,
            heat,
            random.choice(T["reach"]),
            halt=self._run.is_over,
        )
        self._maturing_work += work
        self._run.evaluate(clone)
        return (clone,)

    def take_turn(self, progress: Progress) -> None:
        run, half, beam = self._run, self._half, self._half.beam
        run.generations = progress.gen
        work = 6 * self._clone_work()
        half.prove(T["proof"] * work, beam.work + self._maturing_work + work)
        self._beam_debt += T["beam"] * self._beam_share * work
        while self._beam_debt > 0 and not beam.is_out_of_memory:
            before, passes, cost, found = beam.work, beam.passes, run.cost, len(half.found)
            half.widen(T["slack"])
            self._beam_debt -= beam.work - before
            if beam.passes > passes:
                if run.cost < cost:
                    self._beam_share = T["rmax"]
                elif len(half.found) > found:
                    self._beam_share = max(self._beam_share * 0.7, 0.5)
                else:
                    self._beam_share = max(self._beam_share / 2, 0.1)
        memory = progress.population
        newcomers = [scored(genes, run) for genes in half.found]
        half.found.clear()
        memory[:] = sorted(newcomers + memory, key=lambda each: each.fitness, reverse=True)[
            : len(memory)
        ]


def search_auto(run: Run, settings: Settings) -> None:
    auto = _Auto(run, settings)
    toolbox = watched_toolbox(run, initGreedy)
    toolbox.register("improve", run.guarded(auto.mature))
    eaImmune(
        first_population(toolbox, run, T["memory"]),
        toolbox,
        T["cx"],
        T["mut"],
        settings.generations,
        verbose=False,
        nbest=T["nbest"],
        threshold=T["thr"],
        lspb=1,
        stop=lambda _: run.is_over(),
        callback=auto.take_turn,
    )

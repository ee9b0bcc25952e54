"""Running the evolutionary loops under a `Run`: the paper's three algorithms, unchanged."""

from collections.abc import Callable
from typing import Any

from deap import base, tools

from ..algorithms import Progress, eaGuided, eaImmune, eaMemetic
from ..kernels.rng import drawing_from_chance
from ..operators import Individual, initGreedy, initRandom, register
from .run import Run
from .settings import Settings

_selTournament = drawing_from_chance(tools.selTournament)


def search_immune(run: Run, settings: Settings) -> None:
    """The paper's immune algorithm."""
    toolbox = watched_toolbox(run, initGreedy)
    _evolve(eaImmune, toolbox, run, settings, nbest=settings.nbest, threshold=settings.threshold)


def search_guided(run: Run, settings: Settings) -> None:
    """The guided genetic algorithm."""
    _evolve(eaGuided, watched_toolbox(run, initRandom), run, settings)


def search_memetic(run: Run, settings: Settings) -> None:
    """The memetic algorithm."""
    _evolve(eaMemetic, watched_toolbox(run, initRandom), run, settings)


def watched_toolbox(run: Run, init: Callable[..., Individual]) -> base.Toolbox:
    """The standard toolbox, but every sequence is offered to the run, which can halt any step."""
    toolbox = base.Toolbox()
    register(toolbox, run.problem, "cost", init=init)
    create, descend = toolbox.individual, toolbox.improve

    def individual() -> Individual:
        return scored(create(), run)

    def improve(child: Individual) -> tuple[Individual]:
        descend(child, halt=run.is_over)
        if run.is_over():
            run.evaluate(child)
        return (child,)

    toolbox.register("individual", individual)
    toolbox.register("select", _selTournament, **toolbox.select.keywords)
    toolbox.register("improve", improve)
    toolbox.register("evaluate", run.evaluate)
    for entry in ("individual", "mutate", "improve"):
        toolbox.decorate(entry, run.guarded)
    return toolbox


def scored(genes: Any, run: Run) -> Individual:
    """An individual with its cost as its fitness."""
    individual = Individual(genes, weights=(-1.0,))
    individual.fitness.values = run.evaluate(individual)
    return individual


def first_population(toolbox: base.Toolbox, run: Run, size: int) -> list[Individual]:
    """New individuals, after the run's best plan if it has one."""
    given = [scored(run.best, run)] if run.best else []
    return given + toolbox.population(n=size - len(given))


def _evolve(
    loop: Callable[..., Any], toolbox: base.Toolbox, run: Run, settings: Settings, **options: Any
) -> None:
    def count(progress: Progress) -> None:
        run.generations = progress.gen

    loop(
        first_population(toolbox, run, settings.population),
        toolbox,
        settings.cxpb,
        settings.mutpb,
        settings.generations,
        verbose=False,
        stop=lambda progress: run.is_over(),
        callback=count,
        **options,
    )

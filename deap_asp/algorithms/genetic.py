"""The paper's two rivals. It only names them, so these are reconstructions."""

from typing import Any

from deap import base, tools

from ..operators.selection import ranked
from ..pickling import public
from .generations import Callback, Generations, improve, require_chances, varAnd
from .selections import selected
from .stopping import Stop


@public
def eaGuided(
    population: list[Any],
    toolbox: base.Toolbox,
    cxpb: float,
    mutpb: float,
    ngen: int | None,
    stats: tools.Statistics | None = None,
    halloffame: tools.HallOfFame | None = None,
    verbose: bool = __debug__,
    *,
    stop: Stop = None,
    callback: Callback = None,
) -> tuple[list[Any], tools.Logbook]:
    """The guided genetic algorithm: select, cross and mutate, and always keep the best.

    The toolbox needs ``evaluate``, ``select``, ``mate`` and ``mutate``. The paper starts it from
    `initRandom`. The arguments and the result are those of `eaImmune`.
    """
    arguments = population, toolbox, cxpb, mutpb, ngen, stats, halloffame, verbose
    return eaMemetic(*arguments, lspb=0, stop=stop, callback=callback)


@public
def eaMemetic(
    population: list[Any],
    toolbox: base.Toolbox,
    cxpb: float,
    mutpb: float,
    ngen: int | None,
    stats: tools.Statistics | None = None,
    halloffame: tools.HallOfFame | None = None,
    verbose: bool = __debug__,
    *,
    lspb: float = 1.0,
    stop: Stop = None,
    callback: Callback = None,
) -> tuple[list[Any], tools.Logbook]:
    """The memetic algorithm: `eaGuided`, with offspring improved by ``toolbox.improve``.

    Each child that crossover or mutation made is improved with probability ``lspb``. The other
    arguments and the result are those of `eaImmune`.
    """
    require_chances(cxpb=cxpb, mutpb=mutpb, lspb=lspb)
    generations = Generations(population, toolbox, ngen, stats, halloffame, verbose, stop, callback)
    for _ in generations:
        elite = ranked(population)[0]
        parents = selected(toolbox.select, population, len(population))
        offspring = varAnd(parents, toolbox, cxpb, mutpb)
        copies = [child for child in offspring if child.fitness.valid]
        children = [child for child in offspring if not child.fitness.valid]
        offspring = generations.evaluate(improve(children, toolbox, lspb)) + copies
        population[:] = ranked([*offspring, elite])[: len(population)]
    return population, generations.logbook

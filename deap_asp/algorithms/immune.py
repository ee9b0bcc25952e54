"""The clonal-selection algorithm of Chang, Tseng and Meng (2009)."""

import random
from typing import Any

from deap import algorithms, base, tools

from ..model.checks import require_count
from ..operators import selAffinity, selClonal
from .generations import Callback, Generations, improve, require_chances
from .stopping import Stop


def eaImmune(
    population: list[Any],
    toolbox: base.Toolbox,
    cxpb: float,
    mutpb: float,
    ngen: int | None,
    stats: tools.Statistics | None = None,
    halloffame: tools.HallOfFame | None = None,
    verbose: bool = __debug__,
    *,
    nbest: int = 15,
    threshold: float = 0.85,
    lspb: float = 0.0,
    stop: Stop = None,
    callback: Callback = None,
) -> tuple[list[Any], tools.Logbook]:
    """The paper's immune algorithm (section 4.1).

    The toolbox needs ``population``, ``evaluate``, ``mate`` and ``mutate``. Its ``proliferate``
    and ``survive`` are used if it has them, and `selClonal` and `selAffinity` if not.

    Parameters
    ----------
    population
        The antibody memory. It keeps its size, and is updated in place.
    toolbox
        The operators.
    cxpb, mutpb
        The probabilities of crossing a pair of clones and of mutating a clone.
    ngen
        The number of generations, or None to leave the end to ``stop``.
    stats, halloffame, verbose
        As in DEAP's algorithms.
    nbest
        How many of the best are cloned.
    threshold
        Antibodies that equal the best at more than this share of positions are dropped.
    lspb
        The probability that a clone matures through ``toolbox.improve``. In the paper, none do.
    stop
        `TimeLimit`, `Stagnation`, `Target`, any function of a `Progress`, or a list of these.
    callback
        Called with a `Progress` after each generation, the initial one included.

    Returns
    -------
    tuple
        The memory, best first, and the logbook.
    """
    require_chances(cxpb=cxpb, mutpb=mutpb, lspb=lspb, threshold=threshold)
    require_count("nbest", nbest, least=1)
    proliferate = getattr(toolbox, "proliferate", selClonal)
    survive = getattr(toolbox, "survive", selAffinity)
    memory, size = population, len(population)

    run = Generations(memory, toolbox, ngen, stats, halloffame, verbose, stop, callback)
    for _ in run:
        chosen = proliferate(memory, nbest)
        random.shuffle(chosen)  # varAnd clones them, and pairs neighbours.
        clones = algorithms.varAnd(chosen, toolbox, cxpb, mutpb)
        clones = run.evaluate(improve(clones, toolbox, lspb))
        # The newer come first, and so win ties: the search can drift across plateaus.
        survivors = survive(clones + memory, size, threshold=threshold)
        memory[:] = toolbox.population(n=size - len(survivors)) + survivors
    return memory, run.logbook

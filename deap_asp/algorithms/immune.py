"""The clonal-selection algorithm of Chang, Tseng and Meng (2009)."""

from collections.abc import Callable
from functools import partial
from typing import Any

from deap import base, tools

from ..kernels.rng import chance
from ..model import InputError
from ..model.checks import require_count
from ..operators import selAffinity, selClonal
from ..pickling import public
from .generations import Callback, Generations, improve, require_chances, varAnd
from .selections import Selection, may_take, offering, selected
from .stopping import Stop

Affinity = Callable[[Any, Any], float] | None

_THRESHOLD = 0.85


@public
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
    threshold: float | None = None,
    affinity: Affinity = None,
    lspb: float = 0.0,
    stop: Stop = None,
    callback: Callback = None,
) -> tuple[list[Any], tools.Logbook]:
    """The paper's immune algorithm (section 4.1).

    The toolbox needs ``population``, ``evaluate``, ``mate`` and ``mutate``. Its ``proliferate``
    and ``survive`` are used if it has them, and `selClonal` and `selAffinity` if not. Any of
    DEAP's selections can be either, within its own limits: ``selTournamentDCD`` picks in fours.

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
        How many of the best are cloned. They get nbest × (nbest + 1) / 2 clones in all.
    threshold
        Antibodies that equal the best at more than this share of positions are dropped. The
        default is the one bound to ``toolbox.survive``, or else 0.85.
    affinity
        A function of an antibody and the best, from 0 (unlike) to 1 (the same), in place of that
        share. Sets and GP trees need one.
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
    require_chances(cxpb=cxpb, mutpb=mutpb, lspb=lspb)
    require_count("nbest", nbest, least=1)
    proliferate = getattr(toolbox, "proliferate", selClonal)
    survive = _survival(toolbox, threshold, affinity)
    memory, size = population, len(population)

    generations = Generations(memory, toolbox, ngen, stats, halloffame, verbose, stop, callback)
    for _ in generations:
        chosen = selected(proliferate, memory, nbest)
        chance().shuffle(chosen)  # varAnd clones them, and pairs neighbours.
        clones = varAnd(chosen, toolbox, cxpb, mutpb)
        clones = generations.evaluate(improve(clones, toolbox, lspb))
        # The newer come first, and so win ties: the search can drift across plateaus.
        survivors = selected(survive, clones + memory, size)[:size]
        memory[:] = toolbox.population(n=size - len(survivors)) + survivors
    return memory, generations.logbook


def _survival(toolbox: base.Toolbox, threshold: float | None, affinity: Affinity) -> Selection:
    survive = getattr(toolbox, "survive", selAffinity)
    if threshold is None:
        threshold = getattr(survive, "keywords", {}).get("threshold", _THRESHOLD)
    else:
        require_chances(threshold=threshold)
    if affinity is not None:
        if not may_take(survive, "affinity"):
            raise InputError("affinity is for selAffinity, and toolbox.survive does not take it")
        survive = partial(survive, affinity=affinity)
    return offering(survive, "threshold", threshold)

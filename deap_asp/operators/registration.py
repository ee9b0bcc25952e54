"""Filling a toolbox."""

from collections.abc import Callable
from functools import partial
from typing import Any

from deap import base, tools

from ..model import InputError, Problem
from ..model.problem import require_problem
from ..pickling import pickled_within, public
from .crossover import cxGuided
from .evaluation import evalChanges, evalCost, evalSimilarity
from .individual import Individual
from .init import initGreedy
from .local_search import mutDescent
from .mutation import mutGuided
from .selection import selAffinity, selClonal
from .source import Source

_EVALUATIONS = {"similarity": evalSimilarity, "cost": evalCost, "changes": evalChanges}


@public
def register(
    toolbox: base.Toolbox,
    problem: Problem,
    objective: str | None = None,
    *,
    icls: Callable[[list[int]], Any] | None = None,
    init: Callable[..., Any] = initGreedy,
) -> None:
    """Register everything that our algorithms and DEAP's need. Any entry can be replaced after.

    | Entry | Operator |
    |---|---|
    | ``individual``, ``population`` | ``init``; ``population`` calls whatever ``individual`` is |
    | ``evaluate`` | `evalSimilarity`, `evalCost` or `evalChanges` |
    | ``mate``, ``mutate`` | `cxGuided`, `mutGuided` |
    | ``select`` | A tournament of 3; ``selNSGA2`` for ``"changes"`` |
    | ``proliferate``, ``survive`` | `selClonal`, `selAffinity` |
    | ``improve`` | `mutDescent` |

    Parameters
    ----------
    toolbox
        The toolbox to fill.
    problem
        The product.
    objective
        ``"similarity"`` (maximised), ``"cost"`` (minimised), or ``"changes"`` (one minimised value
        an attribute). The default is similarity where it is defined and cost elsewhere, or
        whichever the fitness weights of ``icls`` suit.
    icls
        Your own individual class, such as ``creator.Individual``, instead of `Individual`.
    init
        The initializer, called as ``init(icls, problem=problem)``. The paper's genetic algorithms
        start from `initRandom`.
    """
    require_problem(problem)
    suited = _objectives(problem)
    if objective is not None and objective not in suited:
        raise InputError(
            f"{problem.name}'s objective must be {' or '.join(suited)}, not {objective!r}"
        )
    if icls is None:
        objective = objective or next(iter(suited))
        icls = partial(Individual, weights=suited[objective])
    else:
        objective = _matching(icls, {objective: suited[objective]} if objective else suited)

    toolbox.register("individual", init, icls, problem=problem)
    toolbox.register("population", _population, Source(toolbox))
    toolbox.register("evaluate", _EVALUATIONS[objective], problem=problem)
    toolbox.register("mate", cxGuided, problem=problem)
    toolbox.register("mutate", mutGuided, problem=problem)
    toolbox.register("improve", mutDescent, problem=problem)
    toolbox.register("proliferate", selClonal)
    toolbox.register("survive", selAffinity)
    if objective == "changes":
        toolbox.register("select", tools.selNSGA2)
    else:
        toolbox.register("select", tools.selTournament, tournsize=3)


pickled_within(register, "Source")(Source)


@pickled_within(register, "population")
def _population(source: Source, n: int) -> list[Any]:
    return [source.individual() for _ in range(n)]


def _objectives(problem: Problem) -> dict[str, tuple[float, ...]]:
    """The fitness weights of each objective that the problem has, the default first."""
    weights = {
        "similarity": (1.0,) * problem.has_similarity,
        "cost": (-1.0,),
        "changes": (-1.0,) * len(problem.attributes),
    }
    return {objective: signs for objective, signs in weights.items() if signs}


def _matching(icls: Callable[[list[int]], Any], objectives: dict[str, tuple[float, ...]]) -> str:
    """The first objective that the class optimises in the right direction."""
    fitness = getattr(icls([]), "fitness", None)
    for objective, weights in objectives.items():
        if fitness is None or [w > 0 for w in fitness.weights] == [w > 0 for w in weights]:
            return objective
    needed = " or ".join(f"{weights} for {name}" for name, weights in objectives.items())
    raise InputError(
        f"icls has fitness weights {fitness and fitness.weights}, but needs {needed}. For other "
        "objectives, register without icls, and then replace individual and evaluate"
    )

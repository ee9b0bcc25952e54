"""Objectives. Each refuses an infeasible sequence and names the pair that it breaks."""

import warnings
from collections.abc import Iterable, Sequence

from ..model import Problem
from ..model.problem import require_problem
from ..pickling import public


@public
def evalSimilarity(ind: Iterable[int], problem: Problem) -> tuple[float]:
    """The paper's objective, to maximise: the similarity of neighbours, summed (formula 2)."""
    _check(ind, problem, "evalSimilarity", 1.0)
    return (problem.similarity(ind),)


@public
def evalCost(ind: Iterable[int], problem: Problem) -> tuple[float]:
    """The cost, to minimise: the weighted changes, or the matrix entries, summed."""
    _check(ind, problem, "evalCost", -1.0)
    return (problem.cost(ind),)


@public
def evalChanges(ind: Iterable[int], problem: Problem) -> tuple[int, ...]:
    """The number of changes of each of ``problem.attributes``, all to minimise."""
    require_problem(problem)
    return tuple(problem.changes(ind).values())


def _check(ind: object, problem: Problem, name: str, weight: float) -> None:
    require_problem(problem)
    weights: Sequence[float] = getattr(getattr(ind, "fitness", None), "weights", ())
    if len(weights) == 1 and weights[0] * weight < 0:
        warnings.warn(
            f"{name} needs fitness weights ({weight},), but the individual has {weights}, so a "
            "search would look for the worst plan. Choose the objective in deap_asp.register; in "
            "an objective of your own, call problem.cost or problem.similarity",
            stacklevel=3,
        )

"""Objectives. Each refuses an infeasible sequence and names the pair that it breaks."""

from collections.abc import Iterable

from ..model import Problem


def evalSimilarity(ind: Iterable[int], problem: Problem) -> tuple[float]:
    """The paper's objective, to maximise: the similarity of neighbours, summed (formula 2)."""
    return (problem.similarity(ind),)


def evalCost(ind: Iterable[int], problem: Problem) -> tuple[float]:
    """The cost, to minimise: the weighted changes, or the matrix entries, summed."""
    return (problem.cost(ind),)


def evalChanges(ind: Iterable[int], problem: Problem) -> tuple[int, ...]:
    """The number of changes of each of ``problem.attributes``, all to minimise."""
    return tuple(problem.changes(ind).values())

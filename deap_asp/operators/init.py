"""Initializers."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ..kernels.arrays import Floats, Indices
from ..kernels.operators.construction import construct
from ..kernels.rng import draw_seed
from ..model import Problem
from ..model.problem import require_problem
from ..pickling import public
from .orders import random_order

T = TypeVar("T")


@public
def initGreedy(icls: Callable[[list[int]], T], problem: Problem) -> T:
    """Start at a random ready connector, then always take the most similar one (section 4.2).

    Ties are broken at random. With a cost matrix or changeovers, most similar means cheapest.
    Where the first connector is forced and ties are rare, as in some SOP files, every individual
    is the same: use `initRandom` or `initBeam` there.

    Parameters
    ----------
    icls
        The individual's class; it is called with a list of genes.
    problem
        The product.
    """
    require_problem(problem)
    if problem.has_choices:
        return icls(random_order(problem, is_greedy=True).tolist())
    return icls(_constructed(problem, problem.encoding.costs.classes, problem.encoding.costs.units))


@public
def initRandom(icls: Callable[[list[int]], T], problem: Problem) -> T:
    """Take any ready connector at each step. Every feasible sequence can come of it.

    Parameters
    ----------
    icls
        The individual's class; it is called with a list of genes.
    problem
        The product.
    """
    require_problem(problem)
    if problem.encoding.is_restricted:
        return icls(random_order(problem).tolist())
    one_class = np.zeros(len(problem), np.uint32)
    return icls(_constructed(problem, one_class, np.zeros((1, 1))))


def _constructed(problem: Problem, classes: Indices, table: Floats) -> list[int]:
    genes = np.empty(len(problem), np.int32)
    construct(problem.encoding.graph.lists, classes, table, draw_seed(), genes)
    return genes.tolist()

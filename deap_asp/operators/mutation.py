"""Mutations that move single connectors."""

from collections.abc import Callable
from typing import TypeVar

from ..kernels.operators.variation import mutate_guided, mutate_insert
from ..kernels.rng import draw_seed
from ..model import Problem
from ..model.checks import require_count
from ..model.genes import gene_array
from ..model.problem import require_problem
from ..pickling import public
from .containers import store

T = TypeVar("T")


@public
def mutGuided(ind: T, problem: Problem, moves: int | None = None) -> tuple[T]:
    """The guided mutation (section 4.4), in place.

    A random connector moves right, to just before its first successor, or to the end if it has
    none. That happens ``moves`` times: by default ``max(1, m // 3)``, as in the paper.
    """
    moves = max(1, len(problem) // 3) if moves is None else require_count("moves", moves)
    return _mutated(mutate_guided, ind, problem, moves)


@public
def mutInsert(ind: T, problem: Problem, moves: int = 1) -> tuple[T]:
    """Move a random connector left or right, to any other place that it may take, in place.

    That happens ``moves`` times. One move changes the sequence whenever another is feasible.
    """
    return _mutated(mutate_insert, ind, problem, require_count("moves", moves))


def _mutated(kernel: Callable[..., bool], ind: T, problem: Problem, moves: int) -> tuple[T]:
    require_problem(problem)
    genes = gene_array(ind)
    if not kernel(problem.encoding.graph.lists, genes, moves, draw_seed()):
        problem.encoding.refuse(genes)
    store(ind, genes)
    return (ind,)

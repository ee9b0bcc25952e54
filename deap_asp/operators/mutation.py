"""Mutations that move single connectors."""

from collections.abc import Callable
from typing import TypeVar

from ..kernels.arrays import Genes
from ..kernels.operators.variation import mutate_guided, mutate_insert
from ..kernels.rng import draw_seed
from ..model import Problem
from ..model.checks import require_count
from ..model.choices import Choices
from ..model.genes import gene_array
from ..model.problem import require_problem
from ..pickling import public
from .containers import store

T = TypeVar("T")
Kernel = Callable[..., bool]

_ATTEMPTS = 20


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

    That happens ``moves`` times. Under plain precedence, one move changes the sequence whenever
    another is feasible.
    """
    return _mutated(mutate_insert, ind, problem, require_count("moves", moves))


def _mutated(kernel: Kernel, ind: T, problem: Problem, moves: int) -> tuple[T]:
    require_problem(problem)
    genes = gene_array(ind)
    encoding = problem.encoding
    if encoding.is_restricted and encoding.choices and encoding.choices.accepts(genes):
        _mutate_within_rules(kernel, genes, encoding.choices, moves)
    elif not kernel(encoding.graph.lists, genes, moves, draw_seed()):
        encoding.refuse(genes)
    store(ind, genes)
    return (ind,)


def _mutate_within_rules(kernel: Kernel, genes: Genes, choices: Choices, moves: int) -> None:
    """Keep one branch of each rule. If that makes a forbidden move, try again with fewer."""
    graph = choices.secured(genes, draw_seed()).lists
    for attempt in range(_ATTEMPTS):
        child = genes.copy()
        kernel(graph, child, moves and max(1, moves >> attempt), draw_seed())
        if choices.accepts(child):
            genes[:] = child
            return

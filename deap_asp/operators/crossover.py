"""Crossover."""

from typing import TypeVar

from ..kernels.operators.variation import cross_guided
from ..kernels.rng import chance
from ..model import InputError, Problem
from ..model.genes import gene_array, permutation_faults
from ..model.problem import require_problem
from ..pickling import public
from .containers import store
from .orders import make_feasible

T = TypeVar("T")


@public
def cxGuided(a: T, b: T, problem: Problem | None = None) -> tuple[T, T]:
    """The guided crossover (section 4.3), in place.

    Two cuts are drawn. Each child keeps its parent's middle block; the genes before it and the
    genes after it stay on their side, in the other parent's order. Feasible parents therefore
    have feasible children under plain precedence. Either-or rules, interference, contacts and
    forbidden moves need the ``problem``: a child that breaks one is mended as `repair` does.
    """
    first, second = gene_array(a), gene_array(b)
    if problem is not None:
        require_problem(problem)
    parents = (first.copy(), second.copy()) if problem and problem.encoding.is_restricted else ()
    places = len(first) + 1
    draw = chance().random
    start, end = int(draw() * places), int(draw() * places)
    if start > end:
        start, end = end, start
    if not cross_guided(first, second, start, end):
        genes = range(len(first))
        faults = permutation_faults(first, genes) or permutation_faults(second, genes)
        raise InputError(f"both parents must hold the genes 0 to {len(first) - 1} once: {faults}")
    if problem and parents:
        make_feasible(problem, first, parents[0])
        make_feasible(problem, second, parents[1])
    store(a, first)
    store(b, second)
    return a, b

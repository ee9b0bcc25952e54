"""Compiling, ahead of the clock, the kernels that alternatives and trade-offs use."""

from functools import cache

from ..datasets import random_product
from ..model import Problem
from ..operators import cxGuided, initGreedy, mutAnneal, mutDescent, mutInsert
from .searches import seeded


@cache
def rehearse_operators(is_product: bool) -> None:
    """Call each operator once on a small problem of that kind."""
    small = random_product(12, density=4)
    if not is_product:
        small = Problem.from_matrix(small.cost_matrix(), small.precedence, ids=small.ids)
    with seeded(0):
        genes = initGreedy(list, small)
        cxGuided(genes, genes[:])
        for operator in (mutInsert, mutDescent):
            operator(genes, small)
        mutAnneal(genes, small, 100)

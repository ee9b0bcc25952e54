"""Crossover."""

import random
from typing import TypeVar

from ..kernels.operators.variation import cross_guided
from ..model import InputError
from ..model.genes import gene_array, permutation_faults
from ..pickling import public
from .containers import store

T = TypeVar("T")


@public
def cxGuided(a: T, b: T) -> tuple[T, T]:
    """The guided crossover (section 4.3), in place.

    Two cuts are drawn. Each child keeps its parent's middle block; the genes before it and the
    genes after it stay on their side, in the other parent's order. Feasible parents therefore
    have feasible children, and the problem is not needed.
    """
    first, second = gene_array(a), gene_array(b)
    places = len(first) + 1
    start, end = int(random.random() * places), int(random.random() * places)
    if start > end:
        start, end = end, start
    if not cross_guided(first, second, start, end):
        genes = range(len(first))
        faults = permutation_faults(first, genes) or permutation_faults(second, genes)
        raise InputError(f"both parents must hold the genes 0 to {len(first) - 1} once: {faults}")
    store(a, first)
    store(b, second)
    return a, b

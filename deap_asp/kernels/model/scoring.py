"""Checking and scoring a sequence."""

import numpy as np

from ..arrays import Floats, Genes, Indices
from ..jit import allocating_kernel, helper

REFUSED = -1.0


@helper
def locate(genes: Genes, position: Genes) -> bool:
    """Fill in each gene's position. False if ``genes`` is not a permutation of that many."""
    size = len(position)
    if len(genes) != size:
        return False
    for gene in range(size):
        position[gene] = -1
    for index in range(size):
        gene = genes[index]
        if gene < 0 or gene >= size or position[gene] >= 0:
            return False
        position[gene] = index
    return True


@helper
def locate_feasible(genes: Genes, pairs: Indices, position: Genes) -> bool:
    """Like `locate`, but also False if a ``(before, after)`` pair is broken."""
    if not locate(genes, position):
        return False
    broken = False
    for pair in range(len(pairs)):
        broken |= position[pairs[pair, 0]] > position[pairs[pair, 1]]
    return not broken


@helper
def add_exactly(total: float, error: float, cost: float) -> tuple[float, float]:
    """Add, and keep what rounding lost, so that the order of a sum makes no difference."""
    rounded = total + cost
    taken = rounded - total
    return rounded, error + ((total - (rounded - taken)) + (cost - taken))


@allocating_kernel
def checked_cost(genes: Genes, pairs: Indices, classes: Indices, table: Floats) -> float:
    """The sum of the table over neighbouring genes, or `REFUSED` unless they are feasible."""
    if not locate_feasible(genes, pairs, np.empty(len(classes), np.int32)):
        return REFUSED
    total = error = 0.0
    for index in range(1, len(genes)):
        link = table[classes[genes[index - 1]], classes[genes[index]]]
        total, error = add_exactly(total, error, link)
    return total + error

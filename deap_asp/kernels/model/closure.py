"""What precedence implies: which pairs are redundant, and which genes can be neighbours."""

import numpy as np

from ..arrays import Array, Genes, Graph
from ..jit import kernel


@kernel
def mark_descendants(graph: Graph, order: Genes, later: Array, distant: Array) -> None:
    """Fill two tables of bit sets: a gene's descendants, and those two or more pairs away."""
    for index in range(len(order) - 1, -1, -1):
        gene = order[index]
        for edge in range(graph.succ_start[gene], graph.succ_start[gene + 1]):
            successor = graph.succ[edge]
            bit = np.uint64(1) << np.uint64(successor & 63)
            if later[gene, successor >> 6] & bit:
                continue
            for word in range(later.shape[1]):
                distant[gene, word] |= later[successor, word]
                later[gene, word] |= later[successor, word]
            later[gene, successor >> 6] |= bit

"""Building a feasible sequence, connector by connector."""

import heapq

import numpy as np

from ..arrays import Array, Floats, Genes, Graph, Indices, signed
from ..jit import allocating_kernel, helper
from ..model.scoring import locate
from ..rng import below


@allocating_kernel
def construct(graph: Graph, classes: Indices, table: Floats, seed: int, genes: Genes) -> None:
    """Fill ``genes``: the first at random, then always the cheapest ready one, ties at random.

    Ready genes wait in one stack a class, so a step looks at classes and not at every gene.
    """
    size, class_count = len(genes), len(table)
    rng = np.empty(1, np.uint64)
    rng[0] = seed
    stacks = np.empty(size, np.uint32)
    base = np.zeros(class_count + 1, np.uint32)
    height = np.zeros(class_count, np.uint32)
    for gene in range(size):
        base[classes[gene] + 1] += 1
    for kind in range(class_count):
        base[kind + 1] += base[kind]

    waiting = np.empty(size, np.uint32)
    for gene in range(size):
        waiting[gene] = graph.pred_start[gene + 1] - graph.pred_start[gene]
        if waiting[gene] == 0:
            _push(stacks, base, height, classes[gene], gene)

    kind = signed(-1)  # The cast spares compiling the helper for a constant too.
    for step in range(size):
        kind = _cheapest_class(table, kind, height, rng)
        slot = base[kind] + below(rng, height[kind])
        gene = genes[step] = stacks[slot]
        height[kind] -= 1
        stacks[slot] = stacks[base[kind] + height[kind]]
        for edge in range(graph.succ_start[gene], graph.succ_start[gene + 1]):
            successor = graph.succ[edge]
            waiting[successor] -= 1
            if waiting[successor] == 0:
                _push(stacks, base, height, classes[successor], signed(successor))


@helper
def _push(stacks: Indices, base: Indices, height: Indices, kind: int, gene: int) -> None:
    stacks[base[kind] + height[kind]] = gene
    height[kind] += 1


@helper
def _cheapest_class(table: Floats, last: int, ready: Indices, rng: Array) -> int:
    """Among equally cheap classes, each is as likely as it has ready genes."""
    chosen, least, tied = 0, np.inf, 0
    for kind in range(len(ready)):
        if ready[kind] == 0:
            continue
        cost = table[last, kind] if last >= 0 else 0.0
        if cost < least:
            chosen, least, tied = kind, cost, signed(ready[kind])
        elif cost == least:
            tied += ready[kind]
            if below(rng, tied) < ready[kind]:
                chosen = kind
    return chosen


@allocating_kernel
def restore_precedence(graph: Graph, genes: Genes) -> bool:
    """Reorder in place, always taking the earliest ready gene. False unless a permutation."""
    size = len(graph.pred_start) - 1
    position = np.empty(size, np.int32)
    if not locate(genes, position):
        return False
    given = genes.copy()
    waiting = np.empty(size, np.uint32)
    for gene in range(size):
        waiting[gene] = graph.pred_start[gene + 1] - graph.pred_start[gene]
    ready = [index for index in range(size) if waiting[given[index]] == 0]
    for step in range(size):
        gene = genes[step] = given[heapq.heappop(ready)]
        for edge in range(graph.succ_start[gene], graph.succ_start[gene + 1]):
            successor = graph.succ[edge]
            waiting[successor] -= 1
            if waiting[successor] == 0:
                heapq.heappush(ready, signed(position[successor]))
    return True

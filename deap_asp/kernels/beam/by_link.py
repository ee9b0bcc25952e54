"""Growing the beam for a cost matrix: one child a ready gene, costed by reduced links."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Graph, unsigned
from ..jit import helper, kernel
from ..model.rules import lowest_bit
from ..rng import mix
from .layer import Layer, bit, claim, copy_bits, has_room, is_ready, jitter


class Links(NamedTuple):
    """The graph, and the assignment relaxation's reduced costs with the depot last."""

    graph: Graph
    reduced: Floats


@kernel
def expand_links(
    links: Links,
    keys: Array,
    parents: Layer,
    layer: Layer,
    start: int,
    placed: int,
    work_limit: int,
) -> int:
    """Add the children of the parents from ``start`` on, which have ``placed`` genes each.

    Returns the first parent not finished when the work or the layer's room ran out.
    """
    tally, words, depot = layer.tally[0], parents.bits.shape[1] // 2, len(links.reduced) - 1
    for index in range(start, parents.tally[0].filled):
        if tally.work >= work_limit:
            return index
        parent = parents.states[index]
        for word in range(words):
            ready = parents.bits[unsigned(index), words + word]
            while ready:
                gene = 64 * word + lowest_bit(ready)
                ready &= ready - np.uint64(1)
                cost = parent.cost + links.reduced[parent.last, unsigned(gene)]
                if placed + 1 == depot:
                    cost += links.reduced[gene, depot]
                tally.work += 3
                if has_room(layer, cost, cost):
                    if tally.filled == len(layer.states):
                        return index
                    _add_child(links, keys, parents, index, layer, gene, cost)
        tally.work += 10
    return parents.tally[0].filled


@helper
def _add_child(
    links: Links, keys: Array, parents: Layer, index: int, layer: Layer, gene: int, cost: float
) -> None:
    graph, tally, words = links.graph, layer.tally[0], parents.bits.shape[1] // 2
    parent, bits = parents.states[index], layer.bits[tally.filled]
    # A key covers the placed genes and the last one, which is swapped here.
    key = parent.key ^ keys[gene] ^ mix(keys[parent.last]) ^ mix(keys[gene])
    copy_bits(parents, index, layer)
    bits[gene >> 6] |= bit(gene)
    row = claim(layer, key, gene, cost, links.reduced[:0])
    if row < 0:
        return
    bits[words + (gene >> 6)] ^= bit(gene)
    for edge in range(graph.succ_start[gene], graph.succ_start[gene + 1]):
        successor = graph.succ[unsigned(edge)]
        if is_ready(graph, bits, successor):
            bits[words + (successor >> 6)] |= bit(successor)
    child = layer.states[row]
    child.cost, child.floor, child.guide = cost, cost, cost + jitter(key)
    child.key, child.last, child.placed = key, gene, parent.placed + 1
    child.parent, child.move = index, gene

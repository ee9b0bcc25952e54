"""Growing the beam for a cost matrix: one child a ready gene, costed by reduced links.

A state's floor is its cost plus the prices of the cuts that are still *due*: those with a gene left
to come before them, and those *open* ones among whose tails the state ends. Its guide
adds the least slack that the genes left still need, which no sequence escapes either.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Graph, Indices, unsigned
from ..jit import helper, kernel
from ..model.rule_lists import has, lowest_bit
from ..rng import mix
from .layer import Layer, bit, claim, copy_bits, has_room, is_ready, jitter

# A cut is open once all BEFORE it are placed, while none AFTER it is, or not all that KEEP it open.
BEFORE, AFTER, KEEP, TAILS = range(4)
_OPEN = 3
_IN, _OUT = range(2)


class Links(NamedTuple):
    """The graph, and a relaxation's reduced costs with the depot last."""

    graph: Graph
    costs: Floats
    slack: Floats  # The least by which a link raises a floor.
    prices: Floats  # By cut.
    cuts: Array  # By gene, four bit sets of cuts.
    marks: Array  # Scratch space for four more.
    near: Indices  # By _IN or _OUT and gene, the neighbours with least slack. It may be empty.
    near_slack: Floats
    changes: Floats  # Scratch space, by _IN or _OUT and gene.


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
    tally, words, depot = layer.tally[0], parents.bits.shape[1] // 2, len(links.costs) - 1
    changes = links.changes
    for index in range(start, parents.tally[0].filled):
        if tally.work >= work_limit:
            return index
        parent, due = parents.states[index], -1.0
        entering = leaving = 0.0
        if links.near.shape[2]:
            entering, leaving = _look_ahead(links, parents.bits[index], layer)
        for word in range(words):
            ready = parents.bits[unsigned(index), words + word]
            while ready:
                gene = 64 * word + lowest_bit(ready)
                ready &= ready - np.uint64(1)
                floor = parent.floor + links.slack[parent.last, unsigned(gene)]
                ahead = max(entering + changes[_IN, gene], leaving + changes[_OUT, gene])
                tally.work += 3
                if not has_room(layer, np.ceil(floor + ahead), floor + ahead):
                    continue
                cost = parent.cost + links.costs[parent.last, unsigned(gene)]
                if placed + 1 == depot:
                    floor = cost = cost + links.costs[gene, depot]
                    ahead = 0.0
                elif len(links.prices):
                    due = _survey(links, parents.bits[index], layer) if due < 0 else due
                    tolls = _priced(links, links.marks[_OPEN], links.cuts[gene, TAILS], layer)
                    floor = max(floor, cost + due + tolls)
                floor = max(floor, cost)
                if has_room(layer, np.ceil(floor + ahead), floor + ahead):
                    if tally.filled == len(layer.states):
                        return index
                    _add_child(links, keys, parents, index, layer, gene, cost, floor, ahead)
        tally.work += 10
    return parents.tally[0].filled


@helper
def _look_ahead(links: Links, bits: Array, layer: Layer) -> tuple[float, float]:
    """The least slack of a link into each gene left, and out of each, in all.

    What each total changes by if a given gene comes next is left in ``changes``.
    """
    size, entering, leaving, steps = len(links.cuts), 0.0, 0.0, 0
    for gene in range(size + 1):
        links.changes[_OUT, gene] = 0
    for word in range(len(bits) // 2):
        left = ~bits[word]
        while left and 64 * word + lowest_bit(left) < size:
            gene = unsigned(64 * word + lowest_bit(left))
            left &= left - np.uint64(1)
            rank = _next_left(links.near[_IN, gene], 0, bits, size)
            entering += links.near_slack[_IN, gene, rank]
            links.changes[_IN, gene] = -links.near_slack[_IN, gene, rank]
            near, slack = links.near[_OUT, gene], links.near_slack[_OUT, gene]
            first = _next_left(near, 0, bits, size)
            second = _next_left(near, first + 1, bits, size)
            leaving += slack[first]
            links.changes[_OUT, near[first]] += slack[second] - slack[first]
            steps += 3 + rank + second
    layer.tally[0].work += 5 * steps
    return entering, leaving


@helper
def _next_left(near: Indices, rank: int, bits: Array, depot: int) -> int:
    """The first rank from this one on whose gene is not placed. The last stands for all beyond."""
    while (
        rank < len(near) - 1 and near[unsigned(rank)] != depot and has(bits, near[unsigned(rank)])
    ):
        rank += 1
    return min(rank, len(near) - 1)


@helper
def _survey(links: Links, bits: Array, layer: Layer) -> float:
    """Mark the open cuts, and price those that have a gene left to come before them."""
    marks, words = links.marks, links.marks.shape[1]
    for word in range(words):
        marks[BEFORE, word] = marks[AFTER, word] = marks[KEEP, word] = 0
    for gene in range(len(links.cuts)):
        cuts = links.cuts[gene]
        if has(bits, gene):
            for word in range(words):
                marks[AFTER, word] |= cuts[AFTER, word]
        else:
            for word in range(words):
                marks[BEFORE, word] |= cuts[BEFORE, word]
                marks[KEEP, word] |= cuts[KEEP, word]
    for word in range(words):
        marks[_OPEN, word] = ~marks[BEFORE, word] & (~marks[AFTER, word] | marks[KEEP, word])
    layer.tally[0].work += len(links.cuts) * (6 + 2 * words)
    return _priced(links, marks[BEFORE], marks[BEFORE], layer)


@helper
def _priced(links: Links, first: Array, second: Array, layer: Layer) -> float:
    """The prices of the cuts that are in both bit sets."""
    total, count = 0.0, 0
    for word in range(len(first)):
        cuts = first[word] & second[word]
        while cuts:
            total += links.prices[unsigned(64 * word + lowest_bit(cuts))]
            cuts &= cuts - np.uint64(1)
            count += 1
    layer.tally[0].work += 15 * len(first) + 2 * count
    return total


@helper
def _add_child(
    links: Links,
    keys: Array,
    parents: Layer,
    index: int,
    layer: Layer,
    gene: int,
    cost: float,
    floor: float,
    ahead: float,
) -> None:
    graph, tally, words = links.graph, layer.tally[0], parents.bits.shape[1] // 2
    parent, bits = parents.states[index], layer.bits[tally.filled]
    # A key covers the placed genes and the last one, which is swapped here.
    key = parent.key ^ keys[gene] ^ mix(keys[parent.last]) ^ mix(keys[gene])
    if not has_room(layer, np.ceil(floor + ahead), floor + ahead + jitter(key)):
        return
    copy_bits(parents, index, layer)
    bits[gene >> 6] |= bit(gene)
    row = claim(layer, key, gene, cost, links.costs[:0])
    if row < 0:
        return
    bits[words + (gene >> 6)] ^= bit(gene)
    for edge in range(graph.succ_start[gene], graph.succ_start[gene + 1]):
        successor = graph.succ[unsigned(edge)]
        if is_ready(graph, bits, successor):
            bits[words + (successor >> 6)] |= bit(successor)
    child = layer.states[row]
    child.cost, child.floor, child.guide = cost, floor, floor + ahead + jitter(key)
    child.key, child.last, child.placed = key, gene, parent.placed + 1
    child.parent, child.move = index, gene

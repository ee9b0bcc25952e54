"""Filling a table with a core's beginnings, cheapest first, as Dijkstra's algorithm would.

No detour may be cheaper than a direct change. Then a beginning is needless if another has placed
all its genes, and could switch to its class, for no more. It is hopeless if no row of the
*endings*, a table made from the other end for a smaller core, can complete it below the ceiling.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, Floats, Graph, Indices, signed, unsigned
from ...jit import helper, kernel
from ...model.rule_lists import Lists, has, lowest_bit
from ..layer import bit, is_ready
from .table import Table, enter, find, list_scarcest_first, rows_within

MOVE = np.dtype([("rank", np.float64), ("parent", np.int32), ("kind", np.int32)])
COUNTS = np.dtype([(name, np.int64) for name in ("rows", "queued", "work", "goal")])
PLACED, READY, TIPS = range(3)


class Core(NamedTuple):
    """Genes with their precedence, and the classes that each may take."""

    graph: Graph
    options: Lists
    takers: Array  # For each class, the bit set of the genes that may take it.
    reach: float  # How far back in cost to look for a beginning that makes another needless.


class Frontier(NamedTuple):
    """What is needed beside the table while it fills."""

    bits: Array  # By row: the genes PLACED, those READY, and the TIPS that imply all placed.
    parents: Array
    queue: Array  # A heap of MOVE.
    counts: Array  # One COUNTS. The goal is the first row that is complete, or -1.
    child: Array
    genes: Indices
    kinds: Indices
    is_listed: Array  # By class.


@kernel
def fill(
    core: Core, table: Table, endings: Table, frontier: Frontier, ceiling: float, work_limit: int
) -> None:
    """Add rows until the queue is empty, or the work or the room runs out."""
    counts, child = frontier.counts[0], frontier.child
    while counts.queued and counts.work < work_limit and counts.rows < len(table.costs):
        if counts.queued + len(frontier.kinds) > len(frontier.queue):
            return
        parent, kind = _pop(frontier)
        cost = table.costs[parent] + table.units[table.lasts[parent], kind]
        _take(core, frontier, parent, kind)
        tips = frontier.genes[: list_scarcest_first(table, child[TIPS], frontier.genes)]
        low = rows_within(table, counts.rows, cost - core.reach)
        is_needless, work = find(table, low, counts.rows, tips, kind, cost)
        counts.work += 150 + work + 10 * len(tips)
        if not is_needless:
            row = counts.rows
            counts.rows += 1
            _keep(table, frontier, row, parent, kind, cost)
            _branch(core, table, endings, frontier, row, ceiling)


@helper
def _keep(table: Table, frontier: Frontier, row: int, parent: int, kind: int, cost: float) -> None:
    child, bits = frontier.child, frontier.bits[row]
    enter(table, row, child[PLACED], kind, cost)
    frontier.parents[row] = parent
    for word in range(child.shape[1]):
        new = child[PLACED, word] & ~frontier.bits[parent, PLACED, word]
        while new:
            gene = unsigned(64 * word + lowest_bit(new))
            table.first[gene] = min(table.first[gene], row)
            new &= new - np.uint64(1)
        for part in range(3):
            bits[part, word] = child[part, word]
    frontier.counts[0].work += 100 + len(table.first)


@helper
def _branch(
    core: Core, table: Table, endings: Table, frontier: Frontier, row: int, ceiling: float
) -> None:
    """Queue the moves from a row that may still lead below the ceiling."""
    counts, last = frontier.counts[0], table.lasts[row]
    kinds = frontier.kinds[: _list_kinds(core, frontier, frontier.bits[row, READY])]
    if not len(kinds) and counts.goal < 0:
        counts.goal = row
    for slot in range(len(kinds)):
        kind = signed(kinds[slot])
        cost = table.costs[row] + table.units[last, kind]
        counts.work += 5 + len(kinds)
        if cost >= ceiling or _passes_by(table.units, last, kind, kinds):
            continue
        _take(core, frontier, row, kind)
        count = list_scarcest_first(endings, frontier.child[READY], frontier.genes)
        left = ceiling - 1 - cost
        high = rows_within(endings, len(endings.costs), left)
        has_hope, work = find(endings, 0, high, frontier.genes[:count], kind, left)
        counts.work += 100 + work + 10 * count
        if has_hope:
            # Of equal costs, those with more genes go first, for they may make the others needless.
            _push(frontier, cost - _count(frontier.child[PLACED]) * 2.0**-16, row, kind)


@helper
def _list_kinds(core: Core, frontier: Frontier, ready: Array) -> int:
    count = 0
    for word in range(len(ready)):
        left = ready[word]
        while left:
            gene = 64 * word + lowest_bit(left)
            left &= left - np.uint64(1)
            for option in range(core.options.start[gene], core.options.start[gene + 1]):
                kind = frontier.kinds[unsigned(count)] = core.options.items[option]
                count += not frontier.is_listed[kind]
                frontier.is_listed[kind] = True
    for slot in range(count):
        frontier.is_listed[frontier.kinds[slot]] = False
    return count


@helper
def _passes_by(units: Floats, last: int, kind: int, kinds: Indices) -> bool:
    """Whether another ready class lies on the way to ``kind``, and so can be had for nothing."""
    for other in kinds:
        there, onward = units[last, other], units[other, kind]
        if (there + onward <= units[last, kind]) & (there > 0) & (onward > 0):
            return True
    return False


@helper
def _take(core: Core, frontier: Frontier, parent: int, kind: int) -> None:
    """Make the child that places all that gets ready and may take the class."""
    graph, child, stack, count = core.graph, frontier.child, frontier.genes, 0
    takers = core.takers[kind]
    for word in range(child.shape[1]):
        for part in range(3):
            child[part, word] = frontier.bits[unsigned(parent), part, word]
        left = child[READY, word] & takers[word]
        child[READY, word] ^= left
        while left:
            stack[unsigned(count)] = 64 * word + lowest_bit(left)
            left &= left - np.uint64(1)
            count += 1
    while count:
        count -= 1
        gene = stack[unsigned(count)]
        child[PLACED, gene >> 6] |= bit(gene)
        child[TIPS, gene >> 6] |= bit(gene)
        for edge in range(graph.pred_start[gene], graph.pred_start[unsigned(gene + 1)]):
            child[TIPS, graph.pred[edge] >> 6] &= ~bit(graph.pred[edge])
        for edge in range(graph.succ_start[gene], graph.succ_start[unsigned(gene + 1)]):
            successor = graph.succ[edge]
            if not is_ready(graph, child[PLACED], successor):
                continue
            if has(takers, signed(successor)):
                stack[unsigned(count)] = successor
                count += 1
            else:
                child[READY, successor >> 6] |= bit(successor)


@helper
def _count(bits: Array) -> int:
    count = 0
    for word in bits:
        while word:
            word &= word - np.uint64(1)
            count += 1
    return count


@helper
def _push(frontier: Frontier, rank: float, parent: int, kind: int) -> None:
    queue, counts = frontier.queue, frontier.counts[0]
    slot = counts.queued
    counts.queued += 1
    while slot and queue[unsigned((slot - 1) >> 1)].rank > rank:
        queue[unsigned(slot)] = queue[unsigned((slot - 1) >> 1)]
        slot = (slot - 1) >> 1
    queue[slot].rank, queue[slot].parent, queue[slot].kind = rank, parent, kind


@helper
def _pop(frontier: Frontier) -> tuple[int, int]:
    queue, counts = frontier.queue, frontier.counts[0]
    parent, kind, slot = signed(queue[0].parent), signed(queue[0].kind), 0
    counts.queued -= 1
    end = counts.queued
    while 2 * slot + 1 < end:
        lower = 2 * slot + 1
        lower += queue[unsigned(lower + 1)].rank < queue[unsigned(lower)].rank
        if queue[unsigned(lower)].rank >= queue[end].rank:
            break
        queue[unsigned(slot)] = queue[unsigned(lower)]
        slot = lower
    queue[slot] = queue[end]
    return parent, kind

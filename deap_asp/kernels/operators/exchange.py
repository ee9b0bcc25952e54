"""The segment exchange: swap two neighbouring stretches, keeping each one's direction.

An exchange ``(h, i, j)`` cuts the links after those three places and swaps ``h+1..i`` with
``i+1..j``. Places run from 1 to m; the depot stands at 0 and at m + 1.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Graph, Indices, signed, unsigned
from ..jit import helper

PENDING, LOGGED, WORK = range(3)


class Neighbourhood(NamedTuple):
    """What the search reads: the graph, the costs, and each class's cheapest followers."""

    graph: Graph
    classes: Indices
    table: Floats
    near: Indices
    member_start: Indices
    members: Indices
    ahead: int  # How far the third cut may move when the new link leads forwards.
    behind: int  # And when it leads backwards.
    spares_streaks: bool  # Whether to leave a follower alone whose own link costs nothing.


class Walk(NamedTuple):
    """A sequence under change."""

    order: Indices
    place: Indices
    pending: Indices  # A stack of the genes whose outgoing link changed.
    is_pending: Array
    journal: Indices  # The exchanges made since the last accepted sequence.
    spare: Indices
    counts: Array  # Indexed by PENDING, LOGGED and WORK.
    rng: Array


@helper
def link(moves: Neighbourhood, walk: Walk, source: int, target: int) -> float:
    """The cost of the gene at one place followed by the gene at another."""
    order, classes = walk.order, moves.classes
    return moves.table[classes[order[unsigned(source)]], classes[order[unsigned(target)]]]


@helper
def touches(start: Indices, genes: Indices, walk: Walk, at: int, low: int, high: int) -> bool:
    """Whether the gene at ``at`` has one of its listed genes within the places low..high."""
    gene = walk.order[unsigned(at)]
    for edge in range(start[gene], start[unsigned(gene + 1)]):
        if low <= walk.place[genes[unsigned(edge)]] <= high:
            return True
    return False


@helper
def swap_stretches(walk: Walk, h: int, i: int, j: int) -> None:
    """Make the exchange, and nothing more."""
    order, place, spare = walk.order, walk.place, walk.spare
    for offset in range(i - h):
        spare[unsigned(offset)] = order[unsigned(h + 1 + offset)]
    for at in range(h + 1, h + 1 + j - i):
        gene = order[unsigned(at)] = order[unsigned(at + i - h)]
        place[gene] = at
    for offset in range(i - h):
        gene = order[unsigned(h + 1 + j - i + offset)] = spare[unsigned(offset)]
        place[gene] = h + 1 + j - i + offset
    walk.counts[WORK] += (j - h) // 4


@helper
def mark(walk: Walk, gene: int) -> None:
    """Queue a gene for another look."""
    if not walk.is_pending[gene]:
        walk.is_pending[gene] = True
        walk.pending[walk.counts[PENDING]] = gene
        walk.counts[PENDING] += 1


@helper
def exchange(walk: Walk, h: int, i: int, j: int) -> None:
    """Make the exchange, queue the genes whose links change, and log it if there is room."""
    for at in (h, i, j):
        mark(walk, walk.order[at])
    swap_stretches(walk, h, i, j)
    entry = walk.counts[LOGGED]
    if entry < len(walk.journal):
        walk.journal[entry, 0], walk.journal[entry, 1], walk.journal[entry, 2] = h, i, j
    walk.counts[LOGGED] += 1


@helper
def best_with_link(
    moves: Neighbourhood, walk: Walk, tail: int, head: int, gain: float
) -> tuple[float, int, int, int]:
    """The best feasible exchange that links place ``tail`` to place ``head``, which gains ``gain``.

    The link fixes two of the three cuts; the third moves away until precedence stops it.
    """
    graph, size = moves.graph, len(walk.order) - 2
    best, h, i, j = -np.inf, 0, 0, 0
    gain += link(moves, walk, head - 1, head)
    steps = 1
    if head > tail:
        cut = head
        while cut <= min(size, head + moves.ahead) and not touches(
            graph.pred_start, graph.pred, walk, cut, tail + 1, head - 1
        ):
            total = gain + link(moves, walk, cut, cut + 1)
            total -= link(moves, walk, cut, tail + 1) + link(moves, walk, head - 1, cut + 1)
            if total > best:
                best, h, i, j = total, tail, head - 1, cut
            cut += 1
        steps += cut - head
        cut = tail
        while cut >= max(1, tail - moves.ahead) and not touches(
            graph.succ_start, graph.succ, walk, cut, tail + 1, head - 1
        ):
            total = gain + link(moves, walk, cut - 1, cut)
            total -= link(moves, walk, cut - 1, tail + 1) + link(moves, walk, head - 1, cut)
            if total > best:
                best, h, i, j = total, cut - 1, tail, head - 1
            cut -= 1
        steps += tail - cut
    else:
        needed = head
        for cut in range(head, min(tail, head + moves.behind)):
            gene = walk.order[unsigned(cut)]
            for edge in range(graph.succ_start[gene], graph.succ_start[unsigned(gene + 1)]):
                at = signed(walk.place[graph.succ[unsigned(edge)]])
                if needed < at <= tail:
                    needed = at
            steps += 1
            if needed == tail:
                break
            if needed <= cut:
                total = gain + link(moves, walk, cut, cut + 1)
                total -= link(moves, walk, head - 1, cut + 1) + link(moves, walk, cut, tail + 1)
                if total > best:
                    best, h, i, j = total, head - 1, cut, tail
    walk.counts[WORK] += steps
    return best, h, i, j


@helper
def improve_at(moves: Neighbourhood, walk: Walk, gene: int) -> float:
    """Make an improving exchange that gives ``gene`` a cheaper follower, and return its gain."""
    size = len(walk.order) - 2
    tail, kind = signed(walk.place[gene]), moves.classes[gene]
    current = link(moves, walk, tail, tail + 1)
    for rank in range(moves.near.shape[1]):
        other = moves.near[kind, rank]
        first_gain = current - moves.table[kind, other]
        if first_gain <= 0:
            break
        for slot in range(moves.member_start[other], moves.member_start[other + 1]):
            follower = moves.members[unsigned(slot)]
            head = size + 1 if follower == size else signed(walk.place[follower])
            walk.counts[WORK] += 1
            if moves.spares_streaks and link(moves, walk, head - 1, head) == 0:
                continue
            gain, h, i, j = best_with_link(moves, walk, tail, head, first_gain)
            if gain > 0:
                exchange(walk, h, i, j)
                return gain
    return 0.0

"""Descent, and descent between random kicks that simulated annealing accepts or undoes."""

import math

import numpy as np

from ..arrays import Floats, Indices, signed
from ..jit import helper, kernel
from ..rng import below, uniform
from .exchange import (
    LOGGED,
    PENDING,
    WORK,
    Neighbourhood,
    Walk,
    best_with_link,
    exchange,
    improve_at,
    link,
    swap_stretches,
    touches,
)

# The annealer's figures, kept between calls. Costs are relative to the starting sequence.
COST, BEST_COST, WORSENING = range(3)
# A chase starts at the dearest of some links, and picks among the cheapest followers.
_MOST_LOOKS, _MOST_FOLLOWERS, _MOST_EXCHANGES = 50.0, 10.0, 4.0


@kernel
def descend(moves: Neighbourhood, walk: Walk, work_limit: int) -> float:
    """Improve from the queued genes until none is left or the work runs out; return the gain."""
    gain = 0.0
    while walk.counts[PENDING] > 0 and walk.counts[WORK] < work_limit:
        walk.counts[PENDING] -= 1
        walk.counts[WORK] += 4
        gene = walk.pending[walk.counts[PENDING]]
        walk.is_pending[gene] = False
        gain += improve_at(moves, walk, gene)
    return gain


@helper
def _kick(moves: Neighbourhood, walk: Walk, around: int, reach: int) -> float:
    """Make a random feasible exchange of short stretches near a place; return what it adds."""
    graph, size = moves.graph, len(walk.order) - 2
    for _ in range(8):
        i = around + below(walk.rng, 2 * reach + 1) - reach
        walk.counts[WORK] += 4
        if i < 1 or i >= size:
            continue
        lowest, highest = (
            max(0, i - 1 - below(walk.rng, reach)),
            min(size, i + 1 + below(walk.rng, reach)),
        )
        h = i
        while h > lowest and not touches(graph.succ_start, graph.succ, walk, h, i + 1, i + 1):
            h -= 1
        if h == i:
            continue
        j = i + 1
        while j < highest and not touches(graph.pred_start, graph.pred, walk, j + 1, h + 1, i):
            j += 1
        added = (
            link(moves, walk, h, i + 1) + link(moves, walk, j, h + 1) + link(moves, walk, i, j + 1)
        )
        added -= (
            link(moves, walk, h, h + 1) + link(moves, walk, i, i + 1) + link(moves, walk, j, j + 1)
        )
        exchange(walk, h, i, j)
        return added
    return 0.0


@helper
def _chase(moves: Neighbourhood, walk: Walk) -> float:
    """Push a dear link along, by a few exchanges that make cheap ones; return what they add."""
    size, added = len(walk.order) - 2, 0.0
    tail, looks = below(walk.rng, size + 1), int(_MOST_LOOKS ** uniform(walk.rng))
    for _ in range(looks):
        tail = _dearer(moves, walk, tail, below(walk.rng, size + 1))
    breadth = min(int(_MOST_FOLLOWERS ** (0.5 + uniform(walk.rng) / 2)), moves.near.shape[1])
    for _ in range(int(_MOST_EXCHANGES ** uniform(walk.rng))):
        kind = moves.classes[walk.order[tail]]
        other = moves.near[kind, below(walk.rng, breadth)]
        start, end = signed(moves.member_start[other]), signed(moves.member_start[other + 1])
        if start == end or moves.table[kind, other] == np.inf:
            continue
        follower = moves.members[start + below(walk.rng, end - start)]
        head = size + 1 if follower == size else signed(walk.place[follower])
        if head in (tail, tail + 1):
            continue
        first_gain = link(moves, walk, tail, tail + 1) - moves.table[kind, other]
        gain, h, i, j = best_with_link(moves, walk, tail, head, first_gain)
        if gain > -np.inf:
            exchange(walk, h, i, j)
            added -= gain
            tail = _dearer(moves, walk, _dearer(moves, walk, h, h + j - i), j)
        if added < 0:
            break
    walk.counts[WORK] += 20 + looks
    return added


@helper
def _dearer(moves: Neighbourhood, walk: Walk, first: int, second: int) -> int:
    """The place whose outgoing link costs more."""
    is_second = link(moves, walk, second, second + 1) > link(moves, walk, first, first + 1)
    return second if is_second else first


@kernel
def anneal(
    moves: Neighbourhood,
    walk: Walk,
    best: Indices,
    figures: Floats,
    heat: float,
    reach: int,
    focus: float,
    work_limit: int,
) -> None:
    """Kick, descend, and accept or undo, at ``heat`` times the usual worsening.

    ``focus`` is the share of kicks that are chases. ``best`` receives the cheapest sequence met.
    """
    size = len(walk.order) - 2
    while walk.counts[WORK] < work_limit:
        walk.counts[LOGGED] = 0
        around = 1 + below(walk.rng, size)
        added = 0.0
        if focus and uniform(walk.rng) < focus:
            added = _chase(moves, walk)
        else:
            for _ in range(2):
                added += _kick(moves, walk, around, reach)
        added -= descend(moves, walk, work_limit + 10_000_000)
        if added > 0:
            figures[WORSENING] += (added - figures[WORSENING]) * 0.01
        allowed = -heat * figures[WORSENING] * math.log(1 - uniform(walk.rng))
        if added <= allowed or walk.counts[LOGGED] > len(walk.journal):
            figures[COST] += added
            if figures[COST] < figures[BEST_COST] or (
                added < 0 and figures[COST] == figures[BEST_COST]
            ):
                figures[BEST_COST] = figures[COST]
                for at in range(len(best)):
                    best[at] = walk.order[at]
        else:
            for entry in range(walk.counts[LOGGED] - 1, -1, -1):
                h, i, j = walk.journal[entry, 0], walk.journal[entry, 1], walk.journal[entry, 2]
                swap_stretches(walk, signed(h), signed(h) + signed(j) - signed(i), signed(j))

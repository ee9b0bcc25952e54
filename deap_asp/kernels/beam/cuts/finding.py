"""Finding cuts: sets of links of which every sequence has one, but a fractional one has too little.

Where some genes all come BEFORE some others that come AFTER, the stretch from the last of the one
to the first of the other holds nothing that precedes the one or follows the other. However the
rest are split, that stretch has a link from one side's TAILS to the other's HEADS.

A cut is a row of these flags, by gene, with the depot last.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, Floats, Indices, signed
from ...jit import allocating_kernel, helper
from ...model.rule_lists import Lists

TAILS, HEADS, BEFORE, AFTER = 1, 2, 4, 8
_ENOUGH, _TRICKLE = 0.97, 0.002
_UNSEEN, _BARRED, _SOURCE = -1, -2, -3


class Network(NamedTuple):
    """Links with their shares of a fractional sequence. Arc ``2 * link + 1`` runs against one."""

    arcs: Lists  # By the gene that they leave.
    ends: Indices  # By arc.
    shares: Floats  # By link.
    later: Array  # Whether the column's gene follows the row's. The depot follows all.


@allocating_kernel
def find_cuts(network: Network, searches: Array, cuts: Array, work_limit: int) -> tuple[int, int]:
    """Send flow from each row's other genes to its last, and note a cut where too little arrives.

    Returns the cuts noted and the work.
    """
    size, count, work = len(network.later), 0, 0
    room, came_by = np.empty(len(network.ends)), np.empty(size, np.int64)
    queue, is_outside = np.empty(size, np.int64), np.empty(size, np.bool_)
    for search in searches:
        if work >= work_limit or count == len(cuts):
            break
        sources, sink, flow = search[:-1], search[-1], 0.0
        for link in range(len(network.shares)):
            room[2 * link], room[2 * link + 1] = network.shares[link], 0.0
        for gene in range(size):
            is_outside[gene] = network.later[sink, gene]
            for source in sources:
                is_outside[gene] |= network.later[gene, source]
        work += len(room) // 2 + 2 * size
        while flow < _ENOUGH:
            for gene in range(size):
                came_by[gene] = _BARRED if is_outside[gene] else _UNSEEN
            work += size // 4 + 4 * _reach(network, room, sources, sink, came_by, queue)
            if came_by[sink] == _UNSEEN:
                work += _note(network.later, came_by, sink, cuts[count], is_outside)
                count += 1
                break
            flow += _augment(network, room, sink, came_by)
    return count, work


@helper
def _reach(
    network: Network, room: Floats, sources: Array, sink: int, came_by: Array, queue: Array
) -> int:
    """Search breadth first along the arcs with room, up to the sink. Return the arcs looked at."""
    done = queued = looked_at = 0
    for source in sources:
        if came_by[source] == _UNSEEN:
            came_by[source], queue[queued] = _SOURCE, source
            queued += 1
    while done < queued and came_by[sink] == _UNSEEN:
        gene = queue[done]
        done += 1
        for slot in range(network.arcs.start[gene], network.arcs.start[gene + 1]):
            arc = network.arcs.items[slot]
            looked_at += 1
            if room[arc] > _TRICKLE and came_by[network.ends[arc]] == _UNSEEN:
                came_by[network.ends[arc]], queue[queued] = arc, network.ends[arc]
                queued += 1
    return looked_at


@helper
def _augment(network: Network, room: Floats, sink: int, came_by: Array) -> float:
    flow, arc = np.inf, came_by[sink]
    while arc != _SOURCE:
        flow, arc = min(flow, room[arc]), came_by[network.ends[arc ^ 1]]
    arc = came_by[sink]
    while arc != _SOURCE:
        room[arc] -= flow
        room[arc ^ 1] += flow
        arc = came_by[network.ends[arc ^ 1]]
    return flow


@helper
def _note(later: Array, came_by: Array, sink: int, cut: Array, follows_all: Array) -> int:
    """Make the strongest cut between the genes reached and the others. Return the work."""
    size, marked = len(cut), 0
    for gene in range(size):
        is_reached = came_by[gene] != _UNSEEN and came_by[gene] != _BARRED
        cut[gene], follows_all[gene] = TAILS if is_reached else HEADS, not is_reached
        if is_reached and later[gene, sink]:
            cut[gene] |= BEFORE
    for gene in range(size):
        if cut[gene] & BEFORE:
            marked += 1
            for other in range(size):
                follows_all[other] &= later[gene, other]
                if later[other, gene]:
                    cut[other] &= BEFORE | AFTER
    for gene in range(size):
        if follows_all[gene]:
            marked += 1
            cut[gene] |= AFTER
            for other in range(size):
                if later[gene, other]:
                    cut[other] &= BEFORE | AFTER
    return signed(marked * size)

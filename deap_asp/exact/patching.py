"""A sequence from the assignment relaxation, by Karp's patching.

Where there is little precedence, the relaxation is almost a sequence already, and no local search
gets as close in the time.
"""

import numpy as np

from ..kernels.arrays import Array
from ..kernels.operators.construction import restore_precedence
from ..preparation.search_tables import SearchTables


def patched_sequence(tables: SearchTables) -> list[int] | None:
    """Join the relaxation's cycles and repair the precedence. None if it was not solved."""
    _, reduced, follower = tables.relaxation
    if follower.min() < 0:
        return None
    follower = follower.copy()
    cycles, left = [], set(range(len(follower)))
    while left:
        cycles.append(_cycle(follower, left.pop()))
        left.difference_update(cycles[-1])

    joined, *others = sorted(cycles, key=len, reverse=True)
    for cycle in others:
        # Two genes, one from each side, trade followers.
        ours, theirs = np.array(joined)[:, None], np.array(cycle)
        added = reduced[ours, follower[theirs]] + reduced[theirs, follower[ours]]
        added -= np.nan_to_num(reduced[ours, follower[ours]], posinf=0)
        row, column = np.unravel_index(added.argmin(), added.shape)
        pair = [joined[row], cycle[column]]
        follower[pair] = follower[pair[::-1]]
        joined += cycle

    genes = np.array(_cycle(follower, len(follower) - 1)[1:], np.int32)
    restore_precedence(tables.graph.lists, genes)
    return genes.tolist()


def _cycle(follower: Array, start: int) -> list[int]:
    cycle = [start]
    while (gene := int(follower[cycle[-1]])) != start:
        cycle.append(gene)
    return cycle

"""Growing the beam for a product: one child a class, which takes all of it that gets ready."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Graph, Indices, unsigned
from ..jit import helper, kernel
from ..model.rule_lists import lowest_bit
from .layer import Layer, bit, claim, copy_bits, has_room, is_ready, jitter, stay
from .streaks import Streaks, after_taking, survey


class Classes(NamedTuple):
    """A product whose genes are numbered class by class, and scratch space for one state."""

    graph: Graph
    classes: Indices
    groups: Indices  # Ready genes of one group are taken together: a class, or each gene alone.
    units: Floats
    switch: Floats  # `units` where the class rules hold, else empty.
    credits: Floats  # What placing each gene takes off the guide.
    streaks: Streaks
    ready: Indices
    group_start: Indices
    kinds: Indices  # The class of each ready group.
    taken: Indices
    freed: Indices


@kernel
def expand_classes(
    space: Classes,
    keys: Array,
    parents: Layer,
    layer: Layer,
    start: int,
    placed: int,
    work_limit: int,
) -> int:
    """Add the children of the parents from ``start`` on that have ``placed`` genes.

    A parent with more is ahead of its layer, and stays as it is. Returns the first parent not
    finished when the work or the layer's room ran out.
    """
    tally = layer.tally[0]
    for index in range(start, parents.tally[0].filled):
        if tally.work >= work_limit or tally.filled == len(layer.states):
            return index
        parent = parents.states[index]
        if parent.placed > placed:
            stay(parents, index, layer, space.switch)
        elif parent.floor < tally.ceiling and not _branch(space, keys, parents, index, layer):
            return index
    return parents.tally[0].filled


@helper
def _branch(space: Classes, keys: Array, parents: Layer, index: int, layer: Layer) -> bool:
    """Add one parent's children. False if the layer filled up first."""
    parent, tally = parents.states[index], layer.tally[0]
    groups = _group_ready(space, parents.bits[index])
    remaining = survey(space.streaks, space.ready, space.group_start, groups)
    tally.work += 1200 + 36 * space.group_start[groups] + 150 * groups
    for group in range(groups):
        kind = space.kinds[group]
        if len(space.switch) and _passes_by(space, parent.last, kind, groups):
            continue
        taken, freed = _take(space, parents.bits[index], group)
        credit = parent.credit
        for slot in range(taken):
            credit += space.credits[space.taken[slot]]
        by_values, by_classes, outlook = after_taking(
            space.streaks, remaining, group, kind, space.freed[:freed]
        )
        cost = parent.cost + space.units[parent.last, kind]
        floor, guide = max(parent.floor, cost + max(by_values, by_classes)), cost + outlook - credit
        if not has_room(layer, floor, guide):
            continue
        if tally.filled == len(layer.states):
            return False
        copy_bits(parents, index, layer)
        key = parent.key ^ _place(space, keys, layer.bits[tally.filled], taken, freed)
        guide += jitter(key)
        if not has_room(layer, floor, guide):
            continue
        row = claim(layer, key, kind, cost, space.switch)
        if row >= 0:
            child = layer.states[row]
            child.cost, child.floor, child.guide = cost, floor, guide
            child.key, child.credit = key, credit
            child.last, child.placed = kind, parent.placed + taken
            child.parent, child.move = index, space.taken[0]
    return True


@helper
def _group_ready(space: Classes, bits: Array) -> int:
    """List the ready genes, group by group. Return how many groups there are."""
    words, size, groups, label = len(bits) // 2, 0, 0, -1
    for word in range(words):
        ready = bits[words + word]
        while ready:
            gene = unsigned(64 * word + lowest_bit(ready))
            ready &= ready - np.uint64(1)
            space.group_start[unsigned(groups)] = size
            space.kinds[unsigned(groups)] = space.classes[gene]
            groups += space.groups[gene] != label
            label = space.groups[gene]
            space.ready[unsigned(size)] = gene
            size += 1
    space.group_start[groups] = size
    return groups


@helper
def _passes_by(space: Classes, last: int, kind: int, groups: int) -> bool:
    """Whether another ready class lies on the way to ``kind``, and so can be had for nothing."""
    direct = space.units[last, kind]
    for group in range(groups):
        other = space.kinds[group]
        there, onward = space.units[last, other], space.units[other, kind]
        if (there + onward <= direct) & (there > 0) & (onward > 0):
            return True
    return False


@helper
def _take(space: Classes, bits: Array, group: int) -> tuple[int, int]:
    """List a group with whatever of it gets ready, and the others freed. Return both counts."""
    graph, taken, freed = space.graph, 0, 0
    for slot in range(space.group_start[group], space.group_start[group + 1]):
        space.taken[unsigned(taken)] = space.ready[unsigned(slot)]
        taken += 1
    label, done = space.groups[space.taken[0]], 0
    while done < taken:
        gene = space.taken[unsigned(done)]
        done += 1
        bits[unsigned(gene >> 6)] |= bit(gene)
        for edge in range(graph.succ_start[gene], graph.succ_start[unsigned(gene + 1)]):
            successor = graph.succ[unsigned(edge)]
            if not is_ready(graph, bits, successor):
                continue
            if space.groups[successor] == label:
                space.taken[unsigned(taken)] = successor
                taken += 1
            else:
                space.freed[unsigned(freed)] = successor
                freed += 1
    for slot in range(taken):  # The parent's bits were only borrowed.
        bits[unsigned(space.taken[slot] >> 6)] ^= bit(space.taken[slot])
    return taken, freed


@helper
def _place(space: Classes, keys: Array, bits: Array, taken: int, freed: int) -> np.uint64:
    """Enter what `_take` listed into the bit sets, and return the change of key."""
    words, key = len(bits) // 2, np.uint64(0)
    for slot in range(taken):
        gene = space.taken[slot]
        bits[gene >> 6] |= bit(gene)
        bits[words + (gene >> 6)] &= ~bit(gene)
        key ^= keys[gene]
    for slot in range(freed):
        gene = space.freed[slot]
        bits[words + (gene >> 6)] |= bit(gene)
    return key

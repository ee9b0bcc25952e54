"""Growing the beam for a problem with choices: a gene has an option for each class it may take.

A move places one gene in one class. It takes along every gene that can have that class and is
harmless to the others, so all the harmless genes of a class make one child. After the last target,
a state only has to show that the rest can be placed, which costs nothing.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Genes, Indices, signed, unsigned
from ..jit import helper, kernel
from ..model.rule_lists import BLOCKERS, WORD, bit_count, has, lowest_bit
from ..model.walking import (
    RouteArrays,
    has_targets_left,
    is_free,
    is_harmless,
    may_come,
    place,
    size_of,
    strands_another,
)
from ..rng import mix
from .layer import Layer, claim, copy_bits, has_room, jitter, stay
from .streaks import Streaks, remaining_from


class ChoiceArrays(NamedTuple):
    """A route, what its moves cost, and scratch space for one state."""

    route: RouteArrays
    genes: Indices  # By option, with the depot's last.
    classes: Indices  # Likewise.
    switch: Floats  # `units` where the class rules hold, else empty.
    takers: Array  # For each class, the bit set of genes that a move may take along.
    useful: Array  # The bit set of genes that may come before the last target.
    own: Floats  # What a gene pays beyond the space's offset.
    credits: Floats
    detour: float  # What the guide adds for each gene that has to make way for a target.
    streaks: Streaks
    moves: Indices
    is_listed: Array  # By class.
    taken: Genes
    stack: Indices
    seen: Array


@kernel
def expand_options(
    space: ChoiceArrays,
    keys: Array,
    parents: Layer,
    layer: Layer,
    start: int,
    placed: int,
    work_limit: int,
) -> int:
    """Like `expand_classes`. With travel, a state's ``last`` is an option rather than a class."""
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
def _branch(space: ChoiceArrays, keys: Array, parents: Layer, index: int, layer: Layer) -> bool:
    """Add one parent's children. False if the layer filled up first."""
    route, parent, tally = space.route, parents.states[index], layer.tally[0]
    size, has_travel = size_of(route), len(route.travel) > 0
    last = signed(space.classes[parent.last] if has_travel else parent.last)
    is_paid = has_targets_left(route, parents.bits[index])
    count, looked_at = _list_moves(space, parents.bits[index], signed(parent.placed), is_paid)
    tally.work += 100 + 25 * looked_at
    for move in range(count):
        option = signed(space.moves[move])
        gene, kind, cost = signed(space.genes[option]), signed(space.classes[option]), parent.cost
        if is_paid:
            cost += route.units[last, kind] + route.extras[option]
            cost += route.travel[space.genes[parent.last], gene] if has_travel else 0.0
            if len(space.switch) and _passes_by(space, last, kind, count):
                continue
        tally.work += 15
        if cost >= tally.ceiling:
            continue
        if tally.filled == len(layer.states):
            return False
        copy_bits(parents, index, layer)
        bits = layer.bits[tally.filled]
        taken = make_move(space, bits, signed(parent.placed), option, is_paid)
        tally.work += 100 + 60 * taken + 4 * looked_at
        if not taken:
            continue
        key, credit = parent.key, parent.credit
        for slot in range(taken):
            key ^= keys[space.taken[slot]]
            credit += space.credits[space.taken[slot]]
            cost += space.own[space.taken[slot]] if is_paid else 0.0
        if is_paid and has_travel and parent.placed + taken == size:
            cost += route.travel[gene, size]

        end, rest, outlook = option if has_travel else kind, 0.0, 0.0
        if has_targets_left(route, bits):
            by_values, by_classes, outlook = remaining_from(
                space.streaks, bits[len(bits) // 2 :], kind
            )
            rest = max(by_values, by_classes)
            outlook += space.detour * _in_the_way(space, bits) if space.detour else 0.0
        else:
            end = len(space.genes) - 1 if has_travel else len(route.units) - 1
        floor, guide = max(parent.floor, cost + rest), cost + outlook - credit
        if not len(space.switch):  # States with different ends are not compared, so spread them.
            key ^= mix(keys[size] + np.uint64(parent.last)) ^ mix(keys[size] + np.uint64(end))
        guide += jitter(key)
        if not has_room(layer, floor, guide):
            continue
        row = claim(layer, key, end, cost, space.switch)
        if row >= 0:
            child = layer.states[row]
            child.cost, child.floor, child.guide = cost, floor, guide
            child.key, child.credit = key, credit
            child.last, child.placed = end, parent.placed + taken
            child.parent, child.move = index, option
    return True


@helper
def _list_moves(space: ChoiceArrays, bits: Array, placed: int, is_paid: bool) -> tuple[int, int]:
    """List the options worth taking. Return how many, and how many were looked at."""
    route, words, count, looked_at = space.route, len(bits) // 2, 0, 0
    for kind in range(len(space.is_listed)):
        space.is_listed[kind] = False
    for word in range(words):
        ready = bits[words + word] & space.useful[word] if is_paid else bits[words + word]
        while ready:
            gene = 64 * word + lowest_bit(ready)
            ready &= ready - np.uint64(1)
            if not may_come(route, bits, placed, gene):
                continue
            is_easy = is_harmless(route, bits, placed, gene)
            for option in range(route.options.start[gene], route.options.start[gene + 1]):
                kind, looked_at = signed(space.classes[option]), looked_at + 1
                goes_along = is_easy and has(space.takers[kind], gene) and not route.extras[option]
                if goes_along and space.is_listed[kind]:
                    continue
                if not is_free(route, bits, signed(option)):
                    continue
                if is_easy and not is_paid:
                    space.moves[0] = option
                    return 1, looked_at
                space.is_listed[kind] |= goes_along
                space.moves[count] = option
                count += 1
                if not is_paid:
                    break
    return count, looked_at


@helper
def _passes_by(space: ChoiceArrays, last: int, kind: int, count: int) -> bool:
    """Whether a class with harmless genes lies on the way to ``kind``, and so comes for free."""
    units = space.route.units
    for move in range(count):
        other = space.classes[space.moves[unsigned(move)]]
        there, onward = units[last, other], units[other, kind]
        if (
            (there + onward <= units[last, kind])
            & (there > 0)
            & (onward > 0)
            & space.is_listed[other]
        ):
            return True
    return False


@kernel
def make_move(space: ChoiceArrays, bits: Array, placed: int, option: int, is_paid: bool) -> int:
    """Place the option's gene and those it takes along, listing them. 0 for a dead end."""
    route, words = space.route, len(bits) // 2
    gene, kind = signed(space.genes[option]), signed(space.classes[option])
    place(route, bits, gene)
    if strands_another(route, bits, gene, space.stack, space.seen):
        return 0
    space.taken[0], taken, before = gene, 1, 0
    while before < taken:
        before = taken
        for word in range(words):
            ready = bits[words + word] & space.takers[kind, word] if is_paid else bits[words + word]
            while ready:
                gene = 64 * word + lowest_bit(ready)
                ready &= ready - np.uint64(1)
                if _goes_along(route, bits, placed + taken, gene, kind if is_paid else -1):
                    place(route, bits, gene)
                    space.taken[taken] = gene
                    taken += 1
    return taken


@helper
def _goes_along(route: RouteArrays, bits: Array, placed: int, gene: int, kind: int) -> bool:
    """Whether a ready gene can come now, harmlessly and at its cheapest, in this class.

    For a class of -1, any option will do.
    """
    for option in range(route.options.start[gene], route.options.start[gene + 1]):
        suits = kind < 0 or (
            kind == signed(route.options.items[option]) and not route.extras[option]
        )
        if suits and is_free(route, bits, signed(option)):
            return may_come(route, bits, placed, gene) and is_harmless(route, bits, placed, gene)
    return False


@helper
def _in_the_way(space: ChoiceArrays, bits: Array) -> int:
    """How many genes must come off first, at the least, summed over the targets left."""
    route, rules, total = space.route, space.route.rules, 0
    for word in range(len(route.targets)):
        left = route.targets[word] & ~bits[word]
        while left:
            gene, fewest = 64 * word + lowest_bit(left), size_of(route)
            left &= left - np.uint64(1)
            for option in range(route.options.start[gene], route.options.start[gene + 1]):
                condition, count = route.conditions[option], 0
                for row in range(rules.mask_start[condition], rules.mask_start[condition + 1]):
                    count += bit_count(rules.masks[row, BLOCKERS] & ~bits[rules.masks[row, WORD]])
                fewest = min(fewest, count)
            total += fewest
    return total


@kernel
def batch(space: ChoiceArrays, bits: Array, genes: Genes, classes: Indices, order: Genes) -> bool:
    """Fill ``order`` by a move for each gene in turn, in its class, unless it was taken along."""
    route, placed = space.route, 0
    for index in range(len(genes)):
        gene, chosen = signed(genes[index]), -1
        if has(bits, gene):
            continue
        for option in range(route.options.start[gene], route.options.start[gene + 1]):
            if space.classes[option] == classes[gene] and is_free(route, bits, signed(option)):
                chosen = signed(option)
        if chosen < 0:
            return False
        taken = make_move(space, bits, placed, chosen, has_targets_left(route, bits))
        for slot in range(taken):
            order[placed + slot] = space.taken[slot]
        placed += taken
    return placed == len(genes)

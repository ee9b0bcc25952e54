"""Orders that keep the rules of a problem with choices."""

import numpy as np

from ..arrays import Array, Genes, Indices, signed
from ..jit import allocating_kernel, helper, kernel
from ..rng import below, uniform
from .picking import find_open
from .rule_lists import BLOCKERS, NEEDS, WORD, Lists, RuleLists, bit_count, has, lowest_bit, toggle
from .walking import (
    RouteArrays,
    has_targets_left,
    is_free,
    may_come,
    place,
    size_of,
    strands_another,
)


@kernel
def arrange(
    route: RouteArrays,
    rank: Array,
    is_greedy: bool,
    looks_ahead: bool,
    bits: Array,
    stack: Indices,
    seen: Array,
    order: Genes,
) -> int:
    """Place the lowest in rank of the genes that can come next, or of the cheapest of them.

    Returns how many it wrote into ``order`` before none could come.
    """
    words, last, kind = len(bits) // 2, size_of(route), len(route.units) - 1
    has_met_target = False
    for placed in range(len(order)):
        is_paid = has_targets_left(route, bits) if route.is_printed_order else has_met_target
        best, best_kind, least = -1, kind, np.inf
        for word in range(words):
            ready = bits[words + word]
            while ready:
                gene = 64 * word + lowest_bit(ready)
                ready &= ready - np.uint64(1)
                link = route.travel[last, gene] if is_paid and len(route.travel) else 0.0
                for option in range(route.options.start[gene], route.options.start[gene + 1]):
                    other = signed(route.options.items[option])
                    cost = link + route.units[kind, other] + route.extras[option]
                    cost = cost if is_greedy else 0.0
                    is_better = cost < least or (cost == least and rank[gene] < rank[best])
                    if not (is_better and link < np.inf and is_free(route, bits, signed(option))):
                        continue
                    if not _fits(route, bits, placed, gene, looks_ahead, stack, seen):
                        break
                    best, best_kind, least = gene, other, cost
        if best < 0:
            return placed
        place(route, bits, best)
        order[placed], last, kind = best, best, best_kind
        has_met_target |= has(route.targets, best)
    return len(order)


@helper
def _fits(
    route: RouteArrays,
    bits: Array,
    placed: int,
    gene: int,
    looks_ahead: bool,
    stack: Indices,
    seen: Array,
) -> bool:
    if not may_come(route, bits, placed, gene):
        return False
    toggle(bits, gene)
    strands = looks_ahead and strands_another(route, bits, gene, stack, seen)
    toggle(bits, gene)
    return not strands


@allocating_kernel
def securing_pairs(genes: Genes, rules: RuleLists, places: Indices, seed: int) -> Indices:
    """Pairs, in assembly order, that a feasible sequence keeps and that keep its rules for it.

    Each gene takes its condition from ``places``, or any that holds if that is empty. It gets one
    earlier member of each group, and one earlier contact.
    """
    size = len(genes)
    rng = np.empty(1, np.uint64)
    rng[0] = seed
    rank = np.empty(size, np.int64)
    for index in range(size):
        rank[genes[index]] = size - 1 - index if rules.backwards else index
    is_met = np.empty(rules.condition_start[size], np.bool_)
    find_open(genes, rules, np.zeros(size // 64 + 1, np.uint64), is_met)
    most = signed(rules.group_start[size]) + size
    for row in range(len(rules.masks)):
        most += bit_count(rules.masks[row, BLOCKERS] | rules.masks[row, NEEDS])
    pairs, count = np.empty((most, 2), np.uint32), 0
    for gene in range(size):
        for group in range(rules.group_start[gene], rules.group_start[gene + 1]):
            pairs[count, 0] = _an_earlier(rules.members, signed(group), rank, rank[gene], rng)
            pairs[count, 1] = gene
            count += 1
        # The first two touch, so either may be the first.
        if rules.needs_contact and rank[gene] > 1:
            pairs[count, 0] = _an_earlier(rules.touching, gene, rank, rank[gene], rng)
            pairs[count, 1] = gene
            count += 1
        condition, choices = signed(rules.condition_start[gene]), 0
        for other in range(rules.condition_start[gene], rules.condition_start[gene + 1]):
            choices += is_met[other]
            if is_met[other] and below(rng, choices) == 0:
                condition = signed(other)
        if len(places):
            condition = signed(rules.condition_start[gene] + places[gene])
        for row in range(rules.mask_start[condition], rules.mask_start[condition + 1]):
            needs, others = (
                rules.masks[row, NEEDS],
                rules.masks[row, NEEDS] | rules.masks[row, BLOCKERS],
            )
            while others:
                bit = lowest_bit(others)
                others &= others - np.uint64(1)
                column = signed(needs >> np.uint64(bit) & np.uint64(1))  # A need comes first.
                pairs[count, column] = gene
                pairs[count, 1 - column] = 64 * signed(rules.masks[row, WORD]) + bit
                count += 1
    return pairs[:count]


@helper
def _an_earlier(lists: Lists, index: int, rank: Array, limit: int, rng: Array) -> int:
    """Half the time the earliest of a list, which leaves most room; else any below ``limit``."""
    wants_earliest, chosen, least = uniform(rng) < 0.5, 0, np.inf
    for slot in range(lists.start[index], lists.start[index + 1]):
        gene = signed(lists.items[slot])
        merit = float(rank[gene]) if wants_earliest else uniform(rng)
        if rank[gene] < limit and merit < least:
            chosen, least = gene, merit
    return chosen

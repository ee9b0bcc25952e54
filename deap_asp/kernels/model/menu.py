"""The options of a problem with modes, and the cheapest choice of them for a given order."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Genes, Indices, signed, unsigned
from ..jit import allocating_kernel, helper
from ..rng import uniform
from .picking import Prices
from .rule_lists import Lists, RuleLists, is_open, is_supported, toggle
from .scoring import REFUSED, locate_feasible

CLOSED = -1


class Menu(NamedTuple):
    """Each gene's options, grouped into a *slot* for each class, and the cheapest first.

    Only the cheapest open option of a slot can matter, so the search is among slots.
    """

    slots: Lists  # Each gene's classes. A slot is a place among these items.
    options: Lists  # Each slot's rows of the mode table. An *entry* is a place among these items.
    conditions: Indices  # By entry.
    extras: Floats  # What an entry pays beyond the cheapest of its gene.
    links: Floats  # From class to class. The last is the depot.
    sides: Array  # Each class's side up; -1 for the depot.
    holding: Floats  # What it costs to hold so many pieces.


@helper
def cheapest_open(menu: Menu, rules: RuleLists, bits: Array, building: bool, slot: int) -> int:
    """The entry that a slot would use now, or `CLOSED`."""
    for entry in range(menu.options.start[unsigned(slot)], menu.options.start[unsigned(slot + 1)]):
        if is_open(rules, bits, building, signed(menu.conditions[unsigned(entry)])):
            return signed(entry)
    return CLOSED


@allocating_kernel
def pick_modes(
    genes: Genes,
    pairs: Indices,
    rules: RuleLists,
    menu: Menu,
    prices: Prices,
    held: Array,
    seed: int,
    picked: Indices,
) -> float:
    """The least cost of this order, or `REFUSED` unless it is feasible.

    ``held[k, side]`` pieces must be held before step k, and ``picked`` receives each gene's option.
    Of equally cheap choices, the one that changes least wins; a seed breaks the ties that remain.
    """
    size, (start, classes) = len(prices.own), menu.slots
    entries, previous = np.empty(len(classes), np.int64), np.empty(len(classes), np.int64)
    if not locate_feasible(genes, pairs, np.empty(size, np.int32)):
        return REFUSED
    if not _find_entries(genes, rules, menu, np.empty(size // 64 + 1, np.uint64), entries):
        return REFUSED
    end = size
    while not prices.is_target[genes[end - 1]]:
        end -= 1

    costs, changes = np.empty(len(classes)), np.empty(len(classes))
    rng = np.empty(1, np.uint64)
    rng[0] = seed
    fixed, low, high = 0.0, signed(0), signed(0)  # The slots of the step before this one.
    for index in range(end):
        gene = genes[index]
        fixed += prices.own[gene]
        if index and len(prices.travel):
            fixed += prices.travel[genes[index - 1], gene]
        for slot in range(start[gene], start[gene + 1]):
            costs[slot] = np.inf
            if entries[slot] == CLOSED:
                continue
            kind, side = classes[slot], unsigned(menu.sides[classes[slot]])
            in_turn = menu.holding[unsigned(held[index, side])]
            least, fewest = np.inf if index else in_turn, 0.0
            for before in range(low, high):
                other = classes[unsigned(before)]
                cost = costs[unsigned(before)] + menu.links[other, kind]
                cost += in_turn if menu.sides[other] != side else 0.0
                if cost <= least and cost < np.inf:
                    count = changes[unsigned(before)] + (other != kind)
                    if cost < least or count < fewest:
                        least, fewest, previous[slot] = cost, count, before
            own = menu.extras[entries[slot]] + menu.holding[unsigned(held[index + 1, side])]
            costs[slot], changes[slot] = least + own, fewest + (uniform(rng) / size if seed else 0)
        low, high = signed(start[gene]), signed(start[gene + 1])

    best = low
    for slot in range(low + 1, high):
        is_as_cheap = costs[slot] == costs[best] < np.inf
        if costs[slot] < costs[best] or (is_as_cheap and changes[slot] < changes[best]):
            best = slot
    total = fixed + costs[best]
    for index in range(end - 1, -1, -1):
        picked[genes[index]], best = menu.options.items[entries[best]], previous[best]
    for index in range(end, size):  # Nothing is paid here, so any open option will do.
        for slot in range(start[genes[index]], start[genes[index] + 1]):
            if entries[slot] != CLOSED:
                picked[genes[index]] = menu.options.items[entries[slot]]
    return total if total < np.inf else REFUSED


@helper
def _find_entries(genes: Genes, rules: RuleLists, menu: Menu, bits: Array, entries: Array) -> bool:
    """Assemble a permutation, noting the entry that each slot would use. False at a fault."""
    for word in range(len(bits)):
        bits[word] = 0
    for step in range(len(genes)):
        gene = signed(genes[len(genes) - 1 - step if rules.backwards else step])
        is_possible = False
        for slot in range(menu.slots.start[gene], menu.slots.start[gene + 1]):
            entries[slot] = cheapest_open(menu, rules, bits, True, signed(slot))
            is_possible |= entries[slot] != CLOSED
        if not (is_possible and is_supported(rules, bits, True, gene, step == 0)):
            return False
        toggle(bits, gene)
    return True

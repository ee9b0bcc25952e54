"""Checking a sequence with choices, and picking its cheapest values."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Genes, Indices, signed
from ..jit import allocating_kernel, helper
from ..rng import uniform
from .rule_lists import Lists, RuleLists, is_open, is_supported, toggle
from .scoring import REFUSED, add_exactly, locate_feasible


class Prices(NamedTuple):
    """What a sequence with choices pays. It pays nothing after its last target."""

    candidates: Lists  # The values of term t and gene g are list t × m + g.
    tables: Floats  # Each term's square table, flat, one after another.
    widths: Array
    direction_term: int  # The term whose candidates have a condition each, or -1.
    travel: Floats  # Empty if there is none.
    own: Floats
    is_target: Array


@allocating_kernel
def pick_values(
    genes: Genes, pairs: Indices, rules: RuleLists, prices: Prices, seed: int, picked: Indices
) -> float:
    """The least cost of this order, or `REFUSED` unless it is feasible.

    ``picked[t, g]`` becomes the place of gene g's value among its candidates for term t. Of equally
    cheap values, those that change least win; unless ``seed`` is 0, ties then break at random.
    """
    size = len(prices.own)
    is_met = np.empty(rules.condition_start[size], np.bool_)
    if not locate_feasible(genes, pairs, np.empty(size, np.int32)):
        return REFUSED
    if not find_open(genes, rules, np.zeros(size // 64 + 1, np.uint64), is_met):
        return REFUSED
    end = size
    while not prices.is_target[genes[end - 1]]:
        end -= 1

    total = error = 0.0
    for index in range(end):
        total, error = add_exactly(total, error, prices.own[genes[index]])
        if index and len(prices.travel):
            total, error = add_exactly(total, error, prices.travel[genes[index - 1], genes[index]])
    if not total < np.inf:
        return REFUSED

    rng = np.empty(1, np.uint64)
    rng[0] = seed
    scratch, offset = np.empty((3, len(prices.candidates.items))), 0
    start, values = prices.candidates
    for term in range(len(prices.widths)):
        width, lists = prices.widths[term], Lists(start[term * size :], values)
        table = prices.tables[offset : offset + width * width]
        offset += width * width
        conditions = is_met if term == prices.direction_term else is_met[:0]
        _shortest_path(genes, end, lists, table, width, conditions, rng, scratch, picked[term])
        last = values[lists.start[genes[0]] + picked[term, genes[0]]]
        for index in range(1, end):
            value = values[lists.start[genes[index]] + picked[term, genes[index]]]
            total, error = add_exactly(total, error, table[last * width + value])
            last = value
    return total + error


@helper
def find_open(genes: Genes, rules: RuleLists, bits: Array, is_met: Array) -> bool:
    """Assemble a permutation into empty ``bits``, noting the conditions met. False at a fault."""
    for step in range(len(genes)):
        gene = signed(genes[len(genes) - 1 - step if rules.backwards else step])
        is_possible = False
        for condition in range(rules.condition_start[gene], rules.condition_start[gene + 1]):
            is_met[condition] = is_open(rules, bits, True, condition)
            is_possible |= is_met[condition]
        if not (is_possible and is_supported(rules, bits, True, gene, step == 0)):
            return False
        toggle(bits, gene)
    return True


@helper
def _shortest_path(
    genes: Genes,
    end: int,
    lists: Lists,
    table: Floats,
    width: int,
    is_met: Array,
    rng: Array,
    scratch: Floats,
    picked: Indices,
) -> None:
    """One term's cheapest path through the candidates, found from the last step to the first."""
    costs, changes, following = scratch[0], scratch[1], scratch[2]
    start, values = lists
    low = high = signed(0)  # The slots of the step after this one.
    for index in range(len(genes) - 1, -1, -1):
        gene = genes[index]
        for slot in range(start[gene], start[gene + 1]):
            costs[slot] = changes[slot] = np.inf
            if len(is_met) and not is_met[slot - start[0]]:
                continue
            if index == len(genes) - 1:
                costs[slot] = changes[slot] = 0.0
            for after in range(low, high):
                cost, count = costs[after], changes[after]
                if index + 1 < end:
                    cost += table[values[slot] * width + values[after]]
                    count += values[slot] != values[after]
                if cost < costs[slot] or (cost == costs[slot] and count < changes[slot]):
                    costs[slot], changes[slot], following[slot] = cost, count, after
            if rng[0]:
                changes[slot] += uniform(rng) / len(genes)
        low, high = signed(start[gene]), signed(start[gene + 1])

    best = low
    for slot in range(low + 1, high):
        if costs[slot] < costs[best] or (
            costs[slot] == costs[best] and changes[slot] < changes[best]
        ):
            best = slot
    for index in range(len(genes)):
        picked[genes[index]] = best - start[genes[index]]
        if index + 1 < len(genes):
            best = signed(following[best])

"""Bounds for a product, from the separate streaks that each value must still make.

A *streak* is a stretch of neighbouring steps with the same value.

Each attribute value, and each class, is a *column*. A gene's entry in a column is twice the most
separate streaks of that value along any chain from the gene, less one if the gene has the value
itself: such a streak may continue the one in progress. The ready genes' top entry then says how
many streaks remain, and each costs at least the cheapest change into its value.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Genes, Graph, Indices, signed, unsigned
from ..jit import helper, kernel
from ..model.rule_lists import Lists, lowest_bit

BY_VALUES, BY_CLASSES, GUIDE = range(3)
Prices = tuple[float, float, float]


class Streaks(NamedTuple):
    """The table of streaks, and scratch space that describes one state's ready genes."""

    entries: Array  # By gene and column.
    columns: Indices  # Each class's columns.
    prices: Floats  # What a streak of a column adds to BY_VALUES, BY_CLASSES and GUIDE.
    top: Array
    second: Array  # The top entry outside the group that owns the top.
    owner: Array
    row: Array
    first_owned: Array  # With `next_owned`, a list for each group of the columns it alone sets.
    next_owned: Array


@kernel
def count_streaks(
    graph: Graph,
    order: Genes,
    options: Lists,
    columns: Indices,
    beyond: Array,
    entries: Array,
    votes: Array,
) -> None:
    """Fill the table of entries, from what is known to lie ``beyond`` each gene in any case.

    A gene that only may have a value leaves its entry as it is.
    """
    for index in range(len(order) - 1, -1, -1):
        gene = order[index]
        row, count = entries[gene], options.start[gene + 1] - options.start[gene]
        for column in range(len(row)):
            row[column] = beyond[gene, column]
        for edge in range(graph.succ_start[gene], graph.succ_start[gene + 1]):
            _raise_to(row, entries[graph.succ[edge]])
        for option in range(options.start[gene], options.start[gene + 1]):
            for term in range(columns.shape[1]):
                votes[columns[options.items[option], term]] += 1
        for column in range(len(row) if count else 0):
            if votes[column] >= count:
                row[column] |= 1
            elif votes[column] == 0:
                row[column] += row[column] & 1
            votes[column] = 0


@helper
def _raise_to(row: Array, other: Array) -> None:
    for column in range(len(row)):
        row[column] = max(row[column], other[column])


@helper
def _priced(streaks: Streaks, total: Prices, column: int, count: int) -> Prices:
    return (
        total[0] + count * streaks.prices[unsigned(column), BY_VALUES],
        total[1] + count * streaks.prices[unsigned(column), BY_CLASSES],
        total[2] + count * streaks.prices[unsigned(column), GUIDE],
    )


@helper
def survey(streaks: Streaks, ready: Indices, group_start: Indices, groups: int) -> Prices:
    """Find each column's top entries among the groups of ready genes, and price the streaks."""
    top, second, owner, row = streaks.top, streaks.second, streaks.owner, streaks.row
    for column in range(len(top)):
        top[column] = second[column] = row[column] = 0
    for group in range(groups):
        for slot in range(group_start[group] + 1, group_start[group + 1]):
            _raise_to(row, streaks.entries[ready[unsigned(slot)]])
        entries, label = streaks.entries[ready[group_start[group]]], np.int16(group)
        for column in range(len(top)):
            entry, leader = max(row[column], entries[column]), top[column]
            second[column] = max(second[column], min(entry, leader))
            owner[column] = label if entry > leader else owner[column]
            top[column], row[column] = max(entry, leader), 0
        streaks.first_owned[group] = -1

    total = 0.0, 0.0, 0.0
    for column in range(len(top)):
        if top[column] > 0:
            total = _priced(streaks, total, column, (top[column] + 1) >> 1)
        if top[column] > second[column]:
            streaks.next_owned[column] = streaks.first_owned[unsigned(owner[column])]
            streaks.first_owned[unsigned(owner[column])] = column
    return total


@helper
def after_taking(streaks: Streaks, total: Prices, group: int, kind: int, freed: Indices) -> Prices:
    """The surveyed total once a group of class ``kind`` is placed, and ``freed`` are ready."""
    column = signed(streaks.first_owned[group])
    while column >= 0:
        entry = streaks.second[unsigned(column)]
        for slot in range(len(freed)):
            entry = max(entry, streaks.entries[freed[slot], unsigned(column)])
        streaks.row[unsigned(column)] = entry
        change = ((entry + 1) >> 1) - ((streaks.top[unsigned(column)] + 1) >> 1)
        total = _priced(streaks, total, column, change)
        column = signed(streaks.next_owned[unsigned(column)])
    for term in range(streaks.columns.shape[1]):
        own = streaks.columns[kind, term]
        is_lowered = streaks.owner[own] == group and streaks.top[own] > streaks.second[own]
        in_progress = (streaks.row[own] if is_lowered else streaks.top[own]) & 1
        total = _priced(streaks, total, signed(own), -in_progress)
    return total


@helper
def find_tops(streaks: Streaks, ready: Array) -> None:
    """Find each column's top entry among a bit set of ready genes."""
    top = streaks.top
    for column in range(len(top)):
        top[column] = 0
    for word in range(len(ready)):
        genes = ready[word]
        while genes:
            _raise_to(top, streaks.entries[unsigned(64 * word + lowest_bit(genes))])
            genes &= genes - np.uint64(1)


@helper
def priced_tops(streaks: Streaks) -> Prices:
    """Price the streaks that the top entries count."""
    top, total = streaks.top, (0.0, 0.0, 0.0)
    for column in range(len(top)):
        if top[column] > 0:
            total = _priced(streaks, total, column, (top[column] + 1) >> 1)
    return total


@helper
def less_in_progress(streaks: Streaks, total: Prices, kind: int) -> Prices:
    """The total of `priced_tops` without the streaks that can go on from a step of this class."""
    for term in range(streaks.columns.shape[1]):
        own = signed(streaks.columns[kind, term])
        total = _priced(streaks, total, own, -(streaks.top[own] & 1))
    return total


@helper
def remaining_from(streaks: Streaks, ready: Array, kind: int) -> Prices:
    """Price the streaks ahead of a bit set of ready genes, after a step of class ``kind``."""
    find_tops(streaks, ready)
    for term in range(streaks.columns.shape[1]):
        streaks.top[streaks.columns[kind, term]] &= ~1  # The streak in progress may go on.
    return priced_tops(streaks)

"""Bounds for a product, from the separate runs that each value must still make.

Each attribute value, and each class, is a *column*. A gene's entry in a column is twice the most
separate runs of that value along any chain from the gene, less one if the gene has the value
itself: such a run may continue the one in progress. The ready genes' top entry then says how many
runs remain, and each costs at least the cheapest change into its value.
"""

from typing import NamedTuple

import numpy as np

from .arrays import Array, Floats, Genes, Graph, Indices, signed, unsigned
from .jit import helper, kernel

BY_VALUES, BY_CLASSES, GUIDE = range(3)
Prices = tuple[float, float, float]


class Runs(NamedTuple):
    """The table of runs, and scratch space that describes one state's ready genes."""

    entries: Array  # By gene and column.
    columns: Indices  # Each class's columns.
    prices: Floats  # What a run of a column adds to BY_VALUES, BY_CLASSES and GUIDE.
    top: Array
    second: Array  # The top entry outside the group that owns the top.
    owner: Array
    row: Array
    first_owned: Array  # With `next_owned`, a list for each group of the columns it alone sets.
    next_owned: Array


@kernel
def count_runs(
    graph: Graph, order: Genes, classes: Indices, columns: Indices, entries: Array
) -> None:
    """Fill the zeroed table of entries."""
    for index in range(len(order) - 1, -1, -1):
        gene = order[index]
        row = entries[gene]
        for edge in range(graph.succ_start[gene], graph.succ_start[gene + 1]):
            _raise_to(row, entries[graph.succ[edge]])
        for column in range(len(row)):
            own = False
            for term in range(columns.shape[1]):
                own |= columns[classes[gene], term] == column
            row[column] = row[column] | 1 if own else row[column] + (row[column] & 1)


@helper
def _raise_to(row: Array, other: Array) -> None:
    for column in range(len(row)):
        row[column] = max(row[column], other[column])


@helper
def _priced(runs: Runs, total: Prices, column: int, count: int) -> Prices:
    return (
        total[0] + count * runs.prices[unsigned(column), BY_VALUES],
        total[1] + count * runs.prices[unsigned(column), BY_CLASSES],
        total[2] + count * runs.prices[unsigned(column), GUIDE],
    )


@helper
def survey(runs: Runs, ready: Indices, group_start: Indices, groups: int) -> Prices:
    """Find each column's top entries among the groups of ready genes, and price the runs."""
    top, second, owner, row = runs.top, runs.second, runs.owner, runs.row
    for column in range(len(top)):
        top[column] = second[column] = row[column] = 0
    for group in range(groups):
        for slot in range(group_start[group] + 1, group_start[group + 1]):
            _raise_to(row, runs.entries[ready[unsigned(slot)]])
        entries, label = runs.entries[ready[group_start[group]]], np.int16(group)
        for column in range(len(top)):
            entry, leader = max(row[column], entries[column]), top[column]
            second[column] = max(second[column], min(entry, leader))
            owner[column] = label if entry > leader else owner[column]
            top[column], row[column] = max(entry, leader), 0
        runs.first_owned[group] = -1

    total = 0.0, 0.0, 0.0
    for column in range(len(top)):
        if top[column] > 0:
            total = _priced(runs, total, column, (top[column] + 1) >> 1)
        if top[column] > second[column]:
            runs.next_owned[column] = runs.first_owned[unsigned(owner[column])]
            runs.first_owned[unsigned(owner[column])] = column
    return total


@helper
def after_taking(runs: Runs, total: Prices, group: int, kind: int, freed: Indices) -> Prices:
    """The surveyed total once a group of class ``kind`` is placed, and ``freed`` are ready."""
    column = signed(runs.first_owned[group])
    while column >= 0:
        entry = runs.second[unsigned(column)]
        for slot in range(len(freed)):
            entry = max(entry, runs.entries[freed[slot], unsigned(column)])
        runs.row[unsigned(column)] = entry
        change = ((entry + 1) >> 1) - ((runs.top[unsigned(column)] + 1) >> 1)
        total = _priced(runs, total, column, change)
        column = signed(runs.next_owned[unsigned(column)])
    for term in range(runs.columns.shape[1]):
        own = runs.columns[kind, term]
        is_lowered = runs.owner[own] == group and runs.top[own] > runs.second[own]
        in_progress = (runs.row[own] if is_lowered else runs.top[own]) & 1
        total = _priced(runs, total, signed(own), -in_progress)
    return total

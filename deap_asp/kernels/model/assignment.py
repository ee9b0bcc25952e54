"""The assignment problem, by shortest augmenting paths."""

import numpy as np

from ..arrays import Array, Floats
from ..jit import allocating_kernel


@allocating_kernel
def assign(reduced: Floats, column_of: Array, budget: int) -> float:
    """Match rows to columns, and subtract the optimal potentials from ``reduced`` in place.

    ``reduced`` is non-negative, with infinity where a match is forbidden; ``column_of`` holds -1
    for each unmatched row, and otherwise a column that costs it nothing. Returns the sum of the
    potentials: a lower bound, which is the optimum unless ``budget`` steps ran out first.
    """
    size = len(reduced)
    row_potential, column_potential = np.zeros(size), np.zeros(size)
    row_of = np.empty(size, np.int64)
    came_from, columns = np.empty(size, np.int64), np.empty(size, np.int64)
    distance = np.empty(size)
    for column in range(size):
        row_of[column] = -1
    for row in range(size):
        if column_of[row] >= 0:
            row_of[column_of[row]] = row

    total = 0.0
    for free_row in range(size):
        if column_of[free_row] >= 0 or budget <= 0:
            continue
        for column in range(size):
            columns[column], distance[column] = column, np.inf
        row, reached, unsettled, column = free_row, 0.0, size, 0
        while row >= 0:
            nearest, least, offset = 0, np.inf, reached - row_potential[row]
            for slot in range(unsettled):
                column = columns[slot]
                through_row = offset + reduced[row, column] - column_potential[column]
                if through_row < distance[column]:
                    distance[column], came_from[column] = through_row, row
                if distance[column] < least or (distance[column] == least and row_of[column] < 0):
                    nearest, least = slot, distance[column]
            if least == np.inf:
                return np.inf
            budget -= unsettled
            unsettled -= 1
            column = columns[nearest]
            columns[nearest], columns[unsettled] = columns[unsettled], column
            row, reached = row_of[column], least

        total += reached
        row_potential[free_row] += reached
        for slot in range(unsettled + 1, size):
            settled = columns[slot]
            row_potential[row_of[settled]] += reached - distance[settled]
            column_potential[settled] -= reached - distance[settled]
        while column >= 0:
            row = row_of[column] = came_from[column]
            column_of[row], column = column, column_of[row]

    for row in range(size):
        for column in range(size):
            reduced[row, column] -= row_potential[row] + column_potential[column]
    return total

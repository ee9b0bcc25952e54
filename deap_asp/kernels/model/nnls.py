"""Non-negative least squares for a few rows and many columns, by Lawson and Hanson's method."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, signed, unsigned
from ..jit import helper, kernel

ROWS = 7
_TARGET, _RESIDUAL, _WEIGHTS, _TRIAL = range(4)
# A column that gains less than this, or adds less to the span of those chosen, is not worth having.
_NEGLIGIBLE = 1e-11
_MOST_ROUNDS = 200


class System(NamedTuple):
    """A problem, and the room to solve it in. Each column of the matrix is a row of ``columns``."""

    columns: Floats
    vectors: Floats  # The target first. The rest is scratch, as are the fields below.
    factors: Floats  # Q and R, of the chosen columns.
    chosen: Array


def system_for(columns: int) -> System:
    """Room for up to so many columns."""
    vectors, factors = np.zeros((4, ROWS)), np.zeros((2, ROWS, ROWS))
    return System(np.empty((columns, ROWS)), vectors, factors, np.zeros(ROWS, np.int64))


@kernel
def least_residual(system: System, count: int, enough: float) -> float:
    """How near a non-negative sum of the first ``count`` columns comes to the target.

    The search ends early at any distance up to ``enough``.
    """
    size = signed(0)
    distance = _update_residual(system, size)
    for _ in range(_MOST_ROUNDS):
        if distance <= enough or size == ROWS:
            break
        column = _steepest_column(system, count)
        if column < 0:
            break
        system.chosen[size], system.vectors[_WEIGHTS, size] = column, 0.0
        size = _fit_chosen(system, size + 1)
        before, distance = distance, _update_residual(system, size)
        if distance >= before:
            break
    return distance


def spanning_rows(rows: Floats, within: float, most: int) -> Array:
    """The numbers of at most so many rows whose non-negative sums come ``within`` reach of all."""
    kept, distances = np.empty(most, np.int64), np.full(len(rows), np.inf)
    count = _choose_spanning(system_for(most), np.ascontiguousarray(rows), within, kept, distances)
    return kept[:count]


@kernel
def _choose_spanning(
    system: System, rows: Floats, within: float, kept: Array, distances: Floats
) -> int:
    """Keep the farthest row, time and again. Distances only shrink, so few need working out."""
    for count in range(len(kept)):
        best, farthest = -1, within
        for index in range(len(rows)):
            if distances[index] > farthest:
                for row in range(ROWS):
                    system.vectors[_TARGET, row] = rows[index, row]
                distances[index] = least_residual(system, count, farthest)
                if distances[index] > farthest:
                    best, farthest = index, distances[index]
        if best < 0:
            return count
        kept[count], distances[best] = best, 0.0
        for row in range(ROWS):
            system.columns[count, row] = rows[best, row]
    return len(kept)


@helper
def _update_residual(system: System, size: int) -> float:
    vectors, squared = system.vectors, 0.0
    for row in range(ROWS):
        left = vectors[_TARGET, row]
        for slot in range(size):
            left -= vectors[_WEIGHTS, slot] * system.columns[unsigned(system.chosen[slot]), row]
        vectors[_RESIDUAL, row] = left
        squared += left * left
    return np.sqrt(squared)


@helper
def _steepest_column(system: System, count: int) -> int:
    best, steepest, columns = -1, _NEGLIGIBLE, system.columns
    for column in range(count):
        slope = 0.0
        for row in range(ROWS):
            slope += columns[unsigned(column), row] * system.vectors[_RESIDUAL, row]
        if slope > steepest:
            best, steepest = column, slope
    return best


@helper
def _fit_chosen(system: System, size: int) -> int:
    """Move the weights to the best fit, and drop those that reach 0. Returns how many are left."""
    vectors, factored = system.vectors, size - 1
    while size:
        if not _solve_unbounded(system, factored, size):
            return size - 1
        share, first, factored = 1.0, -1, size
        for slot in range(size):
            weight, trial = vectors[_WEIGHTS, slot], vectors[_TRIAL, slot]
            if trial < 0 and weight / (weight - trial) <= share:
                share, first = weight / (weight - trial), slot
        kept = 0
        for slot in range(size):
            weight = vectors[_WEIGHTS, slot]
            weight += share * (vectors[_TRIAL, slot] - weight)
            if slot != first and weight > 0:
                system.chosen[kept], vectors[_WEIGHTS, kept] = system.chosen[slot], weight
                kept += 1
            else:
                factored = min(factored, slot)
        size = kept
        if first < 0:
            break
    return size


@helper
def _solve_unbounded(system: System, factored: int, size: int) -> bool:
    """Plain least squares on the chosen columns, by Gram–Schmidt. False if they are dependent.

    The factors of the first so many are still valid.
    """
    factors, vectors = system.factors, system.vectors
    for slot in range(size):
        if slot >= factored and not _add_to_factors(system, slot):
            return False
        along = 0.0
        for row in range(ROWS):
            along += factors[0, slot, row] * vectors[_TARGET, row]
        vectors[_TRIAL, slot] = along
    for slot in range(size - 1, -1, -1):
        for later in range(slot + 1, size):
            vectors[_TRIAL, slot] -= factors[1, slot, later] * vectors[_TRIAL, later]
        vectors[_TRIAL, slot] /= factors[1, slot, slot]
    return True


@helper
def _add_to_factors(system: System, slot: int) -> bool:
    factors = system.factors
    for row in range(ROWS):
        factors[0, slot, row] = system.columns[unsigned(system.chosen[slot]), row]
    for earlier in range(slot):
        along = 0.0
        for row in range(ROWS):
            along += factors[0, earlier, row] * factors[0, slot, row]
        for row in range(ROWS):
            factors[0, slot, row] -= along * factors[0, earlier, row]
        factors[1, earlier, slot] = along
    squared = 0.0
    for row in range(ROWS):
        squared += factors[0, slot, row] ** 2
    length = factors[1, slot, slot] = np.sqrt(squared)
    for row in range(ROWS):
        factors[0, slot, row] /= length
    return length > _NEGLIGIBLE

"""Costs as whole numbers, so that sums are exact and proofs do not hang on rounding."""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from ..kernels.arrays import Floats

# A float holds whole numbers exactly up to 2**53; bounds need a little room above any total.
EXACT_TOTAL = 2.0**51


def common_denominator(values: Iterable[float], largest_total: float) -> int | None:
    """The factor that makes every value whole, or None if totals would then be inexact.

    A value is taken for the short fraction or decimal that rounds to it: 0.1 for 1/10.
    """
    denominator = 1
    for value in values:
        fraction = Fraction(value).limit_denominator(10_000)
        if float(fraction) != value:
            fraction = Fraction(repr(value))
        denominator = math.lcm(denominator, fraction.denominator)
        if denominator > EXACT_TOTAL or denominator * largest_total > EXACT_TOTAL:
            return None
    return denominator if largest_total <= EXACT_TOTAL else None


def fractional_values(costs: Floats) -> Iterable[float]:
    """The distinct costs that are not whole."""
    return map(float, np.unique(costs[costs != np.floor(costs)]))


def finest_scale(largest_total: float) -> float:
    """The largest power of two by which costs, rounded down, still sum exactly."""
    return 2.0 ** min(1000, math.floor(math.log2(EXACT_TOTAL) - math.log2(largest_total)))

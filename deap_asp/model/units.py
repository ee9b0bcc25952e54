"""Costs as whole numbers, so that sums are exact and proofs do not hang on rounding."""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from ..kernels.arrays import Floats

# A float holds whole numbers exactly up to 2**53; bounds need a little room above any total.
EXACT_TOTAL = 2.0**51

#: Costs, and a weight by which they are multiplied.
Weighted = tuple[Floats, float]


def common_denominator(tables: Iterable[Weighted], largest_total: float) -> int | None:
    """The factor that makes every cost whole, or None if totals would then be inexact.

    A value is taken for the short fraction or decimal that rounds to it: 0.1 for 1/10.
    """
    common, most = 1, EXACT_TOTAL / max(1, largest_total)
    for costs, weight in tables:
        denominator, left = 1, costs[costs != np.floor(costs)]
        while left.size and denominator <= most:
            denominator = math.lcm(denominator, _fraction(float(left[0])).denominator)
            if denominator <= most:
                left = left[1:][np.rint(left[1:] * denominator) / denominator != left[1:]]
        common = math.lcm(common, denominator * _fraction(weight).denominator)
    return common if common <= most else None


def _fraction(value: float) -> Fraction:
    fraction = Fraction(value).limit_denominator(10_000)
    return fraction if float(fraction) == value else Fraction(repr(value))


def finest_scale(largest_total: float) -> float:
    """The largest power of two by which costs, rounded down, still sum exactly."""
    return 2.0 ** min(1000, math.floor(math.log2(EXACT_TOTAL) - math.log2(largest_total or 1)))

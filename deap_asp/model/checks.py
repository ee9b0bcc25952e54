"""Checks on arguments, with messages that name them."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..kernels.arrays import Floats
from .errors import InputError
from .limits import MAX_COST, MAX_MATRIX_ROWS, require_within


def is_blank(value: object) -> bool:
    """Whether a value is missing: None, NaN, or nothing but spaces."""
    is_nan = isinstance(value, float) and value != value
    return value is None or is_nan or not str(value).strip()


def require_number(name: str, value: Any, least: float = 0, most: float = math.inf) -> float:
    """Return ``value`` as a float if it is finite and within the limits."""
    if (
        isinstance(value, (int, float, Real))
        and math.isfinite(value)
        and least <= float(value) <= most
    ):
        return float(value)
    span = f"of at least {least:g}" if most == math.inf else f"from {least:g} to {most:g}"
    raise InputError(f"{name} must be a finite number {span}, not {value!r}")


def require_count(name: str, value: Any, least: int = 0) -> int:
    """Return ``value`` as an int if it is whole and at least ``least``."""
    if isinstance(value, Integral) and int(value) >= least:
        return int(value)
    raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")


def require_kind(name: str, value: Any, kind: Any, wanted: str) -> None:
    """Refuse a value that is no instance of ``kind``, which ``wanted`` puts in words."""
    if not isinstance(value, kind):
        raise InputError(f"{name} must be {wanted}, not {type(value).__name__}")


def checked_pair(pair: Any, what: str = "precedence") -> tuple[Any, Any]:
    """Return the two items of a pair."""
    if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
        shape = "(before, after) pairs" if what == "precedence" else "a matrix or pairs of ids"
        raise InputError(f"{what} must be {shape}, not {pair!r}")
    first, second = pair
    return first, second


def checked_square(
    name: str, matrix: Any, size: int | None = None, least: float = 0, most: float = MAX_COST
) -> Floats:
    """Return a new square array, 0 on its diagonal, of numbers within the limits or infinity."""
    try:
        square = np.array(matrix, np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"the {name} matrix is not a table of numbers: {error}") from None
    if square.ndim != 2 or not square.size or square.shape != (size or len(square),) * 2:
        wanted = f"{size} by {size}, like the connectors" if size else "square"
        raise InputError(f"the {name} matrix must be {wanted}, but its shape is {square.shape}")
    require_within(len(square), MAX_MATRIX_ROWS, "matrix rows")
    np.fill_diagonal(square, 0)
    is_valid = (square >= least) & ((square <= most) | (square == np.inf))
    for row, column in np.argwhere(~is_valid)[:1]:
        span = f" from {least:g} to {most:g}, or inf" * (most < np.inf)
        place, value = f"matrix[{row}][{column}]", square[row, column]
        raise InputError(f"{name} {place} must be a number{span}, not {value}")
    return square

"""Checks on arguments, with messages that name them."""

import math
from numbers import Integral, Real
from typing import Any

from .errors import InputError


def require_number(name: str, value: Any, least: float = 0, most: float = math.inf) -> float:
    """Return ``value`` as a float if it is finite and within the limits."""
    if isinstance(value, Real) and math.isfinite(value) and least <= float(value) <= most:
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


def checked_pair(pair: Any) -> tuple[Any, Any]:
    """Return the two items of a precedence pair."""
    if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
        raise InputError(f"precedence must be (before, after) pairs, not {pair!r}")
    before, after = pair
    return before, after

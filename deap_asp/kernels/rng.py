"""Where random numbers come from: `chance` in Python, and SplitMix64 inside kernels.

A kernel's one word of state is drawn from `chance`, which so governs all.
"""

import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import Context, ContextVar
from types import FunctionType
from typing import Any

import numpy as np

from .arrays import Array, signed
from .jit import helper

_SOURCE: ContextVar[Any] = ContextVar("source", default=random)


def chance() -> random.Random:
    """What the package draws from: a search's or a task's own generator, and otherwise `random`."""
    return _SOURCE.get()


def with_own_source(seed: int | None = None) -> Context:
    """A context in which `chance` is seeded now, and undisturbed by whatever else draws."""
    context = Context()
    context.run(_SOURCE.set, random.Random(draw_seed() if seed is None else seed))
    return context


def draw_seed() -> int:
    """A seed for one kernel call."""
    return chance().getrandbits(63)


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Give `chance` a generator of its own for a while, in this thread only."""
    token = _SOURCE.set(random.Random(seed))
    try:
        yield
    finally:
        _SOURCE.reset(token)


class _ChanceAsModule:
    def __getattr__(self, name: str) -> Any:
        return getattr(_SOURCE.get(), name)


def drawing_from_chance(function: Any) -> Callable[..., Any]:
    """A copy of one of DEAP's functions, which all name `random`, that draws from `chance`.

    The functions beside it in its module are copied too, for it may call them.
    """
    names = function.__globals__ | {"random": _ChanceAsModule()}
    for name, value in names.items():
        if isinstance(value, FunctionType) and value.__globals__ is function.__globals__:
            names[name] = FunctionType(value.__code__, names, name, value.__defaults__)
    return names[function.__name__]


@helper
def mix(word: np.uint64) -> np.uint64:
    """Scramble a 64-bit word."""
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@helper
def uniform(state: Array) -> float:
    """A number from 0 up to, but not including, 1."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    return float(signed(mix(state[0]) >> np.uint64(11))) * 2.0**-53


@helper
def below(state: Array, limit: int) -> int:
    """A whole number from 0 to ``limit - 1``."""
    return int(uniform(state) * limit)

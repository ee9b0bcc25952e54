"""SplitMix64 inside kernels. Its one word of state comes from `random`, which so governs all."""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import Context, ContextVar
from typing import Any

import numpy as np

from .arrays import Array, signed
from .jit import helper

_SOURCE: ContextVar[Any] = ContextVar("source", default=random)


def chance() -> random.Random:
    """What code that may run in a thread draws from: `random`, or a source of its own."""
    return _SOURCE.get()


def with_own_source() -> Context:
    """A context in which `chance` is seeded now, and undisturbed by whatever else draws."""
    context = Context()
    context.run(_SOURCE.set, random.Random(draw_seed()))
    return context


def draw_seed() -> int:
    """A seed for one kernel call."""
    return chance().getrandbits(63)


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed `random` for a while, and leave it as it was found."""
    state = random.getstate()
    random.seed(seed)
    try:
        yield
    finally:
        random.setstate(state)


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

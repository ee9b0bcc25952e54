"""Seeds, without disturbing the caller's random state."""

import random
from collections.abc import Iterator
from contextlib import contextmanager

from ..model.checks import require_count


def chosen_seed(seed: int | None) -> int:
    """The seed given, or else one drawn from `random`."""
    return random.getrandbits(31) if seed is None else require_count("seed", seed)


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed `random` for a while, and leave it as it was found."""
    state = random.getstate()
    random.seed(seed)
    try:
        yield
    finally:
        random.setstate(state)

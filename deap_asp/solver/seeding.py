"""Seeds, without disturbing the caller's random state."""

import random

from ..model.checks import require_count


def chosen_seed(seed: int | None) -> int:
    """The seed given, or else one drawn from `random`."""
    return random.getrandbits(31) if seed is None else require_count("seed", seed)

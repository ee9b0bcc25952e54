"""The immune algorithm's two selections. Like DEAP's, they return references, not copies."""

from array import array
from collections.abc import Sequence
from operator import attrgetter
from typing import Any, TypeVar

import numpy as np
from deap import base

from ..kernels.arrays import Array
from ..model import InputError
from ..model.checks import require_count, require_number
from ..pickling import public

T = TypeVar("T")


def ranked(individuals: Sequence[T]) -> list[T]:
    """Best first; among equals, in the order given."""
    fitness = type(individuals[0].fitness) if individuals else None  # type: ignore[attr-defined]
    # DEAP's own comparison is that of `wvalues`, and far quicker without its method call.
    plain = fitness and fitness.__lt__ is base.Fitness.__lt__
    key = attrgetter("fitness.wvalues" if plain else "fitness")
    return sorted(individuals, key=key, reverse=True)


@public
def selClonal(individuals: Sequence[T], k: int) -> list[T]:
    """Clonal selection (section 4.6): of the best ``k``, rank r appears ``k - r + 1`` times.

    So ``k = 3`` gives the best three times, the second twice and the third once.
    """
    best = ranked(individuals)[: require_count("k", k)]
    return [individual for rank, individual in enumerate(best) for _ in range(k - rank)]


@public
def selAffinity(individuals: Sequence[T], k: int, threshold: float) -> list[T]:
    """Affinity selection (section 4.5): the best, and up to ``k - 1`` more that are unlike it.

    An individual's affinity is the share of positions at which it equals the best. Those
    strictly above ``threshold`` are dropped, so fewer than ``k`` may remain. They come best
    first; on equal fitness, in the order given.
    """
    require_number("threshold", threshold, most=1)
    if not require_count("k", k) or not individuals:
        return []
    order = ranked(individuals)
    genes = _stacked(order)
    unlike = (genes == genes[0]).sum(axis=1) / genes.shape[1] <= threshold
    unlike[0] = True
    return [order[index] for index in np.flatnonzero(unlike)[:k].tolist()]


def _stacked(individuals: list[Any]) -> Array:
    if len(set(map(len, individuals))) > 1:
        raise InputError("affinity needs individuals of one length")
    if all(isinstance(each, array) and each.typecode == "i" for each in individuals):
        return np.frombuffer(b"".join(individuals), np.int32).reshape(len(individuals), -1)
    return np.array(individuals)

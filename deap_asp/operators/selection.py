"""The immune algorithm's two selections. Like DEAP's, they return references, not copies."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from operator import attrgetter, eq
from typing import Any, TypeVar

import numpy as np
from deap import base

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
def selAffinity(
    individuals: Sequence[T],
    k: int,
    threshold: float,
    affinity: Callable[[T, T], float] | None = None,
) -> list[T]:
    """Affinity selection (section 4.5): the best, and up to ``k - 1`` more that are unlike it.

    An individual's affinity is the share of positions at which it equals the best, or else
    ``affinity(individual, best)``, from 0 (unlike) to 1 (the same). Sets and GP trees need such a
    function. Those strictly above ``threshold`` are dropped, so fewer than ``k`` may remain. They
    come best first; on equal fitness, in the order given.
    """
    require_number("threshold", threshold, most=1)
    if affinity is not None and not callable(affinity):
        raise InputError(f"affinity must be a function of two individuals, not {affinity!r}")
    if not require_count("k", k) or not individuals:
        return []
    best, *others = order = ranked(individuals)
    if affinity is None:
        affinities = _shares_of_positions(order)[1:]
    else:
        affinities = [_checked(affinity(each, best)) for each in others]
    unlike = [each for each, share in zip(others, affinities, strict=True) if share <= threshold]
    return [best, *unlike[: k - 1]]


def _checked(affinity: Any) -> float:
    share = float(affinity) if isinstance(affinity, bool | np.bool_) else affinity
    return require_number("an affinity", share, most=1)


def _shares_of_positions(individuals: list[Any]) -> list[float]:
    """How much of each equals the first."""
    first = individuals[0]
    is_indexed = hasattr(first, "__getitem__") and hasattr(first, "__len__")
    if not is_indexed or isinstance(first, Mapping) or len(set(map(len, individuals))) > 1:
        raise InputError(
            "affinity compares positions, which needs sequences of one length. For others, give "
            "eaImmune or selAffinity affinity=f, where f(individual, best) is from 0 (unlike) to "
            "1 (the same)"
        )
    if not len(first):
        return [1.0] * len(individuals)
    if all(isinstance(each, array) and each.typecode == "i" for each in individuals):
        genes = np.frombuffer(b"".join(individuals), np.int32).reshape(len(individuals), -1)
        return (genes == genes[0]).mean(axis=1).tolist()
    equal: Any = np.array_equal if any(isinstance(gene, np.ndarray) for gene in first) else eq
    return [sum(map(equal, each, first)) / len(first) for each in individuals]

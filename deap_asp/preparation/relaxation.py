"""A lower bound for costs between genes, and the reduced costs that go with it."""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array, Floats
from ..kernels.model.assignment import assign
from ..model.graph import PrecedenceGraph
from ..model.implied import possible_links

# About a tenth of a second, and enough for a random matrix of some 1,500 rows.
_ASSIGNMENT_STEPS = 60_000_000


class Relaxation(NamedTuple):
    """The assignment relaxation: each gene, and the depot, picks a different one to follow it.

    A sequence costs ``bound`` plus its links in ``reduced``. Those are never negative, and are
    infinite where no feasible sequence has the link. ``follower`` is -1 where the work ran out.
    """

    bound: float
    reduced: Floats
    follower: Array


def assignment_relaxation(graph: PrecedenceGraph, units: Floats) -> Relaxation:
    """The relaxation of costs between genes, the depot last. Its bound may be infinite."""
    return relaxation_of(np.where(possible_links(graph), units, np.inf))


def relaxation_of(reduced: Floats) -> Relaxation:
    """The same, for costs that are infinite where a link is impossible. They change in place."""
    bound, follower = 0.0, np.full(len(reduced), -1)
    for axis in (0, 1):
        least = reduced.min(axis=axis, keepdims=True)
        bound += least.sum()
        if bound == np.inf:
            return Relaxation(np.inf, reduced, follower)
        reduced -= least
    bound += assign(reduced, follower, _ASSIGNMENT_STEPS)
    return Relaxation(float(bound), reduced, follower)

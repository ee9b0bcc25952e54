"""Compiling kernels, or loading them from the cache, while no search is being timed."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from ..datasets import random_product
from ..exact import initBeam
from ..exact.bounders import bounders_of
from ..exact.patching import patched_sequence
from ..kernels.rng import seeded
from ..model import Mode, Problem
from ..model.gravity import Gravity
from ..model.mode_costs import UP
from ..operators import cxGuided, initGreedy, mutAnneal, repair
from ..preparation import tables_of
from ..preparation.relaxation import relaxation_of

#: It takes a feasible sequence and its problem, as a mutation does.
Part = Callable[[list[int], Problem], object]


def warm_up(problem: Problem, *parts: Part) -> None:
    """Build and score a sequence of a small problem of the same kind, and call each part on it."""
    kind = "choices" if problem.has_choices else "product" if problem.attributes else "matrix"
    if problem.encoding.rules.modes:
        kind = "modes" if problem.gravity is None else "gravity"
    if problem.travel is not None:
        relaxation_of(np.zeros((2, 2)))
    for part in parts:
        _warm_up(part, kind)


@cache
def _warm_up(part: Part, kind: str) -> None:
    small = random_product(12, density=4)
    if kind == "matrix":
        small = Problem.from_matrix(small.cost_matrix(), small.precedence, ids=small.ids)
    elif kind != "product":
        small = small.replace(either_or=[(["C0", "C1"], "C11")])
    if kind in ("modes", "gravity"):
        connectors = [replace(each, modes=[Mode("only", {UP: "+z"})]) for each in small.connectors]
        ones = np.ones(len(small)), np.ones((len(small), 3)), np.ones(len(small))
        none = np.zeros(0)
        gravity = Gravity(*ones, none, none, none, (), {"+z": (0, 0, 1)})
        small = small.replace(connectors=connectors, gravity=gravity if kind == "gravity" else None)
    with seeded(0):
        genes = initGreedy(list, small)
        part(genes, small)
        small.cost(genes)


def crossing(genes: list[int], problem: Problem) -> None:
    """Warms up the crossover."""
    cxGuided(genes, genes[:], problem)


def maturing(genes: list[int], problem: Problem) -> None:
    """Warms up the descent and the annealing."""
    mutAnneal(genes, problem, effort=0.01)


def repairing(genes: list[int], problem: Problem) -> None:
    """Warms up the repair."""
    repair(problem)(list.copy)(genes)


def beam_searching(_: list[int], problem: Problem) -> None:
    """Warms up the beam."""
    initBeam(list, problem, width=1)
    if not problem.attributes:
        patched_sequence(tables_of(problem))


def bounding(genes: list[int], problem: Problem) -> None:
    """Warms up the bounds."""
    for search in bounders_of(problem, math.inf):
        while not search.is_finished:
            search.advance(tables_of(problem).cost(genes) + 1)

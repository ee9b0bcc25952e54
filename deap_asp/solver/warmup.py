"""Calls that compile the kernels of the searches, part by part, on a small problem."""

import math
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager

from ..datasets import random_product
from ..exact import initBeam
from ..exact.bounders import bounders_of
from ..exact.patching import patched_sequence
from ..exact.rehearsal import with_modes
from ..kernels.compiling.rehearsing import Rehearsal, expecting, rehearse
from ..kernels.rng import seeded
from ..model import Problem
from ..operators import cxGuided, initGreedy, mutAnneal, mutDescent, mutGuided, mutInsert, repair
from ..preparation import tables_of

#: It takes a feasible sequence and its problem, as a mutation does.
Part = Callable[[list[int], Problem], object]

# The kinds of problem, each of which has some kernels of its own.
_KINDS = ("product", "matrix", "choices", "modes", "gravity")
# Up to this many steps, a proof often comes before the kernels could have been compiled. Not so
# with gravity, where each step takes far more work.
_SMALL = 24


def warm_up(problem: Problem, *parts: Part) -> None:
    """Get the parts' kernels ready, unless the problem is small enough to begin without."""
    if len(problem) > _SMALL or problem.gravity is not None:
        compile_parts(problem, *parts)


def compile_parts(problem: Problem, *parts: Part) -> None:
    """Get ready the kernels that these parts need for a problem like this one."""
    rehearse(_rehearsals(problem, parts))


def expecting_parts(problem: Problem, *parts: Part) -> AbstractContextManager[None]:
    """If anything has to be compiled meanwhile, have spare cores compile these parts."""
    return expecting(_rehearsals(problem, parts))


def all_search_rehearsals() -> list[Rehearsal]:
    """Those of every part, for every kind of problem."""
    return [_rehearsal(part, kind) for part in _TITLES for kind in _KINDS]


def _rehearsals(problem: Problem, parts: Iterable[Part]) -> list[Rehearsal]:
    kind = "choices" if problem.has_choices else "product" if problem.attributes else "matrix"
    if problem.encoding.rules.modes:
        kind = "modes" if problem.gravity is None else "gravity"
    return [_rehearsal(part, kind) for part in parts]


def _rehearsal(part: Part, kind: str) -> Rehearsal:
    return Rehearsal(_TITLES[part], _play, (part, kind))


def _play(part: Part, kind: str) -> None:
    """Build and score a sequence of a small problem of this kind, and call the part on it."""
    small = random_product(12, density=4)
    if kind == "matrix":
        small = Problem.from_matrix(small.cost_matrix(), small.precedence, ids=small.ids)
    elif kind != "product":
        small = small.replace(either_or=[(["C0", "C1"], "C11")])
    if kind in ("modes", "gravity"):
        small = with_modes(small, has_gravity=kind == "gravity")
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


def _listing_held(genes: list[int], problem: Problem) -> None:
    if problem.gravity is not None:
        problem.gravity.held(genes, genes[0], *problem.gravity.sides)


_TITLES: dict[Part, str] = {
    beam_searching: "the beam",
    maturing: "the local search",
    bounding: "the bounds",
    crossing: "the crossover",
    repairing: "the repair",
    mutDescent: "the descent",
    mutGuided: "the guided mutation",
    mutInsert: "the insertion",
    _listing_held: "what is held",
}

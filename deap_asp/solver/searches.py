"""The algorithms by name, and compiling their kernels ahead of the clock."""

import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial

from ..datasets import random_product
from ..exact import initBeam
from ..exact.patching import patched_sequence
from ..model import Problem
from ..model.instance import Instance
from ..operators import cxGuided, initGreedy, mutAnneal, mutDescent, mutGuided
from .auto import search_auto
from .evolution import search_guided, search_immune, search_memetic
from .exact import search_exact
from .run import Halt, Run
from .settings import Settings

_SEARCHES: dict[str, Callable[[Run, Settings], None]] = {
    "auto": search_auto,
    "immune": search_immune,
    "guided-ga": search_guided,
    "memetic": search_memetic,
    "exact": search_exact,
}


def _cross(genes: list[int], _: Problem) -> None:
    cxGuided(genes, genes[:])


def _sweep(_: list[int], problem: Problem) -> None:
    initBeam(list, problem, width=1)
    if not problem.attributes:
        patched_sequence(Instance.of(problem))


#: What each algorithm calls, beyond building and scoring sequences.
_OPERATORS: dict[str, list[Callable[[list[int], Problem], object]]] = {
    "auto": [_cross, partial(mutAnneal, work=100), _sweep],
    "immune": [_cross, mutGuided],
    "guided-ga": [_cross, mutGuided],
    "memetic": [_cross, mutGuided, mutDescent],
    "exact": [_sweep],
}


def search(run: Run, settings: Settings, seed: int) -> None:
    """Run an algorithm to its end. The run then holds the best plan, and why it stopped."""
    with seeded(seed), suppress(Halt):
        _SEARCHES[settings.algorithm](run, settings)
    run.stop("generations")


def compile_kernels(problem: Problem, algorithm: str) -> None:
    """Compile, or load from the cache, every kernel that the algorithm needs for this problem."""
    _rehearse(algorithm, is_product=bool(problem.attributes))


@cache
def _rehearse(algorithm: str, is_product: bool) -> None:
    small = random_product(12, density=4)
    if not is_product:
        small = Problem.from_matrix(small.cost_matrix(), small.precedence, ids=small.ids)
    with seeded(0):
        genes = initGreedy(list, small)
        for operator in _OPERATORS[algorithm]:
            operator(genes, small)
        small.cost(genes)


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed `random` for a while, and leave it as it was found."""
    state = random.getstate()
    random.seed(seed)
    try:
        yield
    finally:
        random.setstate(state)

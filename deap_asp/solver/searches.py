"""The algorithms by name, and compiling their kernels ahead of the clock."""

import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ..datasets import stapler
from ..model import Problem
from .evolution import search_guided, search_immune, search_memetic
from .run import Halt, Run
from .settings import Settings

_SEARCHES: dict[str, Callable[[Run, Settings], None]] = {
    "auto": search_immune,
    "immune": search_immune,
    "guided-ga": search_guided,
    "memetic": search_memetic,
    "exact": search_immune,
}
_compiled: set[str] = set()


def search(run: Run, settings: Settings, seed: int) -> None:
    """Run an algorithm to its end. The run then holds the best plan, and why it stopped."""
    with seeded(seed), suppress(Halt):
        _SEARCHES[settings.algorithm](run, settings)
    run.stop("generations")


def compile_kernels(problem: Problem, algorithm: str) -> None:
    """Compile, or load from the cache, every kernel that the algorithm needs for this problem."""
    if algorithm not in _compiled:
        search(Run(stapler()), Settings(algorithm, generations=1, mutpb=1, cxpb=1), seed=0)
        _compiled.add(algorithm)


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed `random` for a while, and leave it as it was found."""
    state = random.getstate()
    random.seed(seed)
    try:
        yield
    finally:
        random.setstate(state)

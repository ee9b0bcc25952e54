"""The algorithms by name."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from ..kernels.rng import seeded
from ..model import Problem
from ..operators import mutDescent, mutGuided
from .auto import search_auto
from .evolution import search_guided, search_immune, search_memetic
from .exact import search_exact
from .run import Halt, Run
from .settings import Settings
from .warmup import (
    Part,
    beam_searching,
    bounding,
    compile_parts,
    crossing,
    expecting_parts,
    maturing,
    warm_up,
)


class _Search(NamedTuple):
    """An algorithm, the parts that it needs at once, and those that a quick proof spares it."""

    run: Callable[[Run, Settings], None]
    first: tuple[Part, ...]
    later: tuple[Part, ...] = ()


_SEARCHES = {
    "auto": _Search(search_auto, (beam_searching,), (maturing, crossing, bounding)),
    "immune": _Search(search_immune, (crossing, mutGuided)),
    "guided-ga": _Search(search_guided, (crossing, mutGuided)),
    "memetic": _Search(search_memetic, (crossing, mutGuided, mutDescent)),
    "exact": _Search(search_exact, (beam_searching,), (bounding,)),
}


def search(run: Run, settings: Settings, seed: int) -> None:
    """Run an algorithm to its end. The run then holds the best plan, and why it stopped."""
    with seeded(seed), suppress(Halt):
        _SEARCHES[settings.algorithm].run(run, settings)
    run.stop("generations")


@contextmanager
def kernels_for(problem: Problem, algorithm: str) -> Iterator[None]:
    """Get ready what the algorithm needs at once, while spare cores compile what it may later."""
    _, first, later = _SEARCHES[algorithm]
    with expecting_parts(problem, *first, *later):
        warm_up(problem, *first)
        yield


def compile_kernels(problem: Problem, algorithm: str) -> None:
    """Get ready all that the algorithm may need for this problem, however small it is."""
    _, first, later = _SEARCHES[algorithm]
    compile_parts(problem, *first, *later)

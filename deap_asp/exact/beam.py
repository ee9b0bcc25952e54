"""The beam search: ever wider sweeps for good sequences, and exhaustive ones for a proof."""

import math
import random
import sys
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from ..model import Problem
from ..model.checks import require_count, require_number
from ..model.problem import require_problem
from ..pickling import public
from .feasibility import first_plan
from .lane import SLICE, Lane
from .spaces import MatrixSpace, Space, spaces_of
from .sweep import Sweep, widest

T = TypeVar("T")

MEGABYTE = 2**20


class _Sweeping(Lane):
    def _advance(self, sweep: Sweep, ceiling: float) -> list[int] | None:
        before = sweep.work
        sweep.advance(SLICE, ceiling)
        self.work += sweep.work - before
        self.bound = max(self.bound, sweep.bound)
        return sweep.sequence


class Widening(_Sweeping):
    """Ever wider sweeps of a space. It is finished once one was as wide as ``memory`` allows."""

    def __init__(self, space: Space, width: int, memory: float) -> None:
        super().__init__()
        self._space, self._width, self._memory = space, width, memory
        self.bound = space.offset
        self._sweep: Sweep | None = None
        self._memory_filled = 0.0
        #: The sweeps that have finished.
        self.passes = 0

    def move_to(self, space: Space) -> None:
        """Start over in a space whose sweeps are better guided, and slower."""
        self._space, self._width = space, max(1, self._width // 64)
        self._sweep, self._memory_filled = None, 0.0

    def allow(self, memory: float) -> None:
        """Let the sweeps to come use that many bytes."""
        self._memory = memory
        self.is_finished = self._sweep is None and self._memory_filled >= memory

    def advance(self, ceiling: float) -> list[int] | None:
        if self._sweep is None:
            width = min(self._width, widest(self._space.graph.size, self._memory))
            self._memory_filled = self._memory * (width < self._width)
            self._sweep = Sweep(self._space, width, self._memory)
            # Narrow sweeps cost mostly Python's time, so they are skipped through quickly.
            self._width = width * (16 if width < 16 else 8 if width < 64 else 4)
        sequence = self._advance(self._sweep, ceiling)
        if self._sweep.is_finished:
            self._sweep = None
            self.passes += 1
            self.allow(self._memory)
        return sequence


class Proofs(_Sweeping):
    """An exhaustive sweep of each space, until it overflows the memory.

    One direction is often far easier than the other, so the more hopeful one gets the work.
    """

    def __init__(self, spaces: Sequence[Space], memory: float) -> None:
        super().__init__()
        self._floors = {space: [0.0] for space in spaces}
        self._memory, self._waiting = memory, list[Space]()
        self._sweeps = {Sweep(space, sys.maxsize, memory): space for space in spaces}

    @property
    def work_ahead(self) -> float:
        """A hopeful guess at the work that a proof still needs."""
        return min((sweep.work_ahead for sweep in self._sweeps), default=math.inf)

    def give_up(self) -> None:
        """Free the memory."""
        self._sweeps, self.is_finished = {}, True

    def advance(self, ceiling: float) -> list[int] | None:
        sweep, *others = sorted(self._sweeps, key=lambda sweep: sweep.work_ahead + sweep.work)
        # A sweep may double before the next look.
        if others and 2 * sum(each.size_in_bytes for each in self._sweeps) > self._memory:
            self._waiting.append(self._sweeps.pop(others.pop()))
        sequence, space = self._advance(sweep, ceiling), self._sweeps[sweep]
        if isinstance(space, MatrixSpace) and not space.has_cuts and sweep.is_exhaustive:
            self._floors[space] = max(self._floors[space], sweep.floors.copy(), key=len)
            self.bound = max(self.bound, min(ceiling, self._both_ends(space)))
        if sweep.is_finished or not sweep.is_exhaustive:
            del self._sweeps[sweep]
            while self._waiting:
                space = self._waiting.pop()
                self._sweeps[Sweep(space, sys.maxsize, self._memory)] = space
        self.is_finished = not self._sweeps
        return sequence

    def _both_ends(self, space: Space) -> float:
        """A matrix's floors count only the links so far, so those from both ends add up."""
        size = space.graph.size
        # The last layer has the link to the depot as well, which the other end counts too.
        first, last = (np.array(floors[:size]) for floors in self._floors.values())
        rest = np.minimum(size + 1 - np.arange(len(first)), len(last) - 1)
        return space.offset + float((first + last[rest]).max())


@public
def initBeam(
    icls: Callable[[list[int]], T], problem: Problem, width: int = 100, memory_limit: float = 512
) -> T:
    """Make an individual by one sweep of the beam: slower than `initGreedy`, and far better.

    Direction, guide and ties are drawn at random, so a population of these is varied.

    Parameters
    ----------
    icls
        The individual's class; it is called with a list of genes.
    problem
        The product.
    width
        The partial sequences kept at each step. Time grows in proportion.
    memory_limit
        The megabytes that the sweep may use. It is narrowed to fit.
    """
    require_problem(problem)
    memory = require_number("memory_limit", memory_limit, least=1) * MEGABYTE
    width = min(require_count("width", width, least=1), widest(len(problem), memory))
    spaces = spaces_of(problem.encoding.tables)
    sweep = Sweep(spaces[-1 if random.random() < 0.5 else 0], width, memory)
    while not sweep.is_finished:
        sweep.advance(SLICE, math.inf)
    return icls(sweep.sequence or first_plan(problem).tolist())  # It may have met only dead ends.

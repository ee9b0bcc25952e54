"""The beam search: ever wider passes for good sequences, and exhaustive ones for a proof."""

import math
import sys
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from ..kernels.rng import chance
from ..model import Problem
from ..model.checks import require_count, require_number
from ..model.problem import require_problem
from ..pickling import public
from ..preparation import tables_of
from .beam_pass import BeamPass, widest
from .feasibility import first_plan
from .searches import SLICE, ExactSearch
from .spaces import MatrixSpace, Space, spaces_of

T = TypeVar("T")

MEGABYTE = 2**20


class _BeamSearch(ExactSearch):
    """An exact search that does its work in passes of the beam."""

    def _advance(self, beam: BeamPass, ceiling: float) -> list[int] | None:
        before = beam.work
        beam.advance(SLICE, ceiling)
        self.work += beam.work - before
        self.bound = max(self.bound, beam.bound)
        return beam.sequence


class Widening(_BeamSearch):
    """Ever wider passes of a space. It is finished once one was as wide as ``memory`` allows."""

    def __init__(self, space: Space, width: int, memory: float) -> None:
        super().__init__()
        self._space, self._width, self._memory = space, width, memory
        self.bound = space.offset
        self._beam: BeamPass | None = None
        self._memory_filled = 0.0
        #: The passes that have finished.
        self.passes = 0

    def move_to(self, space: Space) -> None:
        """Start over in a space whose passes are better guided, and slower."""
        self._space, self._width = space, max(1, self._width // 64)
        self._beam, self._memory_filled = None, 0.0

    def allow(self, memory: float) -> None:
        """Let the passes to come use that many bytes."""
        self._memory = memory
        self.is_finished = self._beam is None and self._memory_filled >= memory

    def advance(self, ceiling: float) -> list[int] | None:
        if self._beam is None:
            width = min(self._width, widest(self._space.graph.size, self._memory))
            self._memory_filled = self._memory * (width < self._width)
            self._beam = BeamPass(self._space, width, self._memory)
            # Narrow passes cost mostly Python's time, so they are skipped through quickly.
            self._width = width * (16 if width < 16 else 8 if width < 64 else 4)
        sequence = self._advance(self._beam, ceiling)
        if self._beam.is_finished:
            self._beam = None
            self.passes += 1
            self.allow(self._memory)
        return sequence


class Proofs(_BeamSearch):
    """An exhaustive pass of each space, until it overflows the memory.

    One direction is often far easier than the other, so the more hopeful one gets the work.
    """

    def __init__(self, spaces: Sequence[Space], memory: float) -> None:
        super().__init__()
        self._floors = {space: [0.0] for space in spaces}
        self._memory, self._waiting = memory, list[Space]()
        self._beams = {BeamPass(space, sys.maxsize, memory): space for space in spaces}

    @property
    def work_ahead(self) -> float:
        """A hopeful guess at the work that a proof still needs."""
        return min((beam.work_ahead for beam in self._beams), default=math.inf)

    def give_up(self) -> None:
        """Free the memory."""
        self._beams, self.is_finished = {}, True

    def advance(self, ceiling: float) -> list[int] | None:
        beam, *others = sorted(self._beams, key=lambda beam: beam.work_ahead + beam.work)
        # A pass may double before the next look.
        if others and 2 * sum(each.size_in_bytes for each in self._beams) > self._memory:
            self._waiting.append(self._beams.pop(others.pop()))
        sequence, space = self._advance(beam, ceiling), self._beams[beam]
        if isinstance(space, MatrixSpace) and not space.has_cuts and beam.is_exhaustive:
            self._floors[space] = max(self._floors[space], beam.floors.copy(), key=len)
            self.bound = max(self.bound, min(ceiling, self._both_ends(space)))
        if beam.is_finished or not beam.is_exhaustive:
            del self._beams[beam]
            while self._waiting:
                space = self._waiting.pop()
                self._beams[BeamPass(space, sys.maxsize, self._memory)] = space
        self.is_finished = not self._beams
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
    """Make an individual by one pass of the beam: slower than `initGreedy`, and far better.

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
        The megabytes that the pass may use. It is narrowed to fit.
    """
    require_problem(problem)
    memory = require_number("memory_limit", memory_limit, least=1) * MEGABYTE
    width = min(require_count("width", width, least=1), widest(len(problem), memory))
    spaces = spaces_of(tables_of(problem))
    beam = BeamPass(spaces[-1 if chance().random() < 0.5 else 0], width, memory)
    while not beam.is_finished:
        beam.advance(SLICE, math.inf)
    return icls(beam.sequence or first_plan(problem).tolist())  # It may have met only dead ends.

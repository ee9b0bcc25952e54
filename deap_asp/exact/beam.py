"""The beam search: ever wider sweeps for good sequences, and exhaustive ones for a proof."""

import math
import random
import sys
from collections.abc import Callable
from typing import TypeVar

from ..model import Problem
from ..model.checks import require_count, require_number
from ..model.problem import require_problem
from ..model.search_tables import SearchTables
from ..pickling import public
from .feasibility import first_plan
from .spaces import spaces_of
from .sweep import Sweep, widest

T = TypeVar("T")

MEGABYTE = 2**20
#: The most work between two looks at the clock: some 20 ms.
SLICE = 10_000_000
_PROOF_MEMORY_SHARE = 0.4


class Beam:
    """A search that its caller advances slice by slice. Costs and bounds are in units.

    One direction is often far easier than the other, so the widening sweeps take turns, and there
    is an exhaustive sweep for each direction until it overflows its share of the memory.
    """

    def __init__(self, tables: SearchTables, memory_limit: float) -> None:
        self._spaces = spaces_of(tables)
        self._size, self._memory = tables.graph.size, memory_limit * MEGABYTE
        proof_memory = _PROOF_MEMORY_SHARE * self._memory
        self._proofs = [Sweep(space, sys.maxsize, proof_memory) for space in self._spaces]
        self._sweep: Sweep | None = None
        self._width, self._widest_sweeps = 1, 0
        #: No sequence costs less.
        self.bound = self._spaces[0].offset
        #: The widening sweeps that have finished.
        self.passes = 0
        self.work = 0

    @property
    def is_out_of_memory(self) -> bool:
        """Whether both directions have been swept as widely as the memory allows."""
        return self._widest_sweeps >= len(self._spaces) and self._sweep is None

    def widen(self, ceiling: float) -> list[int] | None:
        """Advance the widening sweep. If that ends it below ``ceiling``, return its sequence."""
        if self._sweep is None:
            memory = self._memory * (1 - _PROOF_MEMORY_SHARE * len(self._proofs))
            limit = widest(self._size, memory)
            self._widest_sweeps += self._width >= limit and not self._proofs
            space = self._spaces[self.passes % len(self._spaces)]
            self._sweep = Sweep(space, min(self._width, limit), memory)
            # Narrow sweeps cost mostly Python's time, so they are skipped through quickly.
            self._width = min(self._width, limit) * (4 if self._width < 64 else 2)
        sequence = self._advance(self._sweep, ceiling)
        if self._sweep.is_finished:
            self._sweep = None
            self.passes += 1
        return sequence

    @property
    def proof_work(self) -> float:
        """A hopeful guess at the work that a proof still needs; infinite if none fits in memory."""
        return min((proof.work_ahead for proof in self._proofs), default=math.inf)

    def prove(self, ceiling: float) -> list[int] | None:
        """Advance the more hopeful proof. If it ends below ``ceiling``, return the optimum."""
        proof = min(self._proofs, key=lambda proof: proof.work_ahead + proof.work)
        sequence = self._advance(proof, ceiling)
        if proof.is_finished or not proof.is_exhaustive:
            self._proofs.remove(proof)
        return sequence

    def _advance(self, sweep: Sweep, ceiling: float) -> list[int] | None:
        before = sweep.work
        sweep.advance(SLICE, ceiling)
        self.work += sweep.work - before
        self.bound = max(self.bound, sweep.bound)
        return sweep.sequence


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

"""What the exact searches have in common: each is advanced slice by slice, in any thread."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property

#: The most work between two looks at the clock: some 20 ms.
SLICE = 10_000_000


class ExactSearch(ABC):
    """A search that raises a lower bound, and may find sequences, a slice of work at a time.

    It writes to nothing that another reads, so any thread may advance it. Costs and bounds are in
    units.
    """

    def __init__(self) -> None:
        #: No sequence costs less.
        self.bound = 0.0
        self.work = 0
        self.is_finished = False

    @abstractmethod
    def advance(self, ceiling: float) -> list[int] | None:
        """Do a slice of work, and return any sequence that it finds below ``ceiling``."""


class Stepwise(ExactSearch):
    """An exact search that is written as a generator of its slices."""

    def __init__(self) -> None:
        super().__init__()
        self._ceiling = math.inf

    @abstractmethod
    def _steps(self) -> Iterator[list[int] | None]: ...

    @cached_property
    def _running(self) -> Iterator[list[int] | None]:
        return self._steps()

    def advance(self, ceiling: float) -> list[int] | None:
        self._ceiling = min(self._ceiling, ceiling)
        for sequence in self._running:
            return sequence
        self.is_finished = True
        return None

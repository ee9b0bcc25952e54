"""One search in progress: its best plan, its bound and its clock."""

import math
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ..kernels.compiling.clock import clock
from ..model import Problem
from ..plans.result import Milestone

# Costs that no fraction represents are rounded down for the search. For each pair of a step's
# costs, a proof may overlook this share of the total: a few times the precision of a float.
_ROUNDING = 2.0**-47
REPORT_EVERY = 0.1


class Halt(Exception):
    """Unwinds a search that has to end now, in the middle of a generation if need be."""


class Run:
    """One search in progress. It is offered every plan and bound found, and keeps the best."""

    def __init__(
        self,
        problem: Problem,
        time_limit: float | None = None,
        callback: Callable[[Milestone], object] | None = None,
        threads: int = 1,
    ) -> None:
        self.problem, self.threads = problem, threads
        self.best: list[int] = []
        self.cost = math.inf
        self.lower_bound: float | None = None
        self.generations = self.evaluations = 0
        self.stopped_by: str | None = None
        self.history: list[Milestone] = []
        self._callback, self._owner, self._rounding = callback, threading.get_ident(), 0.0
        self._started = self._report_at = clock.now()
        self._deadline = self._started + (math.inf if time_limit is None else time_limit)

    def evaluate(self, genes: Sequence[int]) -> tuple[float]:
        """Score a sequence, and keep it if it is the best so far."""
        cost = self.problem.cost(genes)
        self.evaluations += 1
        if cost < self.cost:
            self.best, self.cost = list(genes), cost
            self._record()
        return (cost,)

    def raise_bound(self, bound: float, rounding: float = 0.0) -> None:
        """Note that no sequence costs less than ``bound``, which rounding may have lowered."""
        self._rounding = rounding
        if self.lower_bound is None or bound > self.lower_bound:
            self.lower_bound = bound
            self._record()

    def _record(self) -> None:
        costs = self.problem.encoding.costs
        precision = _ROUNDING * (len(self.problem) * costs.parts) ** 2
        slack = 0 if costs.exact else min(self._rounding, precision * self.cost)
        if self.lower_bound is not None and self.lower_bound >= self.cost - slack:
            self.lower_bound, self.stopped_by = self.cost, "proof"
        self.history.append(self.milestone())

    def milestone(self) -> Milestone:
        """Where the search stands now."""
        seconds = clock.now() - self._started
        return Milestone(seconds, self.generations, self.evaluations, self.cost, self.lower_bound)

    def is_over(self) -> bool:
        """Whether the search should end, which needs a plan. Any thread may ask."""
        if not self.best:
            return False
        now = clock.now()
        if self._callback and now >= self._report_at and threading.get_ident() == self._owner:
            self._report_at = now + REPORT_EVERY
            self._callback(self.milestone())
        if now >= self._deadline:
            self.stop("time")
        return self.stopped_by is not None

    def stop(self, reason: str) -> None:
        """End the search at its next check, unless something else has ended it already."""
        self.stopped_by = self.stopped_by or reason

    def check(self) -> None:
        """Raise `Halt` if the search should end."""
        if self.is_over():
            raise Halt

    def guarded(self, operator: Callable[..., Any]) -> Callable[..., Any]:
        """A toolbox decorator that checks before each call: one generation can be long."""

        def checked(*args: Any, **kwargs: Any) -> Any:
            self.check()
            return operator(*args, **kwargs)

        return checked

    @contextmanager
    def catching_interrupt(self) -> Iterator[None]:
        """Let Ctrl-C stop the search at its next check, so that work in hand is kept."""
        if (
            threading.current_thread() is not threading.main_thread()
            or signal.getsignal(signal.SIGINT) is not signal.default_int_handler
        ):
            yield
            return

        def interrupt(*_: object) -> None:
            self.stopped_by = "interrupt"
            signal.signal(signal.SIGINT, signal.default_int_handler)

        signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)

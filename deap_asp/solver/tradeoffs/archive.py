"""The plans that no other found so far beats."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...model import InputError, Problem
from ...model.assembly import TOOL
from ...model.errors import did_you_mean, some_of
from ...model.given import Chosen
from ...model.mode_costs import HOLD, TURN
from ...model.surcharges import TRAVEL

#: How often a plan pays each of the terms that are traded.
Counts = tuple[float, ...]


class TradeOff(NamedTuple):
    """A sequence, the values with which it has its counts, and the cost that settles ties."""

    genes: list[int]
    chosen: Chosen
    cost: float


class ParetoArchive:
    """One entry for each combination of counts that none beats: the cheapest that was offered."""

    def __init__(self) -> None:
        self.entries: dict[Counts, TradeOff] = {}

    def wants(self, counts: Counts, cost: float) -> bool:
        """Whether a plan would be kept."""
        if counts in self.entries:
            return cost < self.entries[counts].cost
        return not any(_is_as_good(other, counts) for other in self.entries)

    def add(self, counts: Counts, entry: TradeOff) -> None:
        """Keep a plan if it is wanted, and drop those that it beats."""
        if self.wants(counts, entry.cost):
            self.entries = {c: e for c, e in self.entries.items() if not _is_as_good(counts, c)}
            self.entries[counts] = entry


def _is_as_good(first: Counts, second: Counts) -> bool:
    return all(one <= other for one, other in zip(first, second, strict=True))


def traded_terms(problem: Problem, wanted: str | Iterable[str] | None) -> tuple[str, ...]:
    """The terms asked for; by default the attributes, or at a workbench turns, holds and tools."""
    if not problem.attributes:
        raise InputError(f"{problem.name} has no attributes to trade off: its costs are a matrix")
    known: Sequence[str] = [n for n in problem.weights if n != TRAVEL or problem.travel is None]
    if wanted is None:
        at_bench = tuple(name for name in (TURN, HOLD, TOOL) if name in known)
        return problem.attributes if problem.gravity is None else at_bench
    names = tuple(dict.fromkeys([wanted] if isinstance(wanted, str) else map(str, wanted)))
    for name in [name for name in names if name not in known] or ["nothing"] * (not names):
        raise InputError(
            f"{name} cannot be traded{did_you_mean(name, known)}; choose from {some_of(known, 20)}"
        )
    return names

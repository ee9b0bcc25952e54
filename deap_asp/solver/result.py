"""What a search found, and what it proved."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..model import Problem

FORMAT = 1


class Milestone(NamedTuple):
    """Where a search stood at one moment. ``lower_bound`` is None if it keeps none."""

    seconds: float
    generations: int
    evaluations: int
    cost: float
    lower_bound: float | None


@dataclass(frozen=True, kw_only=True)
class Result:
    """The best plan that `solve` found.

    Attributes
    ----------
    problem
        The problem that the plan is for.
    algorithm, seed
        With the same limits, these repeat the search.
    sequence
        The connectors' ids, in order.
    cost
        The sequence's true cost.
    lower_bound
        No feasible sequence costs less. None for the paper's three algorithms, which keep none.
    optimal
        Whether it is proved that no sequence costs less than this one.
    stopped_by
        ``"proof"``, ``"time"``, ``"generations"``, ``"memory"`` or ``"interrupt"``.
    generations, evaluations, seconds
        The effort spent. Reading and compiling do not count.
    history
        A `Milestone` for each change of the cost or of the bound, and one for the end.
    """

    problem: Problem
    algorithm: str
    seed: int
    sequence: list[str]
    cost: float
    lower_bound: float | None
    optimal: bool
    stopped_by: str
    generations: int
    evaluations: int
    seconds: float
    history: list[Milestone] = field(repr=False)

    @property
    def similarity(self) -> float | None:
        """The paper's objective, where it is defined."""
        return self.problem.similarity(self.sequence) if self.problem.has_similarity else None

    @property
    def changes(self) -> dict[str, int] | None:
        """How often each attribute changes; None for a cost matrix."""
        return self.problem.changes(self.sequence) if self.problem.attributes else None

    @property
    def gap(self) -> float | None:
        """The share of the cost that a better plan could save, at most."""
        if self.lower_bound is None:
            return None
        return (self.cost - self.lower_bound) / self.cost if self.cost else 0.0

    @property
    def verdict(self) -> str:
        """The cost and what is known about it, in one sentence."""
        cost = f"Cost {number_text(self.cost)}"
        if self.optimal:
            return f"{cost}: optimal."
        if self.lower_bound is None:
            return f"{cost}; this algorithm does not tell how far that is from the best."
        return (
            f"{cost}: no plan costs less than {number_text(self.lower_bound)} (gap {self.gap:.1%})."
        )

    def to_dict(self) -> dict[str, Any]:
        """The object that ``deap-asp solve --json`` prints."""
        return {
            "format": FORMAT,
            "problem": self.problem.name,
            "algorithm": self.algorithm,
            "seed": self.seed,
            "sequence": list(self.sequence),
            "cost": plain_number(self.cost),
            "similarity": self.similarity,
            "changes": self.changes,
            "lower_bound": None if self.lower_bound is None else plain_number(self.lower_bound),
            "optimal": self.optimal,
            "stopped_by": self.stopped_by,
            "generations": self.generations,
            "seconds": round(self.seconds, 6),
            "alternatives": [],
        }

    def __str__(self) -> str:
        return f"{self.problem.name}: {' '.join(self.sequence)}\n{self.verdict}"


def plain_number(value: float) -> int | float:
    """A whole cost as an int, so that it prints without a decimal point."""
    return int(value) if float(value).is_integer() and abs(value) < 2**53 else value


def number_text(value: float) -> str:
    """A cost for people to read."""
    return f"{value:.12g}"

"""A feasible sequence and its scores."""

from dataclasses import dataclass, field
from typing import Any

from ..model import InfeasibleError, Problem


@dataclass(frozen=True)
class Plan:
    """A feasible sequence of a problem: today's order, an alternative or a trade-off.

    Attributes
    ----------
    problem
        The problem that the plan is for.
    sequence
        The connectors' ids, in order.
    cost
        The sequence's true cost.
    """

    problem: Problem
    sequence: list[str]
    cost: float = field(init=False)

    def __post_init__(self) -> None:
        genes = self.problem.genes(self.sequence)
        if broken := self.problem.violations(genes):
            raise InfeasibleError(
                "the sequence is infeasible: {} must come before {}".format(*broken[0])
            )
        vars(self).update(sequence=self.problem.labels(genes), cost=self.problem.cost(genes))

    @property
    def similarity(self) -> float | None:
        """The paper's objective, where it is defined."""
        return self.problem.similarity(self.sequence) if self.problem.has_similarity else None

    @property
    def changes(self) -> dict[str, int] | None:
        """How often each attribute changes; None for a cost matrix."""
        return self.problem.changes(self.sequence) if self.problem.attributes else None

    def to_dict(self) -> dict[str, Any]:
        """The sequence and its scores, ready for JSON."""
        return {
            "sequence": list(self.sequence),
            "cost": plain_number(self.cost),
            "similarity": self.similarity,
            "changes": self.changes,
        }


def plain_number(value: float) -> int | float:
    """A whole cost as an int, so that it prints without a decimal point."""
    return int(value) if float(value).is_integer() and abs(value) < 2**53 else value


def number_text(value: float) -> str:
    """A cost for people to read."""
    return f"{value:.12g}"

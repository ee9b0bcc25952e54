"""What a search found, and what it proved."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..pickling import public
from .plan import Plan, format_fields, number_text, plain_number, verdict_of


@public
class Milestone(NamedTuple):
    """Where a search stood at one moment. ``lower_bound`` is None if it keeps none."""

    seconds: float
    generations: int
    evaluations: int
    cost: float
    lower_bound: float | None


@public
@dataclass(frozen=True, kw_only=True)
class Result(Plan):
    """The best plan that `solve` found.

    Attributes
    ----------
    problem
        The problem that the plan is for. For a disassembly it is the reversed one, with only the
        connectors that come off.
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
    start
        The `Plan` that the search started from, if it was given one; see `savings`.
    alternatives
        Further plans, cheapest first. There may be fewer than were asked for.
    done
        The ids of the steps already made, with which the sequence begins.
    reverse, target
        Whether this is a disassembly, and the ids that it is to reach, if not all.
    """

    algorithm: str
    seed: int
    lower_bound: float | None
    optimal: bool
    stopped_by: str
    generations: int
    evaluations: int
    seconds: float
    history: list[Milestone] = field(repr=False)
    start: Plan | None = None
    alternatives: list[Plan] = field(default_factory=list)
    done: list[str] = field(default_factory=list)
    reverse: bool = False
    target: list[str] = field(default_factory=list)

    @property
    def savings(self) -> dict[str, int] | None:
        """How many changes of each attribute the plan saves against `start`; negative if more."""
        before, after = self.start and self.start.changes, self.changes
        return {name: before[name] - after[name] for name in after} if before and after else None

    @property
    def gap(self) -> float | None:
        """The share of the cost that a better plan could save, at most."""
        if self.lower_bound is None:
            return None
        return (self.cost - self.lower_bound) / self.cost if self.cost else 0.0

    @property
    def verdict(self) -> str:
        """The cost and what is known about it, in one sentence."""
        if self.optimal:
            known = f": optimal{self._scope}"
        elif self.lower_bound is None:
            known = "; this algorithm does not tell how far that is from the best"
        else:
            bound = number_text(self.lower_bound)
            gap = "under 0.1%" if (self.gap or 0) < 0.001 else f"{self.gap:.1%}"
            known = f": no plan costs less than {bound} (gap {gap}){self._scope}"
        return verdict_of(self, known)

    @property
    def _scope(self) -> str:
        """What a proof or a bound for a CAD assembly takes as given."""
        assembly = self.problem.assembly
        if self.problem.gravity is not None:
            fixed = ", with the sub-assemblies and their own plans held fixed"
            has_groups = assembly is None or bool(assembly.subassemblies)
            return " for the bases, moves and sides tried" + fixed * has_groups
        if assembly is None:
            return ""
        groups = ", the sub-assemblies" * bool(assembly.subassemblies)
        return f" for the directions tried, with the base{groups} and the rules of order held fixed"

    def to_dict(self) -> dict[str, Any]:
        """The object that ``deap-asp solve --json`` prints."""
        asked_for: dict[str, Any] = {
            "start": self.start and self.start.to_dict(),
            "savings": self.savings,
            "done": list(self.done),
            "reverse": self.reverse,
            "target": list(self.target),
        }
        if assembly := self.problem.assembly:
            parts = assembly.parts.values()
            asked_for["parts"] = {part.id: part.to_dict() for part in parts}
            asked_for["notes"] = assembly.all_notes
            asked_for["guesses"] = [guess.to_dict() for guess in assembly.guesses]
        return {
            **format_fields(self.problem),
            "problem": self.problem.name,
            "algorithm": self.algorithm,
            "seed": self.seed,
            **super().to_dict(),
            "lower_bound": None if self.lower_bound is None else plain_number(self.lower_bound),
            "optimal": self.optimal,
            "stopped_by": self.stopped_by,
            "generations": self.generations,
            "seconds": round(self.seconds, 6),
            "alternatives": [plan.to_dict() for plan in self.alternatives],
            **{name: value for name, value in asked_for.items() if value},
        }

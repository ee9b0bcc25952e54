"""The trade-offs that a search found."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..model import Problem
from ..pickling import public
from .notebook import html_table
from .plan import Plan, force_sentence, format_fields, number_text


@public
@dataclass(frozen=True, kw_only=True)
class Front:
    """Plans of which none beats another on every attribute. Iterate over it, or index it.

    The search proves nothing: a plan that it did not find may beat some of these.

    Attributes
    ----------
    problem
        The problem that the plans are for; for a disassembly, the reversed one.
    plans
        One `Plan` for each combination of change counts, cheapest first.
    seed
        With the same limits, it repeats the search.
    stopped_by
        ``"time"``, ``"generations"`` or ``"interrupt"``.
    generations, seconds
        The effort spent. Reading and compiling do not count.
    done, reverse, target
        As in `Result`.
    """

    problem: Problem
    plans: list[Plan]
    seed: int
    stopped_by: str
    generations: int
    seconds: float
    done: list[str]
    reverse: bool
    target: list[str]

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __len__(self) -> int:
        return len(self.plans)

    def __getitem__(self, index: int) -> Plan:
        return self.plans[index]

    @property
    def verdict(self) -> str:
        """What was found, and any forced steps."""
        found = f"{len(self):,} trade-offs: no plan found beats any of them on every count."
        if len(self) == 1:
            found = "No trade-off found: one plan has the fewest changes found of every kind."
        forced = force_sentence(self[0]) if self.plans else ""
        return f"{found} The cheapest has {forced}" if forced else found

    def to_dict(self) -> dict[str, Any]:
        """The object that ``deap-asp pareto --json`` prints."""
        asked_for = {"done": list(self.done), "reverse": self.reverse, "target": list(self.target)}
        return {
            **format_fields(self.problem),
            "problem": self.problem.name,
            "seed": self.seed,
            "plans": [plan.to_dict() for plan in self],
            "stopped_by": self.stopped_by,
            "generations": self.generations,
            "seconds": round(self.seconds, 6),
            **{name: value for name, value in asked_for.items() if value},
        }

    def _repr_html_(self) -> str:
        header = ["cost", *(f"{name} changes" for name in self.problem.attributes)]
        rows = ([number_text(plan.cost), *(plan.changes or {}).values()] for plan in self)
        return html_table(f"{self.problem.name}: {self.verdict}", header, rows, len(self))

    def __str__(self) -> str:
        return "\n".join([f"{self.problem.name}: {self.verdict}", *(str(p.changes) for p in self)])

"""The trade-offs that a search found."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..model import Problem
from ..model.mode_costs import HANDS, HOLD, TURN
from ..pickling import public
from .notebook import html_table
from .plan import Plan, force_sentence, format_fields, number_text

_TITLES = {TURN: "turns", HOLD: "pieces held", HANDS: "beyond two hands"}
#: By whether the front is exact, and whether it has several plans.
_VERDICTS = {
    (True, True): "{:,} trade-offs, exact: there are no others, and no plan beats any of them.",
    (True, False): "No trade-off, and that is exact: one plan is the best on every count.",
    (False, True): "{:,} trade-offs, not proved: no plan found beats any of them on every count.",
    (False, False): "No trade-off found, not proved: one plan is the best found on every count.",
}


@public
@dataclass(frozen=True, kw_only=True)
class Front:
    """Plans of which none beats another on every count. Iterate over it, or index it.

    Unless the front is `exact`, a plan that the search did not find may beat some of these.

    Attributes
    ----------
    problem
        The problem that the plans are for; for a disassembly, the reversed one.
    plans
        One `Plan` for each combination of `counts`, cheapest first.
    terms
        What was traded: attributes, or other terms of the cost.
    seed
        With the same limits, it repeats the search.
    stopped_by
        ``"proof"``, ``"time"``, ``"generations"`` or ``"interrupt"``.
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
    terms: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __len__(self) -> int:
        return len(self.plans)

    def __getitem__(self, index: int) -> Plan:
        return self.plans[index]

    @property
    def exact(self) -> bool:
        """Whether it is proved that these are all the trade-offs, and that no plan beats any."""
        return self.stopped_by == "proof"

    @property
    def algorithm(self) -> str:
        """What found the plans."""
        return "dynamic program" if self.exact else "NSGA-II"

    @property
    def counts(self) -> list[dict[str, float]]:
        """For each plan, how often it pays each of the terms."""
        return [counts_of(plan, self.terms or self.problem.attributes) for plan in self]

    @property
    def titles(self) -> list[str]:
        """A heading for each of the counts, such as ``tool changes``."""
        names, known = (
            self.terms or self.problem.attributes,
            _TITLES if self.problem.gravity else {},
        )
        return [known.get(n, f"{n} changes" if n in self.problem.attributes else n) for n in names]

    @property
    def verdict(self) -> str:
        """What was found, and any forced steps."""
        found = _VERDICTS[self.exact, len(self) > 1].format(len(self))
        if self.exact and self.problem.assembly:
            found += " That holds for the sub-assemblies and the moves tried."
        forced = force_sentence(self[0]) if self.plans else ""
        return f"{found} The cheapest has {forced}" if forced else found

    def to_dict(self) -> dict[str, Any]:
        """The object that ``deap-asp pareto --json`` prints."""
        asked_for = {"done": list(self.done), "reverse": self.reverse, "target": list(self.target)}
        return {
            **format_fields(self.problem),
            "problem": self.problem.name,
            "seed": self.seed,
            "plans": [
                plan.to_dict() | {"counts": counts}
                for plan, counts in zip(self, self.counts, strict=True)
            ],
            "exact": self.exact,
            "stopped_by": self.stopped_by,
            "generations": self.generations,
            "seconds": round(self.seconds, 6),
            **{name: value for name, value in asked_for.items() if value},
        }

    def _repr_html_(self) -> str:
        header, pairs = ["cost", *self.titles], zip(self, self.counts, strict=True)
        rows = ([number_text(plan.cost), *counts.values()] for plan, counts in pairs)
        return html_table(f"{self.problem.name}: {self.verdict}", header, rows, len(self))

    def __str__(self) -> str:
        return "\n".join([f"{self.problem.name}: {self.verdict}", *map(str, self.counts)])


def counts_of(plan: Plan, terms: Sequence[str]) -> dict[str, float]:
    """How often a plan pays each of some terms."""
    counts = plan._held.counts(plan.sequence)
    return {name: counts.get(name, 0) for name in terms}

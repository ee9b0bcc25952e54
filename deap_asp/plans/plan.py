"""A feasible sequence and its scores."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, NamedTuple

from ..formats.documents import CAD_FORMAT_FIELD, FORMAT, FORMAT_WITH_MODES
from ..model import Connector, InfeasibleError, Problem
from ..model.assembly import FORCED, Move, forced_text
from ..model.connector import narrowed_connector
from ..model.derived import disassembly
from ..model.given import GivenSteps, Values, narrowed, picks_within, unmet, values_of
from ..model.mode import MODE
from ..model.mode_costs import UP
from ..pickling import public
from .moves import at_workbench
from .notebook import html_table

_AS_FOUND: Any = None


@public
class Step(NamedTuple):
    """One step of a plan: its number from 1, the attributes that change at it, and its cost.

    Its connector has the values that were picked, no candidates, and of any modes only its own.
    """

    number: int
    connector: Connector
    changed: tuple[str, ...]
    cost: float


@public
@dataclass(frozen=True)
class Plan:
    """A feasible sequence of a problem: today's order, an alternative or a trade-off.

    Attributes
    ----------
    problem
        The problem that the plan is for.
    sequence
        The connectors' ids, in order. Any values that `load_sequence` read with them hold.
    cost
        The sequence's true cost.
    chosen
        The value picked wherever there were candidates: ``{"C4": {"direction": "-z"}}``. Those
        that are given hold, and the cheapest are picked for the rest.
    subassemblies
        For a CAD assembly, the plan of each step that is built, or taken apart, by itself.
    """

    problem: Problem
    sequence: list[str]
    cost: float = field(init=False)
    chosen: dict[str, dict[str, str]] = field(default_factory=dict, kw_only=True, repr=False)
    subassemblies: dict[str, "Plan"] = field(default=_AS_FOUND, kw_only=True, repr=False)

    def __post_init__(self) -> None:
        problem = self.problem
        genes = problem.genes(self.sequence)
        ids, given = problem.labels(genes), values_of(self.sequence)
        values = {label: {**given.get(label, {}), **self.chosen.get(label, {})} for label in ids}
        places = self.sequence.places if isinstance(self.sequence, GivenSteps) else None
        _require_none(unmet(problem, values, places) or problem.faults(genes))
        held = _holding(problem, genes, values)
        picked = picks_within(problem, held, genes)
        # A plan for some targets is told of values that the parts left in place have settled.
        chosen = {label: self.chosen.get(label, {}) | picked.get(label, {}) for label in ids}
        chosen = {label: own for label, own in chosen.items() if own}
        vars(self).update(sequence=ids, cost=held.cost(genes), chosen=chosen, _held=held)
        if self.subassemblies is _AS_FOUND:
            vars(self).update(subassemblies=_as_found(problem, ids))

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"chosen": {}, "subassemblies": {}} | state)

    @cached_property
    def _held(self) -> Problem:
        """The problem in which the sequence takes the values `chosen`."""
        return _holding(self.problem, self.problem.genes(self.sequence), self.chosen)

    @property
    def similarity(self) -> float | None:
        """The paper's objective, where it is defined."""
        return self._held.similarity(self.sequence) if self.problem.has_similarity else None

    @property
    def changes(self) -> dict[str, int] | None:
        """How often each attribute changes; None for a cost matrix."""
        return self._held.changes(self.sequence) if self.problem.attributes else None

    @cached_property
    def steps(self) -> list[Step]:
        """The plan step by step."""
        problem, names = self.problem, self.problem.attributes
        connectors = [self._settled(problem.connectors[g]) for g in problem.genes(self.sequence)]
        steps = []
        for index, cost in enumerate(self._held.step_costs(self.sequence)):
            old, new = connectors[max(0, index - 1)].attributes, connectors[index].attributes
            changed = tuple(name for name in names if old[name] != new[name])
            steps.append(Step(index + 1, connectors[index], changed, cost))
        return steps

    @cached_property
    def moves(self) -> list[Move] | None:
        """Each step's travel in space; None without geometry."""
        if (assembly := self.problem.assembly) is None:
            return None
        inner = {step: plan.moves or [] for step, plan in self.subassemblies.items()}
        steps = [step.connector for step in self.steps]
        moves = assembly.moves(steps, reverse=self.problem.backwards, inner=inner)
        if not assembly.fittings:
            return moves
        modes = {label: values[MODE] for label, values in self.chosen.items()}
        return list(at_workbench(self.problem, moves, steps, modes, self._held.held(self.sequence)))

    def _settled(self, connector: Connector) -> Connector:
        picked = {name: [value] for name, value in self.chosen.get(connector.id, {}).items()}
        return narrowed_connector(connector, picked) if picked else connector

    @property
    def verdict(self) -> str:
        """The cost, and whatever is known about it, in one sentence."""
        return verdict_of(self, "")

    def __str__(self) -> str:
        return f"{self.problem.name}: {' '.join(step_labels(self))}\n{self.verdict}"

    def _repr_html_(self) -> str:
        names = self.problem.attributes
        details = [name for name in self.problem.encoding.detail_names if name == "name"]
        rows = (
            [
                step.number,
                step.connector.id,
                *map(step.connector.details.get, details),
                *((step.connector.attributes[name], name in step.changed) for name in names),
                step_cost_text(step.cost),
            ]
            for step in self.steps
        )
        header = ["step", "id", *details, *names, "cost"]
        return html_table(f"{self.problem.name}: {self.verdict}", header, rows, len(self.sequence))

    def to_dict(self) -> dict[str, Any]:
        """The sequence and its scores, ready for JSON."""
        return {
            "sequence": list(self.sequence),
            "cost": plain_number(self.cost),
            "similarity": self.similarity,
            "changes": self.changes,
            **({"chosen": self.chosen} if self.chosen else {}),
            **({"moves": [move.to_dict() for move in self.moves]} if self.moves else {}),
        }


def _require_none(faults: list[str]) -> None:
    if faults:
        raise InfeasibleError(f"the sequence is infeasible: {faults[0]}")


def _holding(problem: Problem, genes: list[int], values: Values) -> Problem:
    """The problem narrowed to the values, unless they are those that it picks anyway."""
    picked = problem.chosen(genes) if any(values.values()) else {}
    if all(
        own.get(name, pick) == pick
        for label, own in values.items()
        for name, pick in picked.get(label, {}).items()
    ):
        return problem
    held = narrowed(problem, values)
    _require_none(held.faults(genes))
    return held


def plan_as_found(problem: Problem) -> Plan:
    """A CAD assembly's plan in the order that its geometry was found to allow."""
    order = list(getattr(problem.assembly, "order", ()))
    return Plan(problem, order[::-1] if problem.backwards else order)


def _as_found(problem: Problem, steps: list[str]) -> dict[str, Plan]:
    """The sub-assemblies in the orders that their geometry was found to allow."""
    inner, plans = problem.assembly.subassemblies if problem.assembly else {}, {}
    for step in filter(inner.__contains__, steps):
        plans[step] = plan_as_found(disassembly(inner[step]) if problem.backwards else inner[step])
    return plans


def format_fields(problem: Problem) -> dict[str, int]:
    """The versions with which the JSON of a problem's plans begins."""
    version = FORMAT_WITH_MODES if problem.encoding.rules.modes else FORMAT
    return {
        "format": version,
        **({CAD_FORMAT_FIELD: FORMAT_WITH_MODES} if problem.assembly else {}),
    }


def verdict_of(plan: Plan, known: str) -> str:
    """The cost with what is ``known`` of it, any force, and for a plain CAD plan what it lacks."""
    problem = plan.problem
    unit = " estimated seconds" * (problem.gravity is not None)
    is_plain_cad = problem.assembly is not None and problem.gravity is None
    advice = "For a plan that heeds gravity and hands, add --workbench." * is_plain_cad
    sentences = [f"Cost {number_text(plan.cost)}{unit}{known}.", force_sentence(plan), advice]
    return " ".join(filter(None, sentences))


def forced_moves(plan: Plan) -> list[Move]:
    """Those of the sub-assemblies too."""
    return [each for move in plan.moves or () for each in move.with_inner() if each.forced]


def force_sentence(plan: Plan) -> str:
    """What is forced, and how deep; empty if nothing is."""
    forced = [(move.id, forced_text(move.forced[:2])) for move in forced_moves(plan)]
    if not plan.moves and plan.problem.encoding.rules.interference:
        # It was saved without its geometry.
        steps = [step.connector for step in plan.steps]
        forced = [(step.id, step.details[FORCED]) for step in steps if step.details.get(FORCED)]
    if not forced:
        return ""
    listed = "; ".join(map(", ".join, forced[:3]))
    more = f"; and {len(forced) - 3} more" * (len(forced) > 3)
    return f"{len(forced)} forced step{'s' * (len(forced) > 1)}: {listed}{more}."


def step_labels(plan: Plan) -> list[str]:
    """The ids, each with the values picked for it: ``C4 (T2, -z)``."""
    at_bench = plan.problem.gravity is not None
    names = dict.fromkeys([*plan.problem.attributes, *[MODE] * (not at_bench)])
    picks = {
        label: [
            values[name] + f" {UP}" * (name == UP and at_bench) for name in names if name in values
        ]
        for label, values in plan.chosen.items()
    }
    return [f"{i} ({', '.join(picks[i])})" if picks.get(i) else i for i in plan.sequence]


def plain_number(value: float) -> int | float:
    """A whole cost as an int, so that it prints without a decimal point."""
    return int(value) if float(value).is_integer() and abs(value) < 2**53 else value


def step_cost_text(value: float) -> str:
    """A step's cost in a column of them: to four decimals or four digits, and blank for none."""
    return number_text(round(value, 4) if value >= 1 else float(f"{value:.4g}")) if value else ""


def number_text(value: float) -> str:
    """A cost for people to read."""
    return f"{value:.12g}"

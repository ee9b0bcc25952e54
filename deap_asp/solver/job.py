"""What is asked for: assembly or disassembly, all of it or up to targets, and the steps done."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..exact import best_within
from ..exact.feasibility import first_plan
from ..model import InfeasibleError, InputError, NoPlanError, Problem
from ..model.checks import require_kind
from ..model.derived import beginning_with, disassembly, only, reaching
from ..model.errors import some_of
from ..model.genes import gene_array, permutation_faults
from ..model.given import Chosen, GivenSteps, Values, narrowed, picks_within, unmet, values_of
from ..model.problem import Steps
from ..plans import Milestone, Plan, Step

#: The work, about a nanosecond a unit, of choosing the steps that a workbench's targets need.
_WORK_FOR_TARGETS = 2e8

#: Steps, perhaps with values that are to hold: a plan, some of its steps, or values by id.
Given = Steps | Plan | Sequence[Step] | Mapping[str, Mapping[str, str]]


class Start(NamedTuple):
    """The plan that a search is to improve on, and its sequence as the search takes it."""

    plan: Plan
    genes: list[int]


@dataclass(frozen=True)
class Job:
    """A request to plan a product, and the problems that it comes to.

    Plans are for ``problem``, which is the product, its disassembly or the part that the targets
    need. ``searched`` has the same genes, with the steps done first and their ``values`` fixed.

    With choices, which steps the targets need is part of the search. A sequence then holds all the
    genes, to show that the rest stays possible, and its plan is the part up to the last target.
    """

    product: Problem
    problem: Problem
    searched: Problem
    done: list[str]
    target: list[str]
    reverse: bool
    values: Values = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        product: Problem,
        done: Given | None = None,
        reverse: bool = False,
        target: Steps | None = None,
    ) -> "Job":
        """Check the request. Genes are the product's, though a plan may have fewer."""
        require_kind("problem", product, Problem, "a Problem, such as deap_asp.load gives")
        _point_out_genes(product, done)
        with _naming("the steps done"):
            made = GivenSteps() if done is None else _given(product, done)
        done_ids, values = list(made), values_of(made)
        target_ids = _target_ids(product, target)
        if target is not None and not target_ids:
            raise InputError("the target names no connector")
        problem = disassembly(product) if reverse else product
        for fault in unmet(problem, values, made.places):
            raise InfeasibleError(f"the steps done are impossible: {fault}")
        # What is done already belongs to the plan, whether or not it was needed.
        holding = product.assembly.step_of if product.assembly else str
        goal = problem.genes(
            target_ids and [*dict.fromkeys(map(str, map(holding, target_ids))), *done_ids]
        )
        if goal and problem.gravity is not None:
            problem, goal = _needed_at_bench(problem, goal, done_ids, values), []
        elif goal and not problem.has_choices:
            problem, goal = only(problem, problem.encoding.graph.needed_for(goal)), []
        searched = _searched(problem, goal, done_ids, values)
        return cls(product, problem, searched, done_ids, target_ids, bool(reverse), values)

    def _holding(self, sequence: GivenSteps) -> "Job":
        """The same request, where a sequence's values hold too. Those of the steps done win."""
        given = values_of(sequence)
        if not given:
            return self
        values = {i: {**given.get(i, {}), **self.values.get(i, {})} for i in {*given, *self.values}}
        searched = _searched(self.problem, self.searched.encoding.targets, self.done, values)
        return replace(self, searched=searched, values=values)

    @property
    def _is_open(self) -> bool:
        """Whether plans differ in the steps that they make."""
        return bool(self.searched.encoding.targets)

    def require_plan(self, seconds: float | None = None) -> None:
        """Raise `NoPlanError` unless some plan is found."""
        try:
            first_plan(self.searched, *([] if seconds is None else [seconds]))
        except NoPlanError as error:
            if not self.done:
                raise
            first_plan(self.problem)
            name = f"{self.problem.name}: "
            cause = self._shut_out(error) or str(error).removeprefix(name)
            error.args = (f"{name}after the steps done, {cause}",)
            raise

    def _shut_out(self, error: NoPlanError) -> str:
        """Words for one part that the steps done have shut out; empty if that is not the cause."""
        done = set(self.done)
        late = [label for label in error.members if label not in done]
        early = some_of(label for label in error.members if label in done)
        if len(late) != 1 or not early or self.problem.backwards:
            return ""
        return f"no plan exists: {late[0]} can no longer go in, with {early} in place"

    def plan(self, genes: Sequence[int], values: Chosen | None = None) -> Plan:
        """The plan of one of the search's sequences, with the cheapest values or those given."""
        choices = self.searched.encoding.choices
        if not (values or self.values or self._is_open):
            return Plan(self.problem, self.problem.labels(genes))
        made = genes[: choices.steps_made(gene_array(genes))] if choices else genes
        picked = picks_within(self.problem, self.searched, genes)
        chosen = {label: own | dict((values or {}).get(label, {})) for label, own in picked.items()}
        return Plan(only(self.problem, made), self.problem.labels(made), chosen=chosen)

    def in_true_costs(self, milestone: Milestone) -> Milestone:
        """A milestone without the small price on each step that breaks ties towards a target."""
        if not self._is_open:
            return milestone
        costs, price = (
            self.problem.encoding.costs,
            self.searched.encoding.costs.surcharges.step_price,
        )

        def true(total: float) -> float:
            if costs.exact:
                return math.floor((total + price / 2) * costs.scale) / costs.scale
            return max(0.0, total - price * len(self.problem))

        bound = milestone.lower_bound
        return milestone._replace(cost=true(milestone.cost), lower_bound=bound and true(bound))

    def own_steps(self, sequence: Given) -> GivenSteps:
        """A sequence's ids, all of which must be part of this job, with its values."""
        steps, own = _given(self.product, sequence), set(self.problem.ids)
        if needless := [label for label in steps if label not in own]:
            raise InputError(f"the target has no need of {some_of(needless)}")
        return steps

    def faults(self, steps: GivenSteps) -> list[str]:
        """The rules that a sequence and its values break, or that it leaves no way to keep."""
        genes = self.problem.genes(steps)
        if faults := unmet(self.problem, values_of(steps), steps.places):
            return [*faults, *self.problem.encoding.faults(genes)]
        held = self._holding(steps)
        if faults := narrowed(self.problem, held.values).encoding.faults(genes):
            return faults
        try:
            if self._is_open:
                first_plan(beginning_with(held.searched, genes))
        except NoPlanError as error:
            self.require_plan()
            return [f"it is a dead end for the other steps ({error})"]
        return []

    def omission(self, steps: Sequence[str]) -> str | None:
        """Which steps a sequence lacks or repeats, as in ``must hold each connector once; …``."""
        genes = self.problem.genes(steps)
        ids, targets = self.problem.ids, self.searched.encoding.targets
        optional = np.setdiff1d(range(len(ids)), [*genes, *targets]).tolist() if targets else []
        faults = permutation_faults(gene_array(genes + optional), ids)
        wanted = "each target, and no step twice" if targets else "each connector once"
        return f"must hold {wanted}; {faults}" if faults else None

    def scored(self, steps: GivenSteps) -> Start:
        """A sequence as a plan with its values, or an error that says why it is none."""
        if omission := self.omission(steps):
            raise InputError(f"the sequence {omission}")
        for fault in self.faults(steps):
            raise InfeasibleError(f"the sequence is infeasible: {fault}")
        held, genes = self._holding(steps), self.problem.genes(steps)
        if self._is_open:
            genes = first_plan(beginning_with(held.searched, genes)).tolist()
        return Start(held.plan(genes), genes)

    def carrying_on(self, sequence: Given) -> Start:
        """The steps done, and then the others in the order that ``sequence`` has them."""
        with _naming("the sequence to start from"):
            given, done = self.own_steps(sequence), set(self.done)
            order = self.done + [label for label in given if label not in done]
            values = {label: own for label, own in given.chosen.items() if label not in done}
            steps = GivenSteps(order, values, given.places)
            # A plan may be of another version of the product, and the steps done may have taken
            # another course than it did. Its order is then still a start.
            may_not_fit = isinstance(sequence, Plan) or order != given
            if may_not_fit and not self.omission(steps) and not self._fits(steps):
                steps = GivenSteps(order)
            return self.scored(steps)

    def _fits(self, steps: GivenSteps) -> bool:
        try:
            return not self.faults(steps)
        except InputError:
            return False


def _searched(problem: Problem, goal: Sequence[int], done: list[str], values: Values) -> Problem:
    searched = narrowed(problem, values)
    return beginning_with(reaching(searched, goal) if goal else searched, problem.genes(done))


def _needed_at_bench(
    problem: Problem, goal: Sequence[int], done: list[str], values: Values
) -> Problem:
    """The problem of the steps on the quickest way to some targets, from the usual base.

    They are picked as if nothing had to be held. Their order and sides are left to the search.
    """
    if problem.backwards:
        raise InputError(
            "a disassembly for a workbench takes the whole product apart; to reach a target, leave "
            "out the workbench"
        )
    modes = problem.encoding.rules.modes
    paid = {*problem.attributes, *(modes.charges if modes else ())}
    weights = {name: weight for name, weight in problem.weights.items() if name in paid}
    base = list(problem.assembly.order[:1] if problem.assembly else ())
    weightless = _searched(
        problem.replace(gravity=None, weights=weights), goal, done or base, values
    )
    order = problem.genes(best_within(weightless, _WORK_FOR_TARGETS).order)
    needed = only(problem, order[: max(map(order.index, goal)) + 1])
    return needed if done else beginning_with(needed, needed.genes(base))


def _given(product: Problem, steps: Given) -> GivenSteps:
    """Whatever holds a sequence, as ids and the values that come with them."""
    if isinstance(steps, Plan):
        return GivenSteps(product.labels(steps.sequence), steps.chosen)
    listed: Any = steps
    if isinstance(steps, list | tuple) and steps and all(isinstance(s, Step) for s in steps):
        listed = {step.connector.id: step.connector.attributes for step in listed}
    return GivenSteps(product.labels(listed), values_of(listed), getattr(steps, "places", None))


def _target_ids(product: Problem, target: Steps | None) -> list[str]:
    """The ids of the targets. In a CAD assembly, one may be a part within a step."""
    target = [target] if isinstance(target, str) else target
    if product.assembly and isinstance(target, list | tuple):
        step_of = product.assembly.step_of
        if all(isinstance(label, str) and step_of(label) for label in target):
            return list(dict.fromkeys(map(str, target)))
    _point_out_genes(product, target)
    with _naming("the target"):
        return [] if target is None else list(dict.fromkeys(product.labels(target)))


def _point_out_genes(product: Problem, steps: object) -> None:
    if isinstance(steps, list | tuple):
        product.encoding.numbering.point_out_genes(s for s in steps if not isinstance(s, Step))


@contextmanager
def _naming(argument: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.args = (f"in {argument}: {error}",)
        raise

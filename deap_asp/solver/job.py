"""What is asked for: assembly or disassembly, all of it or up to targets, and the steps done."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from ..exact.feasibility import first_plan
from ..model import InfeasibleError, InputError, NoPlanError, Problem
from ..model.checks import require_kind
from ..model.derived import beginning_with, disassembly, only, reaching
from ..model.errors import some_of
from ..model.genes import gene_array, permutation_faults
from ..model.problem import Steps
from ..plans import Milestone, Plan


@dataclass(frozen=True)
class Job:
    """Plans are for ``problem``; ``searched`` has the same genes, and the steps done as pairs.

    With choices, which steps the targets need is part of the search. A sequence then holds all the
    genes, to show that the rest stays possible, and its plan is the part up to the last target.
    """

    product: Problem
    problem: Problem
    searched: Problem
    done: list[str]
    target: list[str]
    reverse: bool

    @classmethod
    def of(
        cls,
        product: Problem,
        done: Steps | None = None,
        reverse: bool = False,
        target: Steps | None = None,
    ) -> "Job":
        """Check the request. Genes are the product's, though a plan may have fewer."""
        require_kind("problem", product, Problem, "a Problem, such as deap_asp.load gives")
        done_ids = _ids(product, done, "the steps done")
        target_ids = _target_ids(product, target)
        if target is not None and not target_ids:
            raise InputError("the target names no connector")
        problem = searched = disassembly(product) if reverse else product
        # What is done already belongs to the plan, whether or not it was needed.
        holding = product.assembly.step_of if product.assembly else str
        goal = problem.genes(
            target_ids and [*dict.fromkeys(map(str, map(holding, target_ids))), *done_ids]
        )
        if goal and problem.has_choices:
            searched = reaching(problem, goal)
        elif goal:
            problem = searched = only(problem, problem.encoding.graph.needed_for(goal))
        searched = beginning_with(searched, problem.genes(done_ids))
        return cls(product, problem, searched, done_ids, target_ids, bool(reverse))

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
        """A lock between one part and the steps done, as a fitter would put it."""
        done = set(self.done)
        late = [label for label in error.members if label not in done]
        early = some_of(label for label in error.members if label in done)
        if len(late) != 1 or not early or self.problem.backwards:
            return ""
        return f"no plan exists: {late[0]} can no longer go in, with {early} in place"

    def plan(self, genes: Sequence[int]) -> Plan:
        """The plan of one of the search's sequences."""
        choices = self.searched.encoding.choices
        if not (choices and self._is_open):
            return Plan(self.problem, self.problem.labels(genes))
        made = genes[: choices.steps_made(gene_array(genes))]
        chosen = self.searched.chosen(genes)
        return Plan(only(self.problem, made), self.problem.labels(made), chosen=chosen)

    def in_true_costs(self, milestone: Milestone) -> Milestone:
        """Without the price of a step, by which the search settles ties."""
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

    def own_ids(self, sequence: Steps) -> list[str]:
        """A sequence's ids, all of which must be part of this job."""
        ids, own = self.product.labels(sequence), set(self.problem.ids)
        if needless := [label for label in ids if label not in own]:
            raise InputError(f"the target has no need of {some_of(needless)}")
        return ids

    def faults(self, sequence: Steps) -> list[str]:
        """The rules that a sequence breaks, or that it leaves no way to keep."""
        genes = self.problem.genes(self.own_ids(sequence))
        if (faults := self.problem.encoding.faults(genes)) or not self._is_open:
            return faults
        try:
            first_plan(beginning_with(self.searched, genes))
        except NoPlanError as error:
            self.require_plan()
            return [f"it is a dead end for the other steps ({error})"]
        return []

    def omission(self, sequence: Steps) -> str | None:
        """Which steps a sequence lacks or repeats, as in ``must hold each connector once; …``."""
        genes = self.problem.genes(self.own_ids(sequence))
        ids, targets = self.problem.ids, self.searched.encoding.targets
        optional = np.setdiff1d(range(len(ids)), [*genes, *targets]).tolist() if targets else []
        faults = permutation_faults(gene_array(genes + optional), ids)
        wanted = "each target, and no step twice" if targets else "each connector once"
        return f"must hold {wanted}; {faults}" if faults else None

    def completed(self, sequence: Steps) -> list[int]:
        """A plan as one of the search's sequences."""
        ids = self.own_ids(sequence)
        if omission := self.omission(ids):
            raise InputError(f"the sequence {omission}")
        for fault in self.faults(ids):
            raise InfeasibleError(f"the sequence is infeasible: {fault}")
        genes = self.problem.genes(ids)
        return first_plan(beginning_with(self.searched, genes)).tolist() if self._is_open else genes

    def carrying_on(self, sequence: Steps) -> list[int]:
        """The steps done, and then the others in the order that ``sequence`` has them."""
        done = set(self.done)
        with _naming("the sequence to start from"):
            return self.completed(self.done + [i for i in self.own_ids(sequence) if i not in done])


def _ids(product: Problem, steps: Steps | None, argument: str) -> list[str]:
    if isinstance(steps, list | tuple):
        product.encoding.numbering.point_out_genes(steps)
    with _naming(argument):
        return [] if steps is None else product.labels(steps)


def _target_ids(product: Problem, target: Steps | None) -> list[str]:
    """In a CAD assembly, a target may be a part within a step."""
    target = [target] if isinstance(target, str) else target
    if product.assembly and isinstance(target, list | tuple):
        step_of = product.assembly.step_of
        if all(isinstance(label, str) and step_of(label) for label in target):
            return list(dict.fromkeys(map(str, target)))
    return list(dict.fromkeys(_ids(product, target, "the target")))


@contextmanager
def _naming(argument: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.args = (f"in {argument}: {error}",)
        raise

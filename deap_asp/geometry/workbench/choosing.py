"""Choosing a product's sub-assemblies, by the cost of the plans that each choice allows."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...exact import best_within
from ...exact.equal_parts import with_equal_parts_together
from ...model import Problem
from ...model.assembly import TOOL, Findings
from ...model.errors import some_of
from ..corrections import Corrections
from ..planning.items import Item, Items, joined, parts_of
from ..planning.planner import Planner
from ..planning.remedies import Deadlock
from ..planning.scheme import Scheme
from ..recognition import HAND
from ..sets import members
from ..steps import Steps
from ..tolerances import (
    DOUBLE_TRIAL,
    FINAL_WORK,
    PROOF_WORK,
    PROVABLE_ITEMS,
    TRIAL_ITEMS,
    TRIAL_WORK,
)
from .awkward import Awkwardness
from .bench import Bench
from .candidates import drawn_subassemblies
from .problems import Planned, WorkbenchStatement, assembly_of
from .seconds import SECONDS, STEP, SUBASSEMBLY, with_given
from .widening import widened

# The designer's word counts for what any sub-assembly adds at the usual weights: its start, the
# step that fits it, and picking up its tool again. It never makes a plan dearer than the
# order that geometry proposed.
_TRUST = SECONDS[SUBASSEMBLY] + SECONDS[STEP] + SECONDS[TOOL]


class _Proposal(NamedTuple):
    """Some items, a scheme for them and its plan. ``inner`` has those of its sub-assemblies."""

    items: Sequence[Item]
    scheme: Scheme
    bases: list[Item]
    inner: "dict[Item, _Proposal]"
    planned: Planned
    order: list[Item]
    #: What the order that its search started from costs.
    first_cost: float

    @property
    def held(self) -> list[list[Item]]:
        """The items that are held after each step of the plan."""
        problem, ids = self.planned.problem, self.planned.order
        item_of = dict(zip(ids, self.order, strict=True))
        return [[item_of[label] for label in step.after] for step in problem.held(ids)]


class Chooser:
    """Compares schemes by planning each in brief, with the user's weights.

    Geometry says which schemes there are. The effort is counted, so the choice is repeatable.
    """

    def __init__(
        self, planner: Planner, bench: Bench, given: Corrections, weights: Mapping[str, float]
    ) -> None:
        self._planner, self._bench, self._given = planner, bench, given
        self._tools = [(part.fastener and part.fastener.tool) or HAND for part in bench.parts]
        self._steps = Steps(bench.parts, self._tools, given)
        self._weights = with_given(weights, self._steps.columns)
        self._base = 1 << self._steps.numbers[given.base] if given.base else 0
        self._best: dict[frozenset[int], _Proposal] = {}
        self._effort, self._comparisons = TRIAL_ITEMS, list[str]()

    def problem(self, items: Sequence[Item], name: str, findings: Findings) -> Problem:
        """The problem of the best scheme that was found."""
        forced = self._scheme(items, self._bases(items)[0]).forced
        self._bench.count_as_held(forced)
        # Proposals have used up names for groups, so the ids are given afresh.
        steps = Steps(self._bench.parts, self._tools, self._given)
        best = self._chosen(items)
        plans = self._settled_within(best, steps)
        stated = WorkbenchStatement(
            best.scheme, best.bases, plans, self._planner, steps, self._bench
        )
        guesses = tuple(self._bench.bonded())
        return stated.problem(
            name, self._weights, best.order, self._comparisons, findings=findings, guesses=guesses
        )

    def _chosen(self, items: Sequence[Item]) -> _Proposal:
        if (key := frozenset(item.parts for item in items)) not in self._best:
            best = self._from_best_base(items)
            unplanned = best.first_cost
            for alike in drawn_subassemblies(items, best.order[0], self._bench):
                most = min(best.planned.cost + _TRUST * len(alike), unplanned)
                best = self._with_groups(best, alike, most)
            self._best[key] = self._with_more_ways(self._with_less_to_hold(best))
        return self._best[key]

    def _from_best_base(self, items: Sequence[Item]) -> _Proposal:
        """The search can start from any base, but each base needs remedies of its own."""
        first, *others = self._bases(items)
        tried = [self._proposal(items, self._scheme(items, first))]
        if any(item.passes for item in tried[0].scheme.items) and not parts_of(items) & self._base:
            # To spare force, even a slight base is worth a try.
            others += [b for b in self._planner.bases(items) if b is not first and b not in others]
        for base in others:
            least = min(proposal.scheme.drawbacks for proposal in tried)
            if (least.forced or least.groups) and self._may_spend(items):
                scheme = self._scheme(items, base)
                if scheme.drawbacks < least:
                    tried.append(self._proposal(items, scheme))
        return min(tried, key=lambda proposal: proposal.planned.cost)

    def _with_less_to_hold(self, best: _Proposal) -> _Proposal:
        """Each group that is taken changes what is held, and so what is worth trying next."""
        tried: set[int] = set()
        while True:
            for alike in Awkwardness(best.order, best.held, self._weights, self._bench).groups():
                if alike[0].parts not in tried:
                    tried.add(alike[0].parts)
                    proposal = self._with_groups(best, alike, math.nextafter(best.planned.cost, 0))
                    if proposal is not best:
                        break
            else:
                return best
            best = proposal

    def _with_groups(self, best: _Proposal, alike: list[Item], most: float) -> _Proposal:
        """The same with each of these groups built apart, if that costs ``most`` or less."""
        found, groups = Items(best.items), list[Item]()
        for group in alike:
            own = found.holding(group.parts)
            taken = parts_of(groups) | best.scheme.items[0].parts
            if len(own) > 1 and parts_of(own) == group.parts and not group.parts & taken:
                groups.append(replace(joined(own, reason=group.reason), cheeks=group.cheeks))
        items = [
            item.waiting_for(parts_of(group for group in groups if group.cheeks & item.parts))
            for item in best.items
            if not item.parts & parts_of(groups)
        ] + groups
        if not groups or len(items) < 2 or not self._may_spend(best.items):
            return best
        bases = [item for item in items if item.parts & best.scheme.items[0].parts]
        try:
            scheme = self._scheme(items, bases[0])
        except Deadlock:  # The user's predecessors lead out of a group and back into it.
            return best
        if len(scheme.forced) > len(best.scheme.forced):
            return best
        proposal = self._proposal(items, scheme, best.order)
        cost, without = proposal.planned.cost, best.planned.cost
        sizes = self._bench.survey.arrangement.sizes
        largest = (max(members(group.parts), key=sizes.__getitem__) for group in groups)
        names = some_of(self._bench.parts[part].id for part in largest)
        is_taken = cost <= most
        self._comparisons.append(
            f"Building apart the {groups[0].parts.bit_count()} parts around {names} costs {cost:g} "
            f"against {without:g}, so it is {'done' if is_taken else 'not done'}."
        )
        return proposal if is_taken else best

    def _with_more_ways(self, best: _Proposal) -> _Proposal:
        """Further ways in for what is held, and for what is fitted meanwhile."""
        steps = zip(best.order, best.held, strict=True)
        awkward = [item for fitted, held in steps if held for item in (*held, fitted)]
        scheme = widened(best.scheme, awkward, self._planner) if awkward else None
        return best if scheme is None else self._proposal(best.items, scheme, best.order)

    def _may_spend(self, items: Sequence[Item]) -> bool:
        if self._effort < (effort := len(items) + len(items) ** 2 // DOUBLE_TRIAL):
            return False
        self._effort -= effort
        return True

    def _bases(self, items: Sequence[Item]) -> list[Item]:
        return [item for item in items if item.parts & self._base] or self._bench.bases(items)

    def _scheme(self, items: Sequence[Item], base: Item) -> Scheme:
        return self._planner.scheme(items, (base.parts & self._base or base.parts).bit_length() - 1)

    def _proposal(
        self, items: Sequence[Item], scheme: Scheme, like: Sequence[Item] = ()
    ) -> _Proposal:
        """Its search starts from an order ``like`` one that is known to be good, if it can."""
        inner = {item: self._chosen(item.inner) for item in scheme.inner}
        scheme = replace(scheme, inner={item: proposal.scheme for item, proposal in inner.items()})
        bases = list(dict.fromkeys([scheme.items[0], *self._bases(scheme.items)]))
        plans = {item: proposal.planned for item, proposal in inner.items()}
        # Each further base thins out a brief search, so a variant keeps to those that matter.
        known = [*bases[:2], *(base for base in bases if like and base.parts & like[0].parts)]
        tried = list(dict.fromkeys(known)) if like else bases
        stated = WorkbenchStatement(scheme, tried, plans, self._planner, self._steps, self._bench)
        problem = stated.problem("proposal", self._weights, scheme.items)
        item_of = {self._steps.id(item, scheme): item for item in scheme.items}
        places = {part: place for place, item in enumerate(like) for part in members(item.parts)}
        starts = [list(item_of)] + [
            sorted(item_of, key=lambda i: pick(map(places.__getitem__, members(item_of[i].parts))))
            for pick in ((min, max) if like else ())
        ]
        start = min(filter(problem.is_feasible, starts), key=problem.cost)
        planned = _searched(problem, start, TRIAL_WORK)
        order = [item_of[label] for label in planned.order]
        return _Proposal(items, scheme, bases, inner, planned, order, problem.cost(start))

    def _settled_within(self, proposal: _Proposal, steps: Steps) -> dict[Item, Planned]:
        """The plans of a proposal's sub-assemblies, which `solve` leaves as they are."""
        settled = {}
        for item, own in proposal.inner.items():
            plans = self._settled_within(own, steps)
            stated = WorkbenchStatement(
                own.scheme, own.bases, plans, self._planner, steps, self._bench
            )
            problem = stated.problem(steps.id(item, proposal.scheme), self._weights, own.order)
            planned = _searched(problem, assembly_of(problem).order, FINAL_WORK)
            tidy = with_equal_parts_together(problem, problem.genes(planned.order))
            planned = replace(planned, order=tuple(problem.labels(tidy)))
            if planned.order != assembly_of(problem).order:
                problem = problem.replace(
                    assembly=replace(assembly_of(problem), order=planned.order)
                )
            settled[item] = replace(planned, problem=problem)
        return settled


def _searched(problem: Problem, start: Sequence[str], work_per_step: int) -> Planned:
    work = max(work_per_step * len(problem), PROOF_WORK * (len(problem) <= PROVABLE_ITEMS))
    order, cost, _ = best_within(problem, work, start)
    return Planned(problem, tuple(order), cost)

"""A first plan where the rules have dead ends, or the reason why there is none."""

import math
from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from ..kernels.arrays import Array, Genes
from ..kernels.model.rule_lists import BLOCKERS, NEEDS
from ..kernels.rng import seeded
from ..model import NoPlanError, Problem
from ..model.errors import some_of
from ..model.graph import PrecedenceGraph
from ..model.rules import without_conditions
from ..preparation import tables_of
from ..preparation.routes import Route
from .beam_pass import BeamPass, widest
from .choice_space import ChoiceSpace

_WORK_A_SECOND = 10**9
_SLICE = 10_000_000
_MEMORY = 2**28
_SHUFFLES = 8
# By the targets. Problems that share a graph differ in nothing else that bears on feasibility.
_PLANS: WeakKeyDictionary[PrecedenceGraph, dict[tuple[int, ...], Genes]] = WeakKeyDictionary()


def first_plan(problem: Problem, seconds: float = 10) -> Genes:
    """A feasible sequence, always the same one, or `NoPlanError` after about that much work."""
    encoding = problem.encoding
    if not encoding.is_restricted:
        return encoding.graph.order.copy()
    known = _PLANS.setdefault(encoding.graph, {})
    if encoding.targets not in known:
        plan = next((order for order in _attempts(problem) if order is not None), None)
        if plan is None:
            _refuse_locks(problem)
            with seeded(0):
                plan = _by_beam(problem, seconds * _WORK_A_SECOND)
        known[encoding.targets] = plan
    return known[encoding.targets].copy()


def _attempts(problem: Problem) -> Iterator[Genes | None]:
    rng = np.random.default_rng(0)
    orders: list[Array] = [
        problem.encoding.graph.order,
        *(rng.permutation(len(problem)) for _ in range(_SHUFFLES)),
    ]
    hint = getattr(problem.assembly, "order", ())
    if sorted(hint) == sorted(problem.ids):
        orders.insert(0, np.array(problem.genes(hint)[:: -1 if problem.backwards else 1]))
    for genes in orders:
        for route in tables_of(problem).routes.promising:
            yield route.arranged(genes)


def _by_beam(problem: Problem, work: float) -> Genes:
    """Widen the beam. Unless moves are forbidden, costs are left out, which spares branches."""
    tables, width = tables_of(problem), 8
    routes = tables.routes.promising
    if not problem.encoding.costs.surcharges.forbids:
        routes = [route.changed(targets=route.arrays.targets & np.uint64(0)) for route in routes]
    elif problem.encoding.targets:
        routes = [tables.routes.printed]
    spaces = [ChoiceSpace(tables, route) for route in routes]
    while work > 0 and width <= 4 * widest(len(problem), _MEMORY):
        for space in spaces:
            if space.offset == math.inf:
                raise _dead_end(problem, proved=True)
            beam = BeamPass(space, width, _MEMORY)
            while not beam.is_finished and beam.work < max(work, 10 * _SLICE):
                beam.advance(_SLICE, math.inf)
            if beam.sequence:
                return np.array(beam.sequence, np.int32)
            if beam.bound == math.inf:
                raise _dead_end(problem, proved=True)
            work -= beam.work
        width *= 4
    raise _dead_end(problem, proved=False)


def _refuse_locks(problem: Problem) -> None:
    """Each kind of rule by itself has no dead ends on one route, so a walk settles it."""
    routes, size = tables_of(problem).routes, len(problem)
    rules = routes.building.arrays.rules
    unblocked = without_conditions(rules, BLOCKERS)
    ungrouped = without_conditions(rules, NEEDS)
    ungrouped = ungrouped._replace(group_start=np.zeros_like(rules.group_start))
    for route, kept, cause in (
        (routes.removing, ungrouped, "lock each other, for none can be the last to go in"),
        (routes.building, unblocked, "lock each other, for each waits for another of them"),
    ):
        alone = route.changed(rules=kept._replace(needs_contact=False), travel=np.zeros((0, 0)))
        if len(stuck := alone.stuck(np.zeros(size, bool))):
            raise _error(problem, _core(alone, stuck), f"no plan exists: {{}} {cause}")
    if (contacts := problem.encoding.rules.contacts) is not None:
        from ..model.components import components

        pieces = components(contacts[:, 0], contacts[:, 1], size)
        if len(loose := np.flatnonzero(pieces != np.bincount(pieces).argmax())):
            raise _error(problem, loose, "no plan exists: nothing joins {} to the other parts")


def _core(route: Route, stuck: Array) -> Array:
    """Leave out the genes that are only held up by the lock, first many at a time."""
    chunk = len(stuck)
    while chunk > 1:
        chunk = (chunk + 1) // 2
        for gone in np.array_split(stuck, -(-len(stuck) // chunk)):
            placed = np.ones(route.graph.size, bool)
            placed[np.setdiff1d(stuck, gone)] = False
            stuck = fewer if len(fewer := route.stuck(placed)) else stuck
    return stuck


def _dead_end(problem: Problem, proved: bool) -> NoPlanError:
    nothing = np.zeros(len(problem), bool)
    left = [route.stuck(nothing) for route in tables_of(problem).routes.promising]
    verdict = "no plan exists" if proved else "no plan was found, though none is proved impossible"
    text = (
        f"{verdict}: every order {'' if proved else 'tried '}breaks a rule; one is left with {{}}"
    )
    error = _error(problem, min(left, key=lambda genes: len(genes) or math.inf), text)
    error.proved = proved
    return error


def _error(problem: Problem, genes: Array, text: str) -> NoPlanError:
    members = tuple(problem.labels(genes))
    error = NoPlanError(f"{problem.name}: {text.format(some_of(members, 20))}")
    error.members = members
    return error

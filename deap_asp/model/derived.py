"""Problems made from another: a begun assembly, a disassembly, or the way to some targets."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from .connector import Connector, narrowed_connector
from .costs import AttributeCosts, Costs, MatrixCosts
from .directions import DIRECTION, axis_direction, opposite
from .errors import InfeasibleError, InputError
from .graph import PrecedenceGraph
from .mode import Mode
from .mode_costs import GRAVITY_WEIGHTS, ModeCosts
from .problem import Problem
from .rules import direction_attribute
from .surcharges import Surcharges


def _with(problem: Problem, **changes: Any) -> Problem:
    return Problem._encoded(replace(problem.encoding, **changes))


def beginning_with(problem: Problem, done: Sequence[int]) -> Problem:
    """The same genes and costs, with pairs added so that every sequence begins with ``done``."""
    if not done:
        return problem
    _require_possible(problem, done)
    rest = sorted(set(range(len(problem))).difference(done))
    added = np.array([*pairwise(done), *((done[-1], gene) for gene in rest)], np.int64)
    pairs = np.vstack([problem.encoding.graph.pairs, added.reshape(-1, 2)])
    return _with(problem, graph=PrecedenceGraph(len(problem), pairs))


def _require_possible(problem: Problem, done: Sequence[int]) -> None:
    genes, counts = np.unique(done, return_counts=True)
    for gene in genes[counts > 1][:1]:
        raise InputError(f"the steps done list {problem.ids[gene]} twice")
    faults = problem.encoding.faults
    if faults(done):
        step = 1 + bisect_left(range(len(done)), True, key=lambda n: bool(faults(done[: n + 1])))
        raise InfeasibleError(
            f"the steps done are impossible at step {step}: {faults(done[:step])[0]}"
        )


def disassembly(problem: Problem) -> Problem:
    """Precedence reversed, directions flipped, and the other rules read from the end.

    Changeovers and travel stay as listed: they are about the order in which steps are made.
    """
    if problem.encoding.is_matrix:
        raise InputError(
            f"{problem.name} is a cost matrix, which does not say what taking it apart costs; "
            "reverse needs a product table"
        )
    rules = problem.encoding.rules
    has_vectors = bool(rules.interference or rules.modes)
    return problem.replace(
        connectors=[_flipped(each, has_vectors) for each in problem.connectors],
        precedence=[(after, before) for before, after in problem.precedence],
        backwards=bool(rules or rules.modes) and not rules.backwards,
    )


def _flipped(connector: Connector, flips_vectors: bool) -> Connector:
    @cache
    def flip(name: str, value: str) -> str:
        is_direction = name.casefold() == DIRECTION and (flips_vectors or axis_direction(value))
        return opposite(value) if is_direction else value

    values = {n: [flip(n, v) for v in connector.values(n)] for n in connector.attributes}
    details = {name: flip(name, value) for name, value in connector.details.items()}
    modes = [
        replace(mode, attributes={name: flip(name, v) for name, v in mode.attributes.items()})
        for mode in connector.modes
    ]
    return replace(connector, candidates=values, details=details, modes=modes)


def only(problem: Problem, genes: Sequence[int]) -> Problem:
    """The problem of some steps that can be made before all the others."""
    if len(genes) == len(problem):
        return problem
    kept, given = sorted(genes), problem.arguments()
    ids = dict.fromkeys(problem.ids[gene] for gene in kept)

    def inside(pairs: Any) -> list[tuple[str, str]]:
        return [(first, second) for first, second in pairs if first in ids and second in ids]

    given["precedence"] = inside(problem.precedence)
    for name in given.keys() & {"matrix", "travel"}:
        given[name] = given[name][np.ix_(kept, kept)]
    if "matrix" in given:
        return Problem.from_matrix(given["matrix"], given["precedence"], ids=ids, name=problem.name)
    given["connectors"] = [problem.connectors[gene] for gene in kept]
    given["interference"] = {d: inside(pairs) for d, pairs in problem.interference.items()}
    given["contacts"] = None if problem.contacts is None else inside(problem.contacts)
    given["times"] = given.get("times") and {label: given["times"][label] for label in ids}
    groups = [(group, label) for group, label in problem.either_or if label in ids]
    if problem.backwards:
        # The others stay in place throughout, where they block, and meet every need for them.
        groups += [(group, label) for label, group in _touching(problem).items() if label in ids]
        groups = [(group, label) for group, label in groups if all(each in ids for each in group)]
        given |= {"contacts": None, "connectors": _past_the_others(problem, kept)}
    given["either_or"] = [([e for e in group if e in ids], label) for group, label in groups]
    given["connectors"] = [
        _modes_among(each, ids, problem.backwards) for each in given["connectors"]
    ]
    if problem.gravity is not None:
        given["gravity"] = problem.gravity.among(kept)
    given["weights"] = weights_in_use(problem, given["connectors"])
    return Problem(**given)


def _modes_among(connector: Connector, ids: Mapping[str, None], backwards: bool) -> Connector:
    """The modes that can be open while the other steps are not made, and without those steps."""

    def among(mode: Mode) -> Mode:
        needs, blockers = (
            [i for i in own if i in ids] for own in (mode.predecessors, mode.blockers)
        )
        return replace(mode, predecessors=needs, blockers=blockers)

    def is_open(mode: Mode) -> bool:
        return all(label in ids for label in (mode.blockers if backwards else mode.predecessors))

    modes = [among(mode) for mode in connector.modes if is_open(mode)]
    return replace(connector, modes=modes) if modes else connector


def weights_in_use(problem: Problem, connectors: Sequence[Connector]) -> dict[str, float]:
    """The problem's weights, less those that only modes charge which these connectors lack."""
    modes = problem.encoding.rules.modes
    unused = set(modes.charges if modes else ()).difference(problem.attributes)
    unused -= {name for each in connectors for mode in each.modes for name in mode.charges}
    unused -= set(GRAVITY_WEIGHTS if problem.gravity is not None else ())
    return {name: weight for name, weight in problem.weights.items() if name not in unused}


def _touching(problem: Problem) -> dict[str, list[str]]:
    touching: dict[str, list[str]] = {}
    for pair in problem.contacts or ():
        for first, second in (pair, pair[::-1]):
            touching.setdefault(first, []).append(second)
    return touching


def _past_the_others(problem: Problem, kept: list[int]) -> list[Connector]:
    """The kept connectors, without the directions that any other blocks."""
    rules, name = problem.encoding.rules, direction_attribute(problem.connectors[0])
    if not rules.interference:
        return [problem.connectors[gene] for gene in kept]
    blocked = {}
    for direction in {d for gene in kept for d in problem.connectors[gene].values(name)}:
        genes, blockers = rules.in_the_way(direction).T
        blocked[direction] = set(genes[~np.isin(blockers, kept)].tolist())

    def narrowed(gene: int) -> Connector:
        each = problem.connectors[gene]
        free = [direction for direction in each.values(name) if gene not in blocked[direction]]
        return narrowed_connector(each, {name: free})

    return list(map(narrowed, kept))


def reaching(problem: Problem, targets: Sequence[int]) -> Problem:
    """The same genes, where nothing is paid after the last target.

    Each step before pays a price so small that it only settles ties, for the fewer steps.
    """
    if problem.gravity is not None:
        raise InputError(
            "a plan for a workbench makes the whole product; for a target, leave out the workbench"
        )
    costs = problem.encoding.costs
    parts = costs.weighted_parts
    positive = (w * part.min(where=part > 0, initial=np.inf) for part, w in parts if w)
    least = 1 / costs.scale if costs.exact else 1e-7 * min(positive)
    price = float(f"1e{math.floor(math.log10(least / (len(problem) + 1)))}")
    surcharges = replace(costs.surcharges, step_price=price)
    priced = _costs(problem, costs.term_weights, costs.changeovers, surcharges)
    return _with(problem, costs=priced, targets=tuple(targets))


def without_contacts(problem: Problem) -> Problem:
    """The same genes and costs, where a part need not touch those in place."""
    return _with(problem, rules=replace(problem.encoding.rules, contacts=None))


def reweighted(problem: Problem, weights: Sequence[float] | Mapping[str, float]) -> Problem:
    """The same genes, where only the terms given cost anything.

    They are given by name, or as one weight for each attribute.
    """
    costs = problem.encoding.costs
    if not isinstance(weights, Mapping):
        names = costs.term_of.values() if isinstance(costs, ModeCosts) else problem.attributes
        weights = dict(zip(names, weights, strict=True))
    by_name = {name: weights.get(name, 0) for name in costs.term_weights}
    own = problem.encoding.costs.surcharges
    surcharges = Surcharges(own.travel if own.forbids else None, travel_weight=0.0)
    return _with(problem, costs=_costs(problem, by_name, {}, surcharges, longest=0))


def capped(problem: Problem, limit: float) -> Problem:
    """The same genes, with every finite cost above ``limit`` lowered to it."""
    costs, own = problem.encoding.costs, problem.encoding.costs.surcharges

    def lowered(table: Any, most: float = limit) -> Any:
        return None if table is None else np.where(table < np.inf, np.minimum(table, most), table)

    if costs.matrix is not None:
        return _with(problem, costs=MatrixCosts(lowered(costs.matrix), own.step_price))
    weights = {name: min(weight, limit) for name, weight in costs.term_weights.items()}
    changeovers = {
        name: {change: min(cost, limit) for change, cost in listed.items()}
        for name, listed in costs.changeovers.items()
    }
    travel = lowered(own.travel, np.ceil(limit / (own.travel_weight or 1)))
    surcharges = replace(own, travel=travel, times=lowered(own.times))
    return _with(problem, costs=_costs(problem, weights, changeovers, surcharges, longest=limit))


def _costs(
    problem: Problem,
    weights: Any,
    changeovers: Any,
    surcharges: Surcharges,
    longest: float = math.inf,
) -> Costs:
    """Other costs of the same kind, in which no mode takes more time than ``longest``."""
    costs = problem.encoding.costs
    if costs.matrix is not None:
        return MatrixCosts(costs.matrix, surcharges.step_price)
    if isinstance(costs, ModeCosts):
        table = replace(costs.table, times=np.minimum(costs.table.times, longest))
        return ModeCosts(table, weights, changeovers, surcharges, costs.gravity)
    return AttributeCosts(problem.connectors, weights, changeovers, surcharges)

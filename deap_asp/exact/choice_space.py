"""What a pass walks through for a problem with choices."""

from collections.abc import Callable

import numpy as np

from ..kernels.arrays import Array, Genes, with_own_scratch
from ..kernels.beam.by_choice import ChoiceArrays, batch, expand_options, make_move
from ..kernels.beam.streaks import BY_CLASSES
from ..kernels.model.rule_lists import BLOCKERS, NEEDS, RuleLists
from ..kernels.rng import chance
from ..model.rules import condition_lists, rows_of
from ..preparation.routes import Route, bit_set
from ..preparation.search_tables import SearchTables
from .class_rules import allows_class_rules
from .streak_tables import random_guide, streaks_of


class ChoiceSpace:
    """The beam's states along one route of a problem with choices.

    With targets, a space that ``is_eager`` takes along genes that the targets may not need. It
    leaves out the price of a step, so it bounds the cost far sooner, and blurs only the ties.
    """

    def __init__(self, tables: SearchTables, route: Route, is_eager: bool = False) -> None:
        assert tables.choices
        arrays, prices, size = route.arrays, tables.choices.prices, tables.graph.size
        self._route, self.graph = route, route.graph
        self.expand: Callable[..., int] = expand_options
        genes, classes = options = rows_of(arrays.options).T
        has_travel, depot = len(arrays.travel) > 0, len(arrays.units) - 1
        self.depot = len(genes) if has_travel else depot

        self.is_needed = is_needed = np.zeros(size, bool)
        is_needed[route.graph.needed_for(np.flatnonzero(prices.is_target).tolist())] = True
        self.offset = route.offset + float(prices.own[is_needed].sum())
        has_class_rules = allows_class_rules(tables) and not has_travel
        useful = _useful(route, is_needed) if has_class_rules else np.ones(size, bool)
        takers = np.zeros((depot, size), bool)
        is_cheapest = arrays.extras == 0
        takers[classes[is_cheapest], genes[is_cheapest]] = has_class_rules
        takers &= useful if is_eager else is_needed

        forks = [] if arrays.building or not prices.is_target.all() else _forks(arrays.rules)
        needed = options.T[is_needed[genes]]
        streaks, credits = streaks_of(tables, route.graph, route.step, needed, forks)
        # A gene with few options is the harder to fit in later.
        counts = np.bincount(genes, minlength=size)
        self._scarcity = streaks.prices[:, BY_CLASSES].max() * is_needed / counts
        self._arrays = ChoiceArrays(
            arrays,
            np.append(genes, size).astype(np.uint32),
            np.append(classes, depot).astype(np.uint32),
            arrays.units if has_class_rules else arrays.units[:0],
            bit_set(takers),
            bit_set(useful),
            prices.own * ~is_needed * (not is_eager),
            credits * is_needed,
            0.0,
            streaks,
            np.empty(len(genes), np.uint32),
            np.zeros(depot, bool),
            np.empty(size, np.int32),
            *route.scratch(),
        )
        is_digging = not (arrays.building or prices.is_target.all())
        self._detour = float(arrays.units.max() + prices.own.max()) * is_digging

    def arrays(self) -> ChoiceArrays:
        streaks, credits = random_guide(self._arrays.streaks, self._arrays.credits)
        credits += chance().uniform(0.0, 0.2) * self._scarcity
        detour = chance().uniform(0.05, 0.5) * self._detour
        return self._unshared()._replace(streaks=streaks, credits=credits, detour=detour)

    def _unshared(self) -> ChoiceArrays:
        return with_own_scratch(self._arrays, "moves", "is_listed", "taken", "stack", "seen")

    def batched(self, genes: Genes, classes: Array) -> Genes:
        """A feasible order, where each step in its class takes along all that it can."""
        step = self._route.step
        order = np.empty(len(genes), np.int32)
        space = self._unshared()
        is_done = batch(space, self._route.start(), genes[::step].copy(), classes, order)
        return order[::step].copy() if is_done else genes

    def sequence(self, moves: list[int]) -> list[int]:
        space, bits, order = self._unshared(), self._route.start(), list[int]()
        targets = space.route.targets
        for move in moves:
            is_paid = bool((targets & ~bits[: len(targets)]).any())
            order += space.taken[: make_move(space, bits, len(order), move, is_paid)].tolist()
        return order[:: self._route.step]


def choice_spaces(tables: SearchTables) -> list[ChoiceSpace]:
    """The spaces that are worth searching, the more promising first."""
    assert tables.choices
    routes, prices, rules = tables.routes, tables.choices.prices, tables.choices.rules
    if not prices.is_target.all():
        spaces = [ChoiceSpace(tables, routes.printed)]
        if allows_class_rules(tables) and not len(prices.travel):
            spaces.append(ChoiceSpace(tables, routes.printed, is_eager=True))
        return spaces
    # Building under interference alone would meet dead ends, and have nothing to make up for them.
    has_other_rules = rules.needs_contact or len(rules.members.items) or rules.masks[:, NEEDS].any()
    count = 1 if rules.masks[:, BLOCKERS].any() and not has_other_rules else 2
    return [ChoiceSpace(tables, route) for route in routes.promising[:count]]


def _forks(rules: RuleLists) -> list[tuple[int, Array]]:
    owners = np.repeat(np.arange(len(rules.group_start) - 1), np.diff(rules.group_start))
    groups = np.split(rules.members.items, rules.members.start[1:-1])
    return list(zip(owners.tolist(), groups, strict=False))


def _useful(route: Route, is_needed: Array) -> Array:
    """The needed genes, and whatever any of them may have to wait for."""
    arrays, rules, size = route.arrays, route.arrays.rules, route.graph.size
    if is_needed.all():
        return is_needed
    waits = [route.graph.pairs[:, ::-1], rows_of(arrays.hindered), rows_of(arrays.leaning)]
    awaited_in = [
        (rules.condition_start, condition_lists(rules, NEEDS if arrays.building else BLOCKERS))
    ]
    for starts, lists in awaited_in + [(rules.group_start, rules.members)] * arrays.building:
        entries, others = rows_of(lists).T
        owners = np.repeat(np.arange(size), np.diff(starts))
        waits.append(np.column_stack([owners[entries], others]))
    if arrays.building:
        waits.append(rows_of(rules.touching))
    waiting, awaited = np.vstack(waits).T
    useful, count = is_needed.copy(), 0
    while count < (count := useful.sum()):
        useful[awaited[useful[waiting]]] = True
    return useful

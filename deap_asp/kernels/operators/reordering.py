"""Simulated annealing for a problem with gravity, where a step's cost depends on all before it.

Reordering a *window* of the assembly leaves the work before it and after it as they were. So the
search walks along the order, keeps the state of the work so far, and tries windows that begin
there. For each slot it knows the least cost up to that step, and the least after it. So a try takes
time only for its window, and is yet scored exactly, with the best modes for the whole order.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Genes, Graph, signed, unsigned
from ..jit import helper, kernel
from ..model.holding import Holding, add_step, begin, keep, undo
from ..model.menu import CLOSED, Menu, cheapest_open
from ..model.rule_lists import Lists, RuleLists, any_is, has, is_supported, toggle
from ..rng import uniform

# A walk's figures. Its costs leave out what every order pays.
COST, BEST_COST, PLACE, WORK, LAPS = range(5)
# The work for each step of a window: to draw it, to price it, and to count what is held.
_DRAWING_WORK, _PRICING_WORK, _HOLDING_WORK = 10, 100, 1200


class Workbench(NamedTuple):
    """What the search reads, in the order of assembly."""

    graph: Graph
    rules: RuleLists
    menu: Menu
    kinds: Array  # By gene, its class when it is made at its cheapest.


class PricedOrder(NamedTuple):
    """An order, or a window of one, with its costs."""

    order: Genes
    bits: Array  # The genes in place.
    own: Floats  # By slot, the extra of its cheapest open option.
    holds: Floats  # By place and side, the price of what is held after that step.
    behind: Floats  # By slot, the least that the later steps cost.


class Reordering(NamedTuple):
    """A search in progress. The steps before ``figures[PLACE]`` are in ``holding``."""

    now: PricedOrder
    trial: PricedOrder
    ahead: Floats  # By slot, the least cost up to and including its step.
    holding: Holding
    marked: Array  # A bit set of the genes that a try moves.
    best: Genes
    figures: Floats
    rng: Array


@kernel
def reorder(
    bench: Workbench, walk: Reordering, temperature: float, reach: int, tries: int, work: int
) -> None:
    """Try windows of up to ``reach`` steps, so many at each place, for that much more work.

    At a temperature of 0 only gains are taken. The base stays first.
    """
    figures, order = walk.figures, walk.now.order
    limit, size = figures[WORK] + work, len(order)
    while figures[WORK] < limit:
        start = signed(figures[PLACE])
        if start == 0:
            _begin_lap(bench, walk)
        for _ in range(tries if 0 < start < size - 1 else 0):
            span = 2 + int(
                (min(reach, size - start) - 1.0) ** uniform(walk.rng) - uniform(walk.rng)
            )
            end = min(size, start + span)
            figures[WORK] += 50 + _DRAWING_WORK * span
            _draw(bench, walk, start, end)
            if _is_feasible(bench, walk, start, end):
                allowed = -temperature * math.log(1 - uniform(walk.rng)) if temperature else -0.5
                _try(bench, walk, start, end, figures[COST] + allowed)
        if start:
            add_step(walk.holding, signed(order[start]))
            keep(walk.holding)
        toggle(walk.now.bits, signed(order[start]))
        _look_ahead(bench.menu, walk, walk.now, start)
        figures[WORK] += _PRICING_WORK + _HOLDING_WORK
        figures[PLACE] = (start + 1) % size
        if start == size - 1:
            figures[LAPS] += 1
            if not temperature:
                return


@helper
def _begin_lap(bench: Workbench, walk: Reordering) -> None:
    """Price the whole order, and go back to its base."""
    now, size, base = walk.now, len(walk.now.order), signed(walk.now.order[0])
    for place in range(0 if walk.figures[LAPS] else size):
        _price_step(bench, now, place)
        if place:
            add_step(walk.holding, signed(now.order[place]))
            _price_held(bench.menu, walk.holding, now, place)
        else:
            begin(walk.holding, base)
    for place in range(size - 2, -1, -1):
        _look_back(bench.menu, now, place)
    for word in range(len(now.bits)):
        now.bits[word] = 0
    begin(walk.holding, base)
    walk.figures[COST] = _look_ahead(bench.menu, walk, now, signed(0))
    walk.figures[BEST_COST] = min(walk.figures[BEST_COST], walk.figures[COST])
    walk.figures[WORK] += _PRICING_WORK * size


@helper
def _draw(bench: Workbench, walk: Reordering, start: int, end: int) -> None:
    """Mark some steps of a window, and write a trial with those first or last."""
    order, marked, rng = walk.now.order, walk.marked, walk.rng
    for word in range(len(marked)):
        marked[word] = 0
    goes_first, style = uniform(rng) < 0.5, uniform(rng)
    graph, touching = bench.graph, bench.rules.touching
    bound_to = (
        Lists(graph.succ_start, graph.succ) if goes_first else Lists(graph.pred_start, graph.pred)
    )
    block = int(float(end - start) ** uniform(rng)) if style < 0.5 else 1
    pull = uniform(rng) if style > 0.7 else 0.0
    kind = bench.kinds[order[end - 1 if goes_first else start]] if 0.5 <= style < 0.7 else -1
    count = 0
    # The steps that move are a block at the far end, those like it, or some that touch it.
    for offset in range(end - start - 1):
        gene = signed(order[end - 1 - offset if goes_first else start + offset])
        moves = offset < block or bench.kinds[gene] == kind or any_is(bound_to, gene, marked, True)
        if moves or (pull and any_is(touching, gene, marked, True) and uniform(rng) < pull):
            toggle(marked, gene)
            count += 1
    moved, kept = (start, start + count) if goes_first else (end - count, start)
    for place in range(start, end):
        gene = order[place]
        if has(marked, signed(gene)):
            walk.trial.order[moved] = gene
            moved += 1
        else:
            walk.trial.order[kept] = gene
            kept += 1


@helper
def _is_feasible(bench: Workbench, walk: Reordering, start: int, end: int) -> bool:
    """Whether the trial's window keeps the rules. Its steps are priced on the way."""
    trial, predecessors = walk.trial, Lists(bench.graph.pred_start, bench.graph.pred)
    for word in range(len(trial.bits)):
        trial.bits[word] = walk.now.bits[word]
    for place in range(start, end):
        gene = signed(trial.order[place])
        walk.figures[WORK] += _PRICING_WORK
        if any_is(predecessors, gene, trial.bits, False):
            return False
        if not (
            is_supported(bench.rules, trial.bits, True, gene, False)
            and _price_step(bench, trial, place)
        ):
            return False
    return True


@helper
def _try(bench: Workbench, walk: Reordering, start: int, end: int, most: float) -> None:
    """Take the trial's window if the whole order then costs at most so much.

    Until a step's holding is counted it is taken as free, which gives a bound to give up by.
    """
    menu, now, trial = bench.menu, walk.now, walk.trial
    _copy_step(menu, now, trial, start - 1)
    if end < len(now.order):
        _copy_step(menu, now, trial, end)
    for place in range(end - 1, start - 1, -1):
        for side in range(trial.holds.shape[1]):  # After the window, the work is as it was.
            trial.holds[place, side] = now.holds[place, side] if place == end - 1 else 0.0
        _look_back(menu, trial, place)
    cost = _look_ahead(menu, walk, trial, start)
    walk.figures[WORK] += _PRICING_WORK * (end - start)
    if cost > most:
        return
    for place in range(start, end):
        if place < end - 1:
            add_step(walk.holding, signed(trial.order[place]))
            _price_held(menu, walk.holding, trial, place)
        cost = _look_ahead(menu, walk, trial, place)
        walk.figures[WORK] += _PRICING_WORK + _HOLDING_WORK
        if cost > most:
            break
    undo(walk.holding)
    if cost <= most:
        _accept(menu, walk, start, end, cost)


@helper
def _accept(menu: Menu, walk: Reordering, start: int, end: int, cost: float) -> None:
    for place in range(end - 1, start - 1, -1):
        _copy_step(menu, walk.trial, walk.now, place)
        _look_back(menu, walk.now, place)
    walk.figures[COST] = cost
    walk.figures[WORK] += _PRICING_WORK * (end - start)
    if cost < walk.figures[BEST_COST]:
        walk.figures[BEST_COST] = cost
        for place in range(len(walk.best)):
            walk.best[place] = walk.now.order[place]


@helper
def _copy_step(menu: Menu, source: PricedOrder, target: PricedOrder, place: int) -> None:
    gene = target.order[place] = source.order[place]
    for slot in range(menu.slots.start[gene], menu.slots.start[gene + 1]):
        target.own[slot], target.behind[slot] = source.own[slot], source.behind[slot]
    for side in range(source.holds.shape[1]):
        target.holds[place, side] = source.holds[place, side]


@helper
def _price_step(bench: Workbench, draft: PricedOrder, place: int) -> bool:
    """Price a step's slots, and put it in place. False if none is open."""
    menu, gene, is_open = bench.menu, signed(draft.order[place]), False
    for slot in range(menu.slots.start[gene], menu.slots.start[gene + 1]):
        entry = cheapest_open(menu, bench.rules, draft.bits, True, signed(slot))
        draft.own[slot] = np.inf if entry == CLOSED else menu.extras[unsigned(entry)]
        is_open |= entry != CLOSED
    toggle(draft.bits, gene)
    return is_open


@helper
def _price_held(menu: Menu, holding: Holding, draft: PricedOrder, place: int) -> None:
    for side in range(len(holding.held)):
        draft.holds[place, side] = menu.holding[unsigned(holding.held[side])]


@helper
def _look_back(menu: Menu, draft: PricedOrder, place: int) -> None:
    """Find the least cost of the steps after this one, for each of its slots."""
    (start, classes), gene, is_last = menu.slots, draft.order[place], place == len(draft.order) - 1
    for slot in range(start[gene], start[gene + 1]):
        draft.behind[slot] = 0.0 if is_last else np.inf
    if is_last:
        return
    following = draft.order[place + 1]
    for after in range(start[following], start[following + 1]):
        kind = classes[after]
        side = unsigned(menu.sides[kind])
        onward = draft.own[after] + draft.holds[place + 1, side] + draft.behind[after]
        turned = onward + draft.holds[place, side]
        for slot in range(start[gene], start[gene + 1]):
            cost = menu.links[classes[slot], kind]
            cost += onward if menu.sides[classes[slot]] == side else turned
            draft.behind[slot] = min(draft.behind[slot], cost)


@helper
def _look_ahead(menu: Menu, walk: Reordering, draft: PricedOrder, place: int) -> float:
    """Find the least cost up to this step, for each of its slots. Return the whole order's."""
    (start, classes), gene, total = menu.slots, draft.order[place], np.inf
    for slot in range(start[gene], start[gene + 1]):
        kind, least = classes[slot], 0.0
        side = unsigned(menu.sides[kind])
        if place:
            previous, in_turn, least = draft.order[place - 1], draft.holds[place - 1, side], np.inf
            for before in range(start[previous], start[previous + 1]):
                cost = walk.ahead[before] + menu.links[classes[before], kind]
                least = min(least, cost if menu.sides[classes[before]] == side else cost + in_turn)
        walk.ahead[slot] = least + draft.own[slot] + draft.holds[place, side]
        total = min(total, walk.ahead[slot] + draft.behind[slot])
    return total

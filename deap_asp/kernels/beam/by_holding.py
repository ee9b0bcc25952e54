"""Growing the beam for a problem with gravity, where a step also pays for what is then held.

A state is the base, the genes placed, and the last one's class, which includes its side up. The
first move picks the base, and each later one places one gene. Building and taking apart pass
through the same states, so both pay by the same rule.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array, Floats, Genes, Indices, signed, unsigned
from ..jit import helper, kernel
from ..model.holding import Holding, add_step, recount, remove_step, undo
from ..model.menu import CLOSED, Menu, cheapest_open
from ..model.rule_lists import Lists, any_is, has, is_lost, lowest_bit, toggle
from ..model.walking import RouteArrays, any_unplaced, may_come, place, size_of, strands_another
from ..rng import mix
from .layer import Layer, claim, has_room, jitter
from .streaks import Streaks, find_tops, less_in_progress, priced_tops

# The work of counting what is held: after adding a step, and for each step in place otherwise.
_ADDING_WORK, _WORK_IN_PLACE = 1200, 60


class HoldingArrays(NamedTuple):
    """A route with its costs, the weights of the guide, and scratch space for one state."""

    route: RouteArrays
    menu: Menu  # Its links are in the order of the route.
    least: Floats  # By condition, the least extra of its options.
    is_metric: bool  # Whether no detour between two classes is cheaper than their link.
    no_switch: Floats  # An empty table: states that end in different classes are not compared.
    bases: Genes
    last_first: Genes  # An order in which the product nearly comes apart.
    handicaps: Floats  # By gene, what the guide adds if it is the base.
    credits: Floats  # By gene, what placing it takes off the guide.
    urgency: float  # For how many more steps the guide expects what is held to be held.
    caution: float  # The same, for what would be held with any side up, on average.
    streaks: Streaks
    holding: Holding
    child: Array
    present: Array
    regrets: Floats  # By gene.
    in_turn: Floats  # By side, the price of holding before the step,
    after: Floats  # and after it.
    costs: Floats  # By slot.
    stack: Indices
    seen: Array


@kernel
def expand_holding(
    space: HoldingArrays,
    keys: Array,
    parents: Layer,
    layer: Layer,
    start: int,
    placed: int,
    work_limit: int,
) -> int:
    """Like `expand_classes`. A state's ``credit`` is one more than its base, or 0 at the start."""
    tally = layer.tally[0]
    for index in range(start, parents.tally[0].filled):
        if tally.work >= work_limit or tally.filled == len(layer.states):
            return index
        parent = parents.states[index]
        if parent.credit == 0:
            if not _pick_bases(space, keys, parents, layer):
                return index
        elif parent.floor < tally.ceiling and not _branch(space, keys, parents, index, layer):
            return index
    return parents.tally[0].filled


@helper
def _pick_bases(space: HoldingArrays, keys: Array, parents: Layer, layer: Layer) -> bool:
    """Add a state for each base. False if the layer filled up first."""
    tally, depot, salt = layer.tally[0], signed(parents.states[0].last), keys[len(keys) - 1]
    for base in space.bases:
        # Mixing is one to one, so states with equal keys, genes and classes have the same base.
        key = mix(salt + np.uint64((signed(base) + 1) << 16)) ^ mix(salt + np.uint64(depot))
        guide = space.handicaps[base] + jitter(key)
        if tally.filled == len(layer.states):
            return False
        if has_room(layer, 0.0, guide):
            row = _claimed(space, layer, parents.bits[0], key, depot, 0.0)
            if row >= 0:
                child = layer.states[row]
                child.cost, child.floor, child.guide, child.key = 0.0, 0.0, guide, key
                child.credit, child.last, child.placed = base + 1, depot, 0
                child.parent, child.move = 0, base
    return True


@helper
def _claimed(
    space: HoldingArrays, layer: Layer, bits: Array, key: np.uint64, kind: int, cost: float
) -> int:
    tally = layer.tally[0]
    for word in range(len(bits)):
        layer.bits[tally.filled, word] = bits[word]
    tally.work += 50 + len(bits)
    return claim(layer, key, kind, cost, space.no_switch)


@helper
def _branch(space: HoldingArrays, keys: Array, parents: Layer, index: int, layer: Layer) -> bool:
    """Add one parent's children. False if the layer filled up first."""
    route, parent, bits = space.route, parents.states[index], parents.bits[index]
    size, words, base = size_of(route), len(bits) // 2, signed(parent.credit) - 1
    placed, tally = signed(parent.placed), layer.tally[0]
    for word in range(words):
        space.present[word] = bits[word] if route.building else ~bits[word]
    recount(space.holding, space.present, base)
    _price_held(space, space.in_turn)
    regret, bias = 0.0, space.handicaps[base]
    for gene in range(size):
        if has(bits, gene):
            bias -= space.credits[gene]
        else:
            space.regrets[gene] = _regret(space, bits, gene)
            regret += space.regrets[gene]
    tally.work += 300 + (20 + _WORK_IN_PLACE) * size

    is_time_for_base = placed == (0 if route.building else size - 1)
    for word in range(words):
        ready = bits[words + word]
        while ready:
            gene = 64 * word + lowest_bit(ready)
            ready &= ready - np.uint64(1)
            if (gene == base) != is_time_for_base or not may_come(route, bits, placed, gene):
                continue
            rest, own_bias = regret - space.regrets[gene], bias - space.credits[gene]
            if not _add_children(space, keys, parents, index, layer, gene, rest, own_bias):
                return False
    return True


@helper
def _add_children(
    space: HoldingArrays,
    keys: Array,
    parents: Layer,
    index: int,
    layer: Layer,
    gene: int,
    regret: float,
    bias: float,
) -> bool:
    """Add a child for each class that the gene can take. The dearer tests come last."""
    route, menu, parent, tally = space.route, space.menu, parents.states[index], layer.tally[0]
    bits, size, low, high = (
        space.child,
        size_of(route),
        menu.slots.start[gene],
        menu.slots.start[gene + 1],
    )
    least = parent.cost + _price_slots(space, parents.bits[index], signed(parent.last), gene)
    tally.work += 20 + 15 * (high - low)
    if not least + regret < tally.ceiling:
        return True
    for word in range(len(bits)):
        bits[word] = parents.bits[index, word]
    place(route, bits, gene)
    find_tops(space.streaks, bits[len(bits) // 2 :])
    streaks = priced_tops(space.streaks)
    tally.work += 100 + 4 * (size - signed(parent.placed))

    if route.building:
        add_step(space.holding, gene)
        tally.work += _ADDING_WORK
    else:
        remove_step(space.holding, gene)
        tally.work += _ADDING_WORK + _WORK_IN_PLACE * (size - signed(parent.placed))
    bias += space.caution * _price_held(space, space.after)
    undo(space.holding)

    is_checked, salt = False, keys[size]
    for slot in range(low, high):
        kind = signed(menu.slots.items[slot])
        side = menu.sides[kind]
        cost = parent.cost + space.costs[slot] + space.after[side]
        if not cost + regret < tally.ceiling or _is_dominated(space, gene, signed(slot)):
            continue
        by_values, by_classes, outlook = less_in_progress(space.streaks, streaks, kind)
        key = (
            parent.key
            ^ keys[gene]
            ^ mix(salt + np.uint64(parent.last))
            ^ mix(salt + np.uint64(kind))
        )
        floor = cost + max(by_values, by_classes)
        guide = cost + outlook + space.urgency * space.after[side] + bias + jitter(key)
        if not is_checked and has_room(layer, floor + regret, guide + regret):
            is_checked, regret = True, regret + _added_regret(space, gene, tally)
        floor, guide = max(parent.floor, floor + regret), guide + regret
        if not (is_checked and has_room(layer, floor, guide)):
            continue
        if tally.filled == len(layer.states):
            return False
        row = _claimed(space, layer, bits, key, kind, cost)
        if row >= 0:
            child = layer.states[row]
            child.cost, child.floor, child.guide, child.key = cost, floor, guide, key
            child.credit, child.last, child.placed = parent.credit, kind, parent.placed + 1
            child.parent, child.move = index, gene
    return True


@helper
def _price_held(space: HoldingArrays, prices: Floats) -> float:
    """Price what is held now with each side up, and return the mean."""
    total = 0.0
    for side in range(len(prices)):
        prices[side] = space.menu.holding[unsigned(space.holding.held[side])]
        total += prices[side]
    return total / len(prices)


@helper
def _price_slots(space: HoldingArrays, bits: Array, last: int, gene: int) -> float:
    """Note what the gene costs in each class, but for what is held after it; return the least."""
    menu, least = space.menu, np.inf
    for slot in range(menu.slots.start[gene], menu.slots.start[gene + 1]):
        entry = cheapest_open(menu, space.route.rules, bits, space.route.building, signed(slot))
        kind, cost = menu.slots.items[slot], np.inf
        if entry != CLOSED:
            cost = menu.links[last, kind] + menu.extras[entry]
            cost += space.in_turn[menu.sides[kind]] if menu.sides[kind] != menu.sides[last] else 0.0
        space.costs[slot], least = cost, min(least, cost)
    return least


@helper
def _is_dominated(space: HoldingArrays, gene: int, slot: int) -> bool:
    """Whether it is cheaper to make the step in another class, and to change to this one after."""
    menu = space.menu
    kind = menu.slots.items[slot]
    for other in range(menu.slots.start[gene], menu.slots.start[gene + 1]):
        rival = menu.slots.items[other]
        detour = space.costs[other] + space.after[menu.sides[rival]] + menu.links[rival, kind]
        # Either way the work ends up held with this slot's side up, so that price cancels out.
        if menu.sides[rival] == menu.sides[kind]:
            detour -= space.after[menu.sides[kind]]
        if detour < space.costs[slot] or (detour == space.costs[slot] and other < slot):
            return space.is_metric
    return False


@helper
def _regret(space: HoldingArrays, bits: Array, gene: int) -> float:
    """The least that a gene will pay beyond its cheapest mode, now that some modes are lost."""
    rules, least = space.route.rules, np.inf
    for condition in range(rules.condition_start[gene], rules.condition_start[gene + 1]):
        if space.least[condition] < least and not is_lost(
            rules, bits, space.route.building, signed(condition)
        ):
            least = space.least[condition]
    return least


@helper
def _added_regret(space: HoldingArrays, gene: int, tally: Any) -> float:
    """What placing the gene adds to the others' regrets; infinity if it is a dead end."""
    route, bits, added = space.route, space.child, 0.0
    start, hindered = route.hindered
    tally.work += 30 * size_of(route)
    if strands_another(route, bits, gene, space.stack, space.seen):
        return np.inf
    if route.building and any_unplaced(route.hindered, gene, bits) and _shuts_out(space):
        return np.inf
    for slot in range(start[gene], start[gene + 1]):
        other = signed(hindered[slot])
        if not has(bits, other):
            added += _regret(space, bits, other) - space.regrets[other]
    return added


@helper
def _shuts_out(space: HoldingArrays) -> bool:
    """Whether blockers keep the finished product from being taken apart down to the child."""
    route, rules, present = space.route, space.route.rules, space.seen
    successors = Lists(route.graph.succ_start, route.graph.succ)
    for word in range(len(present)):
        present[word] = ~np.uint64(0)
    left, before = signed(-1), signed(-2)
    while left and left != before:
        left, before = 0, left
        for index in range(len(space.last_first)):
            gene = signed(space.last_first[index])
            if has(space.child, gene) or not has(present, gene):
                continue
            condition, end = signed(rules.condition_start[gene]), rules.condition_start[gene + 1]
            while condition < end and is_lost(rules, present, True, condition):
                condition += 1
            if condition == end or any_is(successors, gene, present, True):
                left += 1
            else:
                toggle(present, gene)
    return left > 0

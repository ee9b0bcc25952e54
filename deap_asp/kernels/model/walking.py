"""Walking through a problem with choices, gene by gene, from either end.

A walk's ``bits`` are two bit sets: the genes placed, and then those whose predecessors all are.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Graph, Indices, signed, unsigned
from ..jit import helper
from .rule_lists import (
    Lists,
    RuleLists,
    any_is,
    has,
    is_lost,
    is_open,
    is_supported,
    meets_groups,
    toggle,
)


class RouteArrays(NamedTuple):
    """The graph and the costs as the walk meets them. The depot is the last class and gene."""

    graph: Graph
    rules: RuleLists
    building: bool
    is_printed_order: bool
    options: Lists  # Each gene's classes. An *option* is a place among these items.
    conditions: Indices  # By option.
    extras: Floats  # What each option pays beyond the cheapest of its gene.
    units: Floats
    travel: Floats  # Empty if there is none.
    targets: Array  # A bit set.
    hindered: Lists  # The genes that may need each gene to wait.
    leaning: Lists  # Those that may have nothing else to touch once it is removed.
    touches: Array  # A bit set for each gene, itself included.
    scarce: Indices  # The genes that few moves lead into or out of,
    neighbours: Lists  # and for each, a list of those before it and one of those after it.


@helper
def size_of(route: RouteArrays) -> int:
    """The number of genes."""
    return len(route.options.start) - 1


@helper
def any_unplaced(lists: Lists, index: int, bits: Array) -> bool:
    """Whether any gene of one list is still to be placed."""
    return any_is(lists, index, bits, False)


@helper
def may_come(route: RouteArrays, bits: Array, placed: int, gene: int) -> bool:
    """Whether a ready gene has its either-or groups and its contact, after ``placed`` others."""
    is_first = placed == (0 if route.building else size_of(route) - 1)
    return is_supported(route.rules, bits, route.building, gene, is_first)


@helper
def is_free(route: RouteArrays, bits: Array, option: int) -> bool:
    """Whether an option's condition holds."""
    return is_open(route.rules, bits, route.building, signed(route.conditions[unsigned(option)]))


@helper
def place(route: RouteArrays, bits: Array, gene: int) -> None:
    """Place a ready gene, and mark those that this makes ready."""
    graph, ready = route.graph, bits[len(bits) // 2 :]
    toggle(bits, gene)
    toggle(ready, gene)
    for edge in range(graph.succ_start[gene], graph.succ_start[gene + 1]):
        successor = signed(graph.succ[unsigned(edge)])
        if not any_unplaced(Lists(graph.pred_start, graph.pred), successor, bits):
            toggle(ready, successor)


@helper
def has_targets_left(route: RouteArrays, bits: Array) -> bool:
    """Whether any target is still to be placed."""
    left = np.uint64(0)
    for word in range(len(route.targets)):
        left |= route.targets[word] & ~bits[word]
    return left != 0


@helper
def is_harmless(route: RouteArrays, bits: Array, placed: int, gene: int) -> bool:
    """Whether placing the gene now, rather than later, leaves every other step as possible."""
    if route.rules.needs_contact and route.building and placed == 0:
        return False
    if any_unplaced(route.hindered, gene, bits):
        return False
    # A part that leans on this one can do without it, if it touches all that this one rests on.
    for slot in range(route.leaning.start[gene], route.leaning.start[gene + 1]):
        other = signed(route.leaning.items[unsigned(slot)])
        if has(bits, other):
            continue
        for word in range(route.touches.shape[1]):
            lacking = route.touches[gene, word] & ~route.touches[other, word] & ~bits[word]
            if lacking:
                return False
    return True


@helper
def strands_another(
    route: RouteArrays, bits: Array, gene: int, stack: Indices, seen: Array
) -> bool:
    """Whether the gene, just placed, has visibly left some other with no way to be."""
    rules = route.rules
    for slot in range(route.hindered.start[gene], route.hindered.start[gene + 1]):
        other = signed(route.hindered.items[unsigned(slot)])
        if has(bits, other):
            continue
        if not (route.building or meets_groups(rules, bits, route.building, other)):
            return True
        option, end = signed(route.options.start[other]), route.options.start[other + 1]
        while option < end and is_lost(
            rules, bits, route.building, signed(route.conditions[option])
        ):
            option += 1
        if option == end:
            return True
    if any_unplaced(route.leaning, gene, bits) and _splits(route, bits, gene, stack, seen):
        return True
    return _cuts_off(route, bits, gene)


@helper
def _splits(route: RouteArrays, bits: Array, gene: int, stack: Indices, seen: Array) -> bool:
    """Whether the parts that touched the removed gene no longer hang together."""
    touching, missing, height = route.rules.touching, 0, 0
    for word in range(len(seen)):
        seen[word] = bits[word]
    for slot in range(touching.start[gene], touching.start[gene + 1]):
        if not has(bits, signed(touching.items[slot])):
            missing += 1
            stack[0], height = touching.items[slot], 1
    toggle(seen, signed(stack[0]))
    missing -= 1
    head = 0
    while missing and head < height:
        part = stack[head]
        head += 1
        for slot in range(touching.start[part], touching.start[part + 1]):
            other = signed(touching.items[unsigned(slot)])
            if not has(seen, other):
                toggle(seen, other)
                missing -= has(route.touches[gene], other)
                stack[height] = other
                height += 1
    return missing > 0


@helper
def _cuts_off(route: RouteArrays, bits: Array, gene: int) -> bool:
    """Whether the allowed moves no longer lead to some gene, or on from more than one."""
    ends = 0
    for index in range(len(route.scarce)):
        other = signed(route.scarce[index])
        if has(bits, other):
            continue
        is_next = route.travel[gene, other] < np.inf
        if not (is_next or any_unplaced(route.neighbours, 2 * index, bits)):
            return True
        ends += not any_unplaced(route.neighbours, 2 * index + 1, bits)
    return ends > 1

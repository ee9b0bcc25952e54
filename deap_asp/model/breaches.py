"""The rules that an order breaks, in words."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..kernels.arrays import Array
from ..kernels.model.rule_lists import BLOCKERS, NEEDS, Lists, RuleLists
from .connector import Connector
from .errors import some_of
from .graph import PrecedenceGraph
from .rules import condition_lists, direction_attribute

_MOST_REASONS = 3


def broken_pairs(graph: PrecedenceGraph, genes: Sequence[int]) -> Array:
    """The precedence pairs that a sequence, or the beginning of one, has the wrong way round."""
    position = _positions(graph.size, genes)
    return graph.pairs[position[graph.pairs[:, 0]] > position[graph.pairs[:, 1]]]


def broken_rules(
    connectors: Sequence[Connector],
    rules: RuleLists,
    genes: Sequence[int],
    describe: Callable[[int], str],
) -> Iterator[str]:
    """A sentence for each either-or group, contact and blocked step that fails.

    With modes, ``describe`` names those that have a condition.
    """
    position, size = _positions(len(connectors), genes), len(connectors)
    rank = size - 1 - position if rules.backwards else position
    all_blockers, all_needs = (condition_lists(rules, column) for column in (BLOCKERS, NEEDS))
    verb, side = ("come out", "after") if rules.backwards else ("go in", "before")

    def named(lists: Lists, index: int, before: int | None = None) -> list[str]:
        items = lists.items[lists.start[index] : lists.start[index + 1]]
        kept = items if before is None else items[rank[items] < rank[before]]
        return [connectors[gene].id for gene in kept.tolist()]

    def obstacles(condition: int, gene: int) -> str:
        """Why a condition fails at the gene's step; empty if it holds."""
        blockers, present = (named(each, condition, gene) for each in (all_blockers, all_needs))
        missing = [label for label in named(all_needs, condition) if label not in present]
        reasons = [f"is blocked by {some_of(blockers, 5)}"] * bool(blockers)
        return " and ".join(reasons + [f"needs {some_of(missing, 5)} in place"] * bool(missing))

    for gene in genes:
        step = connectors[gene]
        for group in range(*rules.group_start[gene : gene + 2]):
            if not named(rules.members, group, gene):
                yield f"{' or '.join(named(rules.members, group))} must come {side} {step.id}"
        if rules.needs_contact and rank[gene] > 0 and not named(rules.touching, gene, gene):
            touched = some_of(named(rules.touching, gene))
            cause = (
                f"what it touches ({touched}) is not in place" if touched else "it touches nothing"
            )
            yield f"{step.id} would float: {cause}"
        conditions = range(*rules.condition_start[gene : gene + 2])
        if not all(obstacles(condition, gene) for condition in conditions):
            continue
        if step.modes:
            reasons = list(dict.fromkeys(f"{describe(c)} {obstacles(c, gene)}" for c in conditions))
            if (more := len(reasons) - _MOST_REASONS) > 0:  # The shortest are the nearest to open.
                reasons = [*sorted(reasons, key=len)[:_MOST_REASONS], f"and {more} more like that"]
            yield f"{step.id} cannot {verb}: {'; '.join(reasons)}"
        else:
            blockers = [some_of(named(all_blockers, c, gene), 5) for c in conditions]
            directions = step.values(direction_attribute(step))
            blocked = (f"{d} by {b}" for d, b in zip(directions, blockers, strict=True))
            yield f"{step.id} cannot {verb}: it is blocked along {'; '.join(blocked)}"


def forbidden_moves(ids: Sequence[str], travel: Array, genes: Sequence[int]) -> Iterator[str]:
    """A sentence for each move that costs infinity."""
    for first, second in pairwise(genes):
        if travel[first, second] == np.inf:
            yield f"{ids[second]} must not come right after {ids[first]}"


def _positions(size: int, genes: Sequence[int]) -> Array:
    """Genes that are not listed share the place after the last."""
    position = np.full(size, len(genes))
    position[np.asarray(genes, int)] = np.arange(len(genes))
    return position

"""The two ways to walk through a problem with choices: building it, and taking it apart."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ..kernels.arrays import Array, Floats, Genes, Indices
from ..kernels.model.arranging import arrange
from ..kernels.model.rule_lists import BLOCKERS, NEEDS, Lists
from ..kernels.model.walking import RouteArrays
from ..model.choices import Choices
from ..model.graph import PrecedenceGraph, grouped
from ..model.implied import descendants, without_implied
from ..model.limits import MAX_MATRIX_ROWS
from ..model.rules import condition_lists, lists_from, lists_of, rows_of
from .relaxation import assignment_relaxation

_TIGHTENING_ROUNDS = 4
_SCARCE_MOVES = 32


def bit_set(marked: Array) -> Array:
    """Booleans as bit sets, along their last axis."""
    padded = np.pad(marked, [(0, 0)] * (marked.ndim - 1) + [(0, -marked.shape[-1] % 64)])
    return np.ascontiguousarray(np.packbits(padded, axis=-1, bitorder="little")).view("<u8")


class Route:
    """One direction of walking through a problem with choices: building it, or taking it apart.

    ``arrays`` is what the kernels read. ``step`` is 1 if that is the plan's order, and else -1.
    """

    def __init__(self, arrays: RouteArrays, graph: PrecedenceGraph, offset: float) -> None:
        self.arrays, self.graph = arrays, graph
        #: What every sequence pays for travel beyond the arrays's own.
        self.offset = offset
        self.step = 1 if arrays.is_printed_order else -1
        self._start = self.start(np.zeros(graph.size, bool))

    def start(self, placed: Array | None = None) -> Array:
        """The bits of a walk that has placed nothing, or the genes marked."""
        if placed is None:
            return self._start.copy()
        before, after = self.graph.pairs.T
        is_ready = ~placed
        is_ready[after[~placed[before]]] = False
        return bit_set(np.array([placed, is_ready])).ravel()

    def arranged(self, genes: Genes, is_greedy: bool = False) -> Genes | None:
        """A feasible order that follows a permutation as far as it can, or None at a dead end.

        If it is greedy, the permutation only settles ties between the cheapest steps.
        """
        rank, order = np.argsort(genes[:: self.step]), np.empty(len(genes), np.int32)
        count = arrange(self.arrays, rank, is_greedy, True, self.start(), *self.scratch(), order)
        return order[:: self.step].copy() if count == len(order) else None

    def stuck(self, placed: Array) -> Array:
        """The genes that are left when the walk goes on from those marked until it cannot."""
        rank, order = np.arange(len(placed)), np.empty(len(placed), np.int32)
        count = arrange(self.arrays, rank, False, False, self.start(placed), *self.scratch(), order)
        return np.setdiff1d(np.flatnonzero(~placed), order[:count])

    def changed(self, **fields: Any) -> Route:
        """The same route with some fields of its arrays changed."""
        return Route(self.arrays._replace(**fields), self.graph, self.offset)

    def scratch(self) -> tuple[Indices, Array]:
        """A stack and a bit set for looking ahead."""
        return np.empty(self.graph.size, np.uint32), np.empty(len(self._start) // 2, np.uint64)


class Routes:
    """A problem's two routes, with the precedence that its rules imply.

    ``options`` has rows of a gene, a class and a condition, and ``extras`` what each pays beyond
    the cheapest of its gene. ``units`` includes the depot.
    """

    def __init__(
        self,
        graph: PrecedenceGraph,
        choices: Choices,
        options: Array,
        extras: Floats,
        units: Floats,
    ) -> None:
        self._choices, self._units, rules = choices, units, choices.rules
        self._turn = -1 if rules.backwards else 1
        self._condition_genes = np.repeat(np.arange(graph.size), np.diff(rules.condition_start))
        self._owners = np.repeat(np.arange(graph.size), np.diff(rules.group_start))
        self._blocked, self._members = (
            rows_of(condition_lists(rules, BLOCKERS)),
            rows_of(rules.members),
        )
        self._needed = rows_of(condition_lists(rules, NEEDS))
        self._graph = PrecedenceGraph(graph.size, graph.pairs[:, :: self._turn])
        self._is_live = np.ones(len(self._condition_genes), bool)
        self._tighten()
        is_live = self._is_live[options[:, 2]]
        self._options, self._extras = options[is_live], extras[is_live]

    @cached_property
    def building(self) -> Route:
        """Either-or rules, contacts and the needs of modes only ever open steps on this route."""
        return self._route(self._live(self._blocked, self._is_live)[:, ::-1], building=True)

    @cached_property
    def removing(self) -> Route:
        """Interference and the blockers of modes only ever open steps on this one."""
        groups, members = self._members.T
        in_groups = np.column_stack([members, self._owners[groups]])
        needed = self._live(self._needed, self._is_live)[:, ::-1]
        return self._route(np.vstack([in_groups, needed]), building=False)

    def _live(self, rows: Array, is_live: Array) -> Array:
        """Rows of a condition and a gene, as rows of the live conditions' own gene and that one."""
        conditions, others = rows[is_live[rows[:, 0]]].T
        return np.column_stack([self._condition_genes[conditions], others])

    @property
    def printed(self) -> Route:
        """The route in the order of the plan."""
        return self.removing if self._choices.rules.backwards else self.building

    @property
    def promising(self) -> list[Route]:
        """Both routes, the one with fewer dead ends first."""
        if len(self._blocked):
            return [self.removing, self.building]
        return [self.building, self.removing]

    def _tighten(self) -> None:
        """Add the pairs that the rules imply, and drop the conditions that precedence rules out."""
        size = self._graph.size
        has_rules = len(self._blocked) or len(self._members) or len(self._needed)
        for _ in range(_TIGHTENING_ROUNDS if has_rules and size <= MAX_MATRIX_ROWS else 0):
            later, is_live = descendants(self._graph), self._is_live.copy()
            conditions, blockers = self._blocked.T
            is_live[conditions[later[blockers, self._condition_genes[conditions]]]] = False
            conditions, needs = self._needed.T
            is_live[conditions[later[self._condition_genes[conditions], needs]]] = False
            blocking, needed = (
                self._in_all(rows, is_live) for rows in (self._blocked, self._needed)
            )
            added = np.vstack([blocking, needed[:, ::-1], *self._always_earlier(later)])
            added = added[~later[tuple(added.T)]]
            graph = PrecedenceGraph(size, np.vstack([self._graph.pairs, added]))
            if len(graph.order) < size or len(set(self._condition_genes[is_live])) < size:
                return  # There is no plan, as the search for one will find and explain.
            self._graph, self._is_live = without_implied(graph), is_live
            if not len(added):
                return

    def _in_all(self, rows: Array, is_live: Array) -> Array:
        """Rows of a gene and another that ``rows`` list for all its live conditions."""
        size = self._graph.size
        keys, listed = np.unique(self._live(rows, is_live) @ [size, 1], return_counts=True)
        counts = np.bincount(self._condition_genes[is_live], minlength=size)
        return np.column_stack(np.divmod(keys[listed == counts[keys // size]], size))

    def _always_earlier(self, later: Array) -> Iterator[Array]:
        """For each either-or group, rows of a gene that all its branches need, and its owner."""
        start, items = self._choices.rules.members
        for owner, members in zip(self._owners, np.split(items, start[1:-1]), strict=False):
            members = members[~later[owner, members]]
            needs = later[:, members]
            needs[members, range(len(members))] = True
            earlier = np.flatnonzero(needs.all(axis=1) & needs.any(axis=1))
            yield np.column_stack([earlier, np.full_like(earlier, owner)])

    def _route(self, hindered: Array, building: bool) -> Route:
        """``hindered`` has rows of a gene and one that may need it to wait."""
        rules, prices, size = self._choices.rules, self._choices.prices, self._graph.size
        graph = PrecedenceGraph(size, self._graph.pairs[:, :: 1 if building else -1])
        is_printed_order = building != rules.backwards
        units, travel = self._units, prices.travel
        if not is_printed_order:
            units, travel = units.T, travel.T
        offset = 0.0
        moves: Array = np.zeros((0, 0), bool)
        if len(travel):
            travel = np.pad(travel, (0, 1))
            if prices.is_target.all():
                offset, reduced, _ = assignment_relaxation(graph, travel)
                moves = reduced[:-1, :-1] < np.inf if np.isinf(travel).any() else moves
                travel = reduced
        scarce = np.flatnonzero(np.minimum(moves.sum(0), moves.sum(1)) <= _SCARCE_MOVES)
        neighbours = [np.flatnonzero(m[gene]).tolist() for gene in scarce for m in (moves.T, moves)]
        arrays = RouteArrays(
            graph.lists,
            rules,
            building,
            is_printed_order,
            lists_from(self._options[:, :2], size),
            self._options[:, 2].astype(np.uint32),
            self._extras,
            np.ascontiguousarray(units),
            np.ascontiguousarray(travel),
            bit_set(prices.is_target),
            Lists(*grouped(*np.divmod(np.unique(hindered @ [size, 1]), size), size)),
            *self._leaning(building),
            scarce.astype(np.uint32),
            lists_of(neighbours),
        )
        return Route(arrays, graph, offset)

    def _leaning(self, building: bool) -> tuple[Lists, Array]:
        rules, size = self._choices.rules, self._graph.size
        if building or not rules.needs_contact:
            return lists_from(np.zeros((0, 2), int), size), np.zeros((0, 0), np.uint64)
        rows, later = rows_of(rules.touching), descendants(self._graph)
        genes, others = rows.T
        touches = np.eye(size, dtype=bool)
        touches[genes, others] = True
        rests_on_an_ancestor = np.asarray((touches & later).any(axis=0))
        may_lean = ~rests_on_an_ancestor[others] & ~later[others, genes]
        return lists_from(rows[may_lean], size), bit_set(touches)

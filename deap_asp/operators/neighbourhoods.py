"""The plain problems on which the segment exchange searches.

A plan with choices, with its values and the branch of each rule that it used, is a plain problem in
which every order is feasible. So the same search runs on that, in turns with picking afresh.
"""

from collections.abc import Callable
from itertools import count, pairwise
from weakref import WeakKeyDictionary

import numpy as np

from ..exact.choice_space import ChoiceSpace, choice_spaces
from ..kernels.arrays import Array, Floats, Genes, Indices
from ..kernels.operators.exchange import Neighbourhood
from ..kernels.rng import chance, draw_seed
from ..model import Problem
from ..model.choices import Choices
from ..model.graph import PrecedenceGraph, grouped
from ..preparation import tables_of
from ..preparation.search_tables import SearchTables

#: It returns an order that is no worse on the neighbourhood.
Improver = Callable[[Neighbourhood, Genes], Array]

_NEIGHBOURS = 128
_PLAIN: WeakKeyDictionary[SearchTables, Neighbourhood] = WeakKeyDictionary()
_SETTLERS: WeakKeyDictionary[SearchTables, "_Settler"] = WeakKeyDictionary()


def improve_in_place(
    problem: Problem,
    genes: Genes,
    improve: Improver,
    turns: int | None,
    halt: Callable[[], bool] | None,
) -> None:
    """Improve a feasible sequence in place: for that many turns, or until one gains nothing."""
    tables = tables_of(problem)
    if not tables.choices:
        if tables not in _PLAIN:
            table = tables.relaxation.reduced if tables.is_plain_matrix else tables.units
            _PLAIN[tables] = _neighbourhood(tables.graph, tables.classes, table, _nearest(table))
        genes[:] = improve(_PLAIN[tables], genes)
        return
    if tables not in _SETTLERS:
        _SETTLERS[tables] = _Settler(tables, tables.choices)
    settler, cost = _SETTLERS[tables], tables.cost(genes)
    for _ in count() if turns is None else range(turns):
        before, order = cost, improve(*settler.settled(genes)).astype(np.int32)
        for candidate in (order, settler.batched(order)):
            if 0 <= (total := tables.cost(candidate)) <= cost:  # A forbidden move is refused.
                genes[:], cost = candidate, total
        if (turns is None and cost == before) or (halt and halt()):
            return


class _Settler:
    """Turns a plan with choices into a plain problem, by fixing its values and its branches."""

    def __init__(self, tables: SearchTables, choices: Choices) -> None:
        assert tables.options is not None
        self._choices, self._units = choices, tables.units
        self._classes = tables.options[:, 1].astype(np.uint32)
        self._near, self._spaces = _nearest(tables.units), list[ChoiceSpace]()
        if not len(choices.prices.travel):
            self._spaces = choice_spaces(tables)

    def batched(self, genes: Genes) -> Genes:
        """Let each step take along those that can have its values, which no plain move sees."""
        for space in chance().sample(self._spaces, len(self._spaces)):
            places = self._choices.pick(genes, draw_seed()).places
            genes = space.batched(genes, self._classes[self._choices.options(places)])
        return genes

    def settled(self, genes: Genes) -> tuple[Neighbourhood, Genes]:
        """The neighbourhood, and the order to start from. Steps that no target needs go last."""
        choices, depot = self._choices, len(self._units) - 1
        places = choices.pick(genes, draw_seed()).places
        graph = choices.secured(genes, draw_seed(), places)
        classes = np.append(self._classes[choices.options(places)], np.uint32(depot))
        is_paid = np.append(choices.prices.is_target, False)
        if not choices.prices.is_target.all():
            is_paid[graph.needed_for(np.flatnonzero(is_paid).tolist())] = True
            paid, rest = genes[is_paid[genes]], genes[~is_paid[genes]]
            genes, classes[rest] = np.concatenate([paid, rest]), depot
            held = [(gene, first) for gene in paid for first in rest[:1]], [*pairwise(rest)]
            graph = PrecedenceGraph(len(genes), [*graph.pairs.tolist(), *held[0], *held[1]])
        if not len(choices.prices.travel):
            return _neighbourhood(graph, classes, self._units, self._near), genes

        table = self._units[np.ix_(classes, classes)] + np.pad(choices.prices.travel, (0, 1))
        table[~is_paid] = table[:, ~is_paid] = 0
        is_forbidden = np.isinf(table)
        table[is_forbidden] = 8 * table[~is_forbidden].max() + 1  # No exchange makes up for that.
        each_alone = np.arange(len(table), dtype=np.uint32)
        return _neighbourhood(graph, each_alone, table, _nearest(table)), genes


def _neighbourhood(
    graph: PrecedenceGraph, classes: Indices, table: Floats, near: Indices
) -> Neighbourhood:
    members = grouped(classes, np.arange(graph.size + 1), len(table))
    return Neighbourhood(graph.lists, classes, table, near, *members, graph.size, graph.size, False)


def _nearest(table: Floats) -> Indices:
    """Each row's neighbours, cheapest first. Ties go by index, so that every processor agrees."""
    if len(table) <= 2 * _NEIGHBOURS:
        return np.argsort(table, kind="stable")[:, :_NEIGHBOURS].astype(np.uint32, order="C")
    return np.array([_cheapest(row) for row in table], np.uint32)


def _cheapest(costs: Floats) -> Array:
    candidates = np.flatnonzero(costs <= np.partition(costs, _NEIGHBOURS - 1)[_NEIGHBOURS - 1])
    return candidates[np.argsort(costs[candidates], kind="stable")[:_NEIGHBOURS]]

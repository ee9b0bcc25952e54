"""Local search for a problem with gravity. The operators and `best_within` share it."""

from collections.abc import Callable
from weakref import WeakKeyDictionary

import numpy as np

from ..kernels.arrays import Genes
from ..kernels.operators.reordering import (
    BEST_COST,
    LAPS,
    WORK,
    PricedOrder,
    Reordering,
    Workbench,
    reorder,
)
from ..kernels.rng import chance, draw_seed
from ..model.rules import rows_of
from ..preparation.search_tables import SearchTables
from .holding_space import possible_bases
from .searches import SLICE
from .streak_tables import oriented

_LEAST_STAGES = 20
# The windows tried at each place in a lap, in an annealing and in a descent.
_TRIES, _DESCENT_TRIES = 12, 24
# The longest window, as a multiple of the reach.
_WINDOW = 6
# How many of the first steps are tried as the base.
_RIVAL_BASES = 4

_REORDERERS: WeakKeyDictionary[SearchTables, "Reorderer"] = WeakKeyDictionary()

Halt = Callable[[], bool] | None


def reorderer_of(tables: SearchTables) -> "Reorderer":
    """The local search of a problem with gravity. It is set up once."""
    if tables not in _REORDERERS:
        _REORDERERS[tables] = Reorderer(tables)
    return _REORDERERS[tables]


class Reorderer:
    """The local search of one problem with gravity.

    It keeps nothing between calls, so threads can share it.
    """

    def __init__(self, tables: SearchTables) -> None:
        assert tables.workbench and tables.workbench.costs.gravity is not None  # noqa: PT018
        self._choices, self._gravity = tables.workbench, tables.workbench.costs.gravity
        route, menu = tables.routes.building, self._choices.menu
        self._step, self._is_base = route.step, np.zeros(route.graph.size, bool)
        self._is_base[possible_bases(tables)] = True
        genes, classes = rows_of(menu.slots).T
        cheapest_first = np.lexsort([menu.extras[menu.options.start[:-1]], genes])
        kinds = classes[cheapest_first[menu.slots.start[:-1]]]
        menu = menu._replace(links=oriented(menu.links, route.step))
        self._bench = Workbench(route.graph.lists, self._choices.rules, menu, kinds)
        #: What a typical worsening costs: a change of class, and a piece held.
        self._worsening = float(menu.links.max() + menu.holding[1])

    def descended(self, genes: Genes, halt: Halt = None) -> Genes:
        """Take gains until a whole lap along the order finds none."""
        walk, before = self._start(self._rebased(genes)), np.inf
        while not walk.figures[LAPS] or walk.figures[BEST_COST] < before:
            before, laps = walk.figures[BEST_COST], walk.figures[LAPS]
            while walk.figures[LAPS] == laps:
                if halt and halt():
                    return walk.best[:: self._step]
                reorder(self._bench, walk, 0.0, 10 * _WINDOW, _DESCENT_TRIES, SLICE)
        return walk.best[:: self._step]

    def annealed(
        self, genes: Genes, work: int, heat: float, reach: int, halt: Halt = None
    ) -> Genes:
        """The best order met while cooling from ``heat`` times a typical worsening."""
        walk, stages = self._start(self._rebased(genes)), max(_LEAST_STAGES, work // SLICE)
        for stage in range(stages):
            if halt and halt():
                break
            temperature = heat * self._worsening * (1 - stage / stages) + 1e-9
            left = work * (stage + 1) // stages - int(walk.figures[WORK])
            reorder(self._bench, walk, temperature, _WINDOW * reach, _TRIES, left)
        return walk.best[:: self._step]

    def _rebased(self, genes: Genes) -> Genes:
        """The order, or a cheaper one in which an early step has become the base."""
        order = genes[:: self._step]
        places = (1 + np.flatnonzero(self._is_base[order[1:]]))[: 2 * _RIVAL_BASES].tolist()
        best, least = genes, self._choices.pick(genes).total
        for place in chance().sample(places, min(len(places), _RIVAL_BASES)):
            rival = np.insert(np.delete(order, place), 0, order[place])[:: self._step].copy()
            if 0 <= (cost := self._choices.pick(rival).total) < least:
                best, least = rival, cost
        return best

    def _start(self, genes: Genes) -> Reordering:
        order, slots = genes[:: self._step].copy(), len(self._bench.menu.slots.items)
        bits, shape = (
            np.zeros(len(order) // 64 + 1, np.uint64),
            (len(order), len(self._gravity.sides)),
        )
        now, trial = (
            PricedOrder(
                order.copy(), bits.copy(), np.zeros(slots), np.zeros(shape), np.zeros(slots)
            )
            for _ in range(2)
        )
        figures = np.zeros(5)
        figures[BEST_COST] = np.inf
        rng = np.array([draw_seed()], np.uint64)
        return Reordering(
            now, trial, np.zeros(slots), self._gravity.holding(), bits, order, figures, rng
        )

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
from ..kernels.rng import draw_seed
from ..model.rules import rows_of
from ..preparation.search_tables import SearchTables
from .searches import SLICE
from .streak_tables import oriented

_LEAST_STAGES = 20
# The windows tried at each place in a lap, in an annealing and in a descent.
_TRIES, _DESCENT_TRIES = 12, 24
# A short annealing makes fewer tries, so that it gets round this often; a try takes so much work.
_LEAST_LAPS, _TRY_WORK = 20, 5000
# The temperature starts at this multiple of the heat, and falls as this power of the time left.
_HEATING, _COOLING = 4.0, 3
# The longest window, as a multiple of the reach.
_WINDOW = 6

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
        assert tables.workbench
        route, menu = tables.routes.building, tables.workbench.menu
        self._step, self._gravity = route.step, tables.gravity
        genes, classes = rows_of(menu.slots).T
        cheapest_first = np.lexsort([menu.extras[menu.options.start[:-1]], genes])
        kinds = classes[cheapest_first[menu.slots.start[:-1]]]
        menu = menu._replace(links=oriented(menu.links, route.step))
        self._bench = Workbench(route.graph.lists, tables.workbench.rules, menu, kinds)
        #: What a typical worsening costs: a change of class, and a piece held.
        self._worsening = float(menu.links.max() + menu.holding[1])

    def descended(self, genes: Genes, halt: Halt = None) -> Genes:
        """Take gains until a whole lap along the order finds none."""
        walk, before = self._start(genes), np.inf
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
        walk, stages = self._start(genes), max(_LEAST_STAGES, work // SLICE)
        tries = min(_TRIES, 1 + work // (_LEAST_LAPS * _TRY_WORK * len(genes)))
        for stage in range(stages):
            if halt and halt():
                break
            temperature = (
                heat * self._worsening * _HEATING * (1 - (stage + 0.5) / stages) ** _COOLING
            )
            left = work * (stage + 1) // stages - int(walk.figures[WORK])
            reorder(self._bench, walk, temperature, _WINDOW * reach, tries, left)
        return walk.best[:: self._step]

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

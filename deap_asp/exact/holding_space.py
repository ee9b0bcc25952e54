"""What a pass of the beam walks through for a problem with gravity."""

from collections.abc import Callable

import numpy as np

from ..kernels.arrays import Genes
from ..kernels.beam.by_holding import HoldingArrays, expand_holding
from ..kernels.rng import chance
from ..model.rules import rows_of
from ..preparation.routes import Route
from ..preparation.search_tables import SearchTables
from .bases import base_merits, possible_bases
from .class_rules import allows_class_rules
from .streak_tables import oriented, random_guide, streaks_of

# How often a pass prefers the best plan's base, rather than one drawn at random.
_LOYALTY = 0.75


class HoldingSpace:
    """The beam's states along one route of a problem with gravity.

    Each pass prefers one base, and keeps states with other bases only while it has room. With
    ``bases``, only those are tried.
    """

    def __init__(self, tables: SearchTables, route: Route, bases: Genes | None = None) -> None:
        choices, size = tables.workbench, tables.graph.size
        assert choices
        self._route, self._gravity, self.graph = route, tables.gravity, route.graph
        self.expand: Callable[..., int] = expand_holding
        self.depot, self.offset = len(tables.units) - 1, float(choices.prices.own.sum())
        #: The base of the best plan known, if any is.
        self.favourite: int | None = None

        self._menu = menu = choices.menu._replace(links=oriented(choices.menu.links, route.step))
        self._least = np.full(choices.rules.condition_start[-1], np.inf)
        np.minimum.at(self._least, menu.conditions, menu.extras)
        self._is_metric = allows_class_rules(tables)
        self._bases = possible_bases(tables) if bases is None else bases
        self._merits = base_merits(self._gravity)[self._bases].tolist()
        self._last_first = _last_first(tables)
        self._streaks, self._credits = streaks_of(
            tables, route.graph, route.step, rows_of(menu.slots)
        )
        self._handicap = size * float(menu.holding[-1] + menu.links.max() + menu.extras.max() + 1)

    def arrays(self) -> HoldingArrays:
        size, sides, draw = self.graph.size, len(self._gravity.sides), chance()
        streaks, credits = random_guide(self._streaks, self._credits)
        handicaps = np.full(size, self._handicap)
        handicaps[self._preferred_base()] = 0
        stack, seen = self._route.scratch()
        return HoldingArrays(
            self._route.arrays,
            self._menu,
            self._least,
            self._is_metric,
            np.zeros((0, 0)),
            self._bases,
            self._last_first,
            handicaps,
            credits,
            urgency=draw.uniform(0.0, 1.0),
            caution=draw.uniform(0.0, 0.5),
            streaks=streaks,
            holding=self._gravity.holding(),
            child=self._route.start(),
            present=seen.copy(),
            regrets=np.zeros(size),
            in_turn=np.zeros(sides),
            after=np.zeros(sides),
            costs=np.zeros(len(self._menu.slots.items)),
            stack=stack,
            seen=seen,
        )

    def _preferred_base(self) -> int:
        if self.favourite is not None and chance().random() < _LOYALTY:
            return self.favourite
        return int(chance().choices(self._bases, self._merits)[0]) if len(self._bases) else 0

    def sequence(self, moves: list[int]) -> list[int]:
        return moves[1:][:: self._route.step]


def _last_first(tables: SearchTables) -> Genes:
    """An order of taking apart, if one is found at once; any order will do, more slowly."""
    route = tables.routes.removing
    order = route.arranged(tables.graph.order)
    return route.graph.order if order is None else order[:: route.step].copy()

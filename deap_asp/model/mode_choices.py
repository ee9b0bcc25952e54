"""Picking the modes of a sequence, and counting what must be held along it."""

from __future__ import annotations

import threading
from dataclasses import dataclass, field

import numpy as np

from ..kernels.arrays import Array, Floats, Genes, Indices
from ..kernels.model.held_counts import count_held
from ..kernels.model.holding import Holding
from ..kernels.model.menu import Menu, pick_modes
from ..kernels.model.scoring import REFUSED
from .choices import Choices, Picks
from .mode_costs import ModeCosts


@dataclass(frozen=True, eq=False)
class ModeChoices(Choices):
    """The choices of a problem with modes. Its picks are one row, with each gene's option."""

    costs: ModeCosts
    menu: Menu
    _by_thread: threading.local = field(default_factory=threading.local)

    def pick(self, genes: Genes, seed: int = 0) -> Picks:
        return self._pick(genes, self.held(genes), seed)

    def _pick(self, genes: Genes, held: Array, seed: int) -> Picks:
        places = np.empty((1, len(self.prices.own)), np.uint32)
        arguments = self.pairs, self.rules, self.menu, self.prices, held, seed
        return Picks(pick_modes(genes, *arguments, places[0]), places)

    def accepts(self, genes: Genes) -> bool:
        return self._pick(genes, self._nothing_held(), 0).total != REFUSED

    def codes(self, places: Indices) -> Array:
        return self.costs.table.codes[places[0]]

    def options(self, places: Indices) -> Array:
        return places[0]

    def conditions(self, places: Indices) -> Indices:
        return self.costs.table.condition_of[places[0]] - self.rules.condition_start[:-1]

    def held(self, genes: Genes) -> Array:
        """How many pieces must be held after so many steps, from none, with each side up."""
        held = self._nothing_held()
        if self.costs.gravity is not None:
            position = np.empty(len(held) - 1, np.int32)
            count_held(self._holding(), genes, self.rules.backwards, position, held)
        return held

    def held_by_step(self, genes: Genes) -> Array:
        """For each step of a feasible sequence, how many are held in its turn, and after it."""
        held, steps = self.held(genes), np.arange(len(genes))
        options = self._pick(genes, held, 0).places[0, genes]
        sides = self.costs.sides[self.costs.options.items[options]]
        is_turn = np.diff(sides, prepend=-1) != 0
        return np.column_stack([held[steps, sides] * is_turn, held[steps + 1, sides]])

    def own_by_step(self, genes: Genes) -> Floats:
        """What each step of a feasible sequence pays for its mode and for holding."""
        own = self.costs.own_costs(self.costs.exact)[self.pick(genes).places[0, genes]]
        return own + self.menu.holding[self.held_by_step(genes)].sum(axis=1)

    def _nothing_held(self) -> Array:
        sides = 1 if self.costs.gravity is None else len(self.costs.gravity.sides)
        return np.zeros((len(self.prices.own) + 1, sides), np.int32)

    def _holding(self) -> Holding:
        """The kernels' state, of which each thread needs its own."""
        if not hasattr(self._by_thread, "holding"):
            assert self.costs.gravity is not None
            self._by_thread.holding = self.costs.gravity.holding()
        return self._by_thread.holding

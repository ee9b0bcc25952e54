"""A problem with choices, as the arrays that kernels take."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array, Genes, Indices
from ..kernels.model.arranging import securing_pairs
from ..kernels.model.picking import Prices, pick_values
from ..kernels.model.rule_lists import RuleLists
from ..kernels.model.scoring import REFUSED
from .graph import PrecedenceGraph


class Picks(NamedTuple):
    """An order's least cost, and by term and gene, the place of the value among its candidates."""

    total: float
    places: Indices


@dataclass(frozen=True, eq=False)
class Choices:
    """A problem with choices, ready to check a sequence and to pick its cheapest values.

    It holds the precedence pairs, the other rules, and the prices in some unit.
    """

    pairs: Indices
    rules: RuleLists
    prices: Prices

    def pick(self, genes: Genes, seed: int = 0) -> Picks:
        """The total is `REFUSED` unless the order is feasible. A seed breaks ties at random."""
        places = np.empty((len(self.prices.widths), len(self.prices.own)), np.uint32)
        return Picks(pick_values(genes, self.pairs, self.rules, self.prices, seed, places), places)

    def codes(self, places: Indices) -> Array:
        """The values picked, by gene and term."""
        start, values = self.prices.candidates
        return values[start[:-1].reshape(places.shape) + places].T

    def options(self, places: Indices) -> Array:
        """Which of all the genes' options each has picked."""
        counts = np.diff(self.prices.candidates.start).reshape(places.shape).astype(int)
        options = np.zeros(places.shape[1], int)
        for count, place in zip(counts, places, strict=True):
            options = options * count + place
        totals = counts.prod(axis=0)
        return options + totals.cumsum() - totals

    def conditions(self, places: Indices) -> Indices:
        """Which of its own conditions each gene relies on; empty if any will do."""
        term = self.prices.direction_term
        return np.zeros(0, np.uint32) if term < 0 else places[term]

    def secured(self, genes: Genes, seed: int, places: Indices | None = None) -> PrecedenceGraph:
        """A graph that a feasible order keeps, and in which every order keeps the rules.

        It takes one branch of each rule, at random, and the options picked if they are given.
        """
        conditions = np.zeros(0, np.uint32) if places is None else self.conditions(places)
        added = securing_pairs(genes, self.rules, conditions, seed)[
            :, :: -1 if self.rules.backwards else 1
        ]
        return PrecedenceGraph(len(genes), np.vstack([self.pairs, added]))

    def accepts(self, genes: Genes) -> bool:
        """Whether the genes are a feasible sequence."""
        return self.pick(genes).total != REFUSED

    def steps_made(self, genes: Genes) -> int:
        """The length of a permutation up to its last target."""
        return int(np.flatnonzero(self.prices.is_target[genes])[-1]) + 1

"""A problem with choices, as the arrays that kernels take."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array, Genes, Indices
from ..kernels.model.picking import Prices, pick_values
from ..kernels.model.rules import RuleLists


class Picks(NamedTuple):
    """An order's least cost, and by term and gene, the place of the value among its candidates."""

    total: float
    places: Indices


@dataclass(frozen=True, eq=False)
class Choices:
    """The precedence pairs, the other rules, and the prices in some unit."""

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

    def steps_made(self, genes: Genes) -> int:
        """The length of a permutation up to its last target."""
        return int(np.flatnonzero(self.prices.is_target[genes])[-1]) + 1

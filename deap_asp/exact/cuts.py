"""Lower bounds for a matrix from cuts: sets of links of which every sequence has one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array, Floats
from ..kernels.beam.cuts.finding import Network, find_cuts
from ..kernels.beam.cuts.pricing import charge, list_crossings, scale
from ..kernels.model.rule_lists import Lists
from ..kernels.rng import draw_seed
from ..model.graph import grouped
from ..model.implied import descendants
from ..model.units import finest_scale
from ..preparation.relaxation import relaxation_of
from ..preparation.search_tables import SearchTables
from .searches import SLICE, Stepwise

_MOST_GENES = 1000
_BYTES_A_LINK = 100
# The first and the last temperature, as shares of the gap for each gene, and the cooling.
_HOT, _COLD, _COOLING = 1.0, 0.015, 0.87
# A large matrix could not afford that many stages.
_LARGE, _QUICK_COOLING = 200, 0.82
# In temperatures: the slack beyond which a link is left out, and the most a stage raises a price.
_FAR, _RISE = 10, 5.0
_LINKS_A_GENE, _PASSES = 20, 80
_LEAST_SHARE = 0.004
# How many others join a pair in each of its searches for a cut.
_JOINING = (0, 1, 3)
#: A cut's flags as the other direction sees them.
_TURNED = np.array([(flags & 5) << 1 | (flags & 10) >> 1 for flags in range(16)], np.uint8)


class PricedCuts(NamedTuple):
    """Some cuts of a matrix with a price on each, and the reduced costs that those prices give.

    A sequence costs ``offset`` plus its links in ``costs``. A link's cost is its ``slack``, which
    is never negative, plus the prices of its cuts.
    """

    offset: float
    costs: Floats
    slack: Floats
    cuts: Array
    prices: Floats

    @classmethod
    def none(cls, tables: SearchTables) -> PricedCuts:
        """The assignment relaxation by itself."""
        bound, reduced, _ = tables.relaxation
        return cls(bound, reduced, reduced, np.zeros((0, len(reduced)), np.uint8), np.zeros(0))

    @property
    def bound(self) -> float:
        return self.offset + float(self.prices.sum())

    def oriented(self) -> PricedCuts:
        """For sequences read from their end."""
        costs = self.costs.T.copy()
        slack = costs if self.slack is self.costs else self.slack.T.copy()
        return self._replace(costs=costs, slack=slack, cuts=_TURNED[self.cuts])


class Cuts(Stepwise):
    """A search for lower bounds on a matrix, which adds cuts to its assignment relaxation.

    Each stage cools a fractional sequence, finds the cuts that it misses, and prices them.
    """

    def __init__(self, tables: SearchTables) -> None:
        super().__init__()
        #: The best so far. It is replaced, and never changed.
        self.best = self._plain = PricedCuts.none(tables)
        self._cuts, self._prices = self.best.cuts, self.best.prices
        self.bound = self.best.bound
        self._size = size = len(self.best.costs)
        self._potentials = np.zeros((2, size))
        later = descendants(tables.graph)
        self._later = [np.pad(each, (0, 1)) for each in (later, later.T.copy())]
        for each in self._later:
            each[:-1, -1] = True
        ends = np.column_stack([np.arange(size - 1), np.full(size - 1, size - 1)])
        self._pairs = [np.vstack([ends, tables.graph.pairs[:, ::step]]) for step in (1, -1)]

    @classmethod
    def of(cls, tables: SearchTables, memory: float) -> Cuts | None:
        """None unless it is a matrix, and one that fits into ``memory`` bytes."""
        size = tables.graph.size
        fits = size <= _MOST_GENES and _BYTES_A_LINK * size**2 <= memory
        return cls(tables) if fits and tables.is_plain_matrix else None

    def _steps(self) -> Iterator[None]:
        heat, slack = _HOT, self._plain.slack
        while heat > _COLD and self.bound < self._ceiling:
            temperature = heat * (self._ceiling - self.best.bound) / self._size
            slack = slack - self._potentials[0, :, None] - self._potentials[1]
            tails, heads = _likely_links(slack, temperature)
            shares = np.exp(-np.clip(slack[tails, heads] / temperature, -30, 30))
            yield from self._meet_demands(tails, heads, shares, temperature, _PASSES // 2)
            yield from self._add_cuts(tails, heads, shares)
            yield from self._meet_demands(tails, heads, shares, temperature, _PASSES)
            slack = self._settle()
            yield None
            heat *= _COOLING if self._size < _LARGE else _QUICK_COOLING

    def _meet_demands(
        self, tails: Array, heads: Array, shares: Floats, temperature: float, passes: int
    ) -> Iterator[None]:
        """One link leaves each gene, one enters it, and one at least crosses each cut."""
        size, links = self._size, np.arange(len(tails))
        room = min(len(self._cuts) + 1, 2 * size) * len(links) // 4 + len(links)
        crossings = Lists(np.zeros(len(self._cuts) + 1, np.uint32), np.empty(room, np.uint32))
        count = list_crossings(self._cuts, Lists(*grouped(tails, heads, size)), crossings)
        start, items = grouped(np.concatenate([tails, size + heads]), np.tile(links, 2), 2 * size)
        demands = Lists(
            np.concatenate([start, start[-1] + crossings.start[1 : count + 1]]),
            np.concatenate([items, crossings.items[: crossings.start[count]]]),
        )
        lowest = np.concatenate([np.full(2 * size, -np.inf), -self._prices[:count] / temperature])
        rises = np.zeros(len(lowest))
        self.work += 100_000 + count * len(links) // 2
        for index in range(passes):
            scale(demands, shares, rises, lowest, _RISE)
            self.work += 3000 + 30 * len(rises) + len(demands.items)
            if index % (1 + SLICE // len(demands.items)) == 0:
                yield None
        self._potentials += temperature * rises[: 2 * size].reshape(2, size)
        self._prices = self._prices.copy()
        self._prices[:count] = temperature * (rises - lowest)[2 * size :]

    def _add_cuts(self, tails: Array, heads: Array, shares: Floats) -> Iterator[None]:
        is_used, size = shares > _LEAST_SHARE, self._size
        links, found = np.column_stack([tails, heads])[is_used], []
        for backwards, (later, pairs) in enumerate(zip(self._later, self._pairs, strict=True)):
            starts = links[:, :: -1 if backwards else 1]
            arcs = Lists(*grouped(starts.ravel(), np.arange(starts.size), size))
            ends = starts[:, ::-1].ravel().astype(np.uint32)
            network = Network(arcs, ends, shares[is_used], later)
            cuts = np.empty((size, size), np.uint8)
            count, work = find_cuts(network, _searches(pairs, later), cuts, 2 * SLICE)
            found += list(_TURNED[cuts[:count]] if backwards else cuts[:count])
            self.work += 100_000 + work
            yield None
        known = {cut.tobytes() for cut in self._cuts}
        new = {cut.tobytes(): cut for cut in found if cut.tobytes() not in known}
        self._cuts = np.vstack([self._cuts, *new.values()])
        self._prices = np.pad(self._prices, (0, len(new)))

    def _settle(self) -> Floats:
        """Drop the cuts without a price, and work out the bound. Return the costs less prices."""
        # Multiples of a power of two add up exactly.
        grain = 1 / min(1024, max(1, finest_scale(self._size * self._ceiling)))
        is_priced = self._prices >= grain
        self._cuts, self._prices = self._cuts[is_priced], self._prices[is_priced]
        prices, potentials = (np.floor(a / grain) * grain for a in (self._prices, self._potentials))
        charges = np.zeros_like(self._plain.costs)
        self.work += charge(self._cuts, prices, np.empty(self._size, np.uint32), charges)
        self.work += 60 * self._size**2
        uncharged = self._plain.costs - charges
        least, slack, _ = relaxation_of(uncharged - potentials[0, :, None] - potentials[1])
        offset = self._plain.offset + float(potentials.sum()) + least
        if offset + prices.sum() > self.best.bound:
            slack[-1] += offset % 1
            self.best = PricedCuts(offset // 1, slack + charges, slack, self._cuts, prices)
            self.bound = max(self.bound, math.ceil(offset + prices.sum()))
        return uncharged


def _searches(pairs: Array, later: Array) -> Array:
    """Rows of some genes and one that follows them all: each pair, alone and with random others."""
    rng = np.random.default_rng(draw_seed())
    genes, sinks = np.tile(pairs, (len(_JOINING), 1)).T
    others = rng.integers(len(later), size=(max(_JOINING), len(genes)))
    joins = np.arange(len(others))[:, None] < np.repeat(_JOINING, len(pairs))
    others = np.where(joins & later[others, sinks], others, genes)
    return rng.permutation(np.vstack([genes, others, sinks]).T.copy())


def _likely_links(slack: Floats, temperature: float) -> Array:
    """The tails and heads of the links with least slack, among them a few of each gene's.

    Ties, of which there may be millions, break at random.
    """
    slack = slack + temperature / 100 * np.random.default_rng(draw_seed()).random(slack.shape)
    count = min(_LINKS_A_GENE * len(slack), slack.size - 1)
    is_likely = slack < min(_FAR * temperature, np.partition(slack, count, axis=None)[count])
    for axis in (0, 1):
        is_likely |= slack <= np.partition(slack, 1, axis=axis).take([1], axis=axis)
    return np.array(np.nonzero(is_likely & (slack < np.inf)))

"""An order that a fitter would accept, for units that are known to come apart."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..measuring.compass import Way
from ..sets import Links, members, neighbours, pieces, reached, set_of, union
from .fasteners import Wish
from .units import Unit, parts_of

_ATTEMPTS = 12
# What it costs to give up on each thing.
_RULE, _SIDEWAYS, _WISH, _LESSON = 100, 30, 3, 1


class Order(NamedTuple):
    """The units as they go in, and those of them that touch none before."""

    units: list[Unit]
    floating: list[Unit]


class Orderer:
    """Takes the units apart greedily, and learns from each part that this leaves floating.

    Units are numbered here, from the base outwards. ``axial`` has the ways that some prefer.
    """

    def __init__(
        self,
        units: Sequence[Unit],
        base: Unit,
        support: Links,
        wishes: Iterable[Wish],
        axial: dict[Unit, list[Way]],
    ) -> None:
        self._units, self._axial = _outwards(units, base, support), axial
        number = {p: n for n, unit in enumerate(self._units) for p in members(unit.parts)}
        self._touching = [
            set_of(number[part] for part in members(neighbours(u.parts, support)) if part in number)
            for u in self._units
        ]
        #: For each price, the units that should be out before each one.
        self._first: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        for before, after, rule in wishes:
            if before in number and after in number and number[before] != number[after]:
                self._first[_RULE if rule else _WISH][number[before]] |= 1 << number[after]

    def best(self) -> Order:
        """The order with the fewest floating units that a few attempts find."""
        best: tuple[list[int], list[int]] | None = None
        lessons = self._first[_LESSON]
        for attempt in range(_ATTEMPTS):
            order, placed, floating, known = self._taken_apart()[::-1], 1, [], dict(lessons)
            for unit in order[1:]:
                if not self._touching[unit] & placed:
                    floating.append(unit)
                    later = [other for other in order if self._touching[unit] >> other & 1]
                    for other in later[::-1][attempt % max(1, len(later)) :][:1]:
                        lessons[other] |= 1 << unit
                placed |= 1 << unit
            if best is None or len(floating) < len(best[1]):
                best = order, floating
            if not floating or (lessons == known and attempt > 3):
                break
        order, floating = best or ([], [])
        return Order([self._units[n] for n in order], [self._units[n] for n in floating])

    def _taken_apart(self) -> list[int]:
        count, links, order = len(self._units), self._touching[:], []
        present, parts = (1 << count) - 1, parts_of(self._units)
        _hang_on_base(present, links)
        prices = {unit: self._price(unit, present, parts) for unit in range(count - 1, 0, -1)}
        concerns = {unit: self._concerns(unit) for unit in prices}
        while prices:
            ranked = sorted(prices, key=prices.__getitem__)
            free = (unit for unit in ranked if prices[unit] < math.inf)
            chosen = next((unit for unit in free if not _carries(unit, links, present)), None)
            order.append(gone := ranked[0] if chosen is None else chosen)
            del prices[gone]
            present, parts = present & ~(1 << gone), parts & ~self._units[gone].parts
            for unit in [unit for unit in prices if concerns[unit] & self._units[gone].parts]:
                prices[unit] = self._price(unit, present, parts)
            if chosen is None:
                _hang_on_base(present, links)
        return [*order, 0]

    def _price(self, unit: int, present: int, parts: int) -> float:
        """What is given up if the unit comes out now, short of leaving others floating."""
        if not (ways := self._units[unit].free_ways(parts)):
            return math.inf
        axial = self._axial.get(self._units[unit])
        given_up = sum(p * (first[unit] & present).bit_count() for p, first in self._first.items())
        return given_up + _SIDEWAYS * bool(axial and set(axial).isdisjoint(ways))

    def _concerns(self, unit: int) -> int:
        """The parts whose leaving may change the unit's price."""
        own, first = self._units[unit], union(each[unit] for each in self._first.values())
        wished = parts_of(self._units[other] for other in members(first))
        return wished | own.waits_for | union(own.exits.values())


def _outwards(units: Sequence[Unit], base: Unit, support: Links) -> list[Unit]:
    """By the number of contacts between them and the base, and then the largest first."""
    found, listed = base.parts, [base]
    left = sorted((unit for unit in units if unit is not base), key=lambda u: (-u.size, u.parts))
    frontier = found
    while left:
        beside = neighbours(frontier, support)
        ring = [unit for unit in left if unit.parts & beside] or left[:1]
        frontier = parts_of(ring)
        listed, left = listed + ring, [unit for unit in left if not unit.parts & frontier]
    return listed


def _carries(unit: int, links: Links, present: int) -> bool:
    """Whether the others fall apart without this one."""
    rest = present & ~(1 << unit)
    beside = links[unit] & rest
    joined = beside & -beside
    while beside & ~joined:
        start = beside & ~joined & -(beside & ~joined)
        if not (found := reached(start, links, rest, until=joined)) & joined:
            return True
        joined |= found
    return False


def _hang_on_base(present: int, links: list[int]) -> None:
    """Link each floating piece to the base, so that it is paid for only once."""
    for piece in list(pieces(present, links))[1:]:
        first = piece & -piece
        links[0] |= first
        links[first.bit_length() - 1] |= 1

"""A first feasible order, for items that are known to come apart."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ..measuring.compass import Way
from ..sets import Links, members, neighbours, pieces, reached, set_of, union
from ..tolerances import (
    ORDERS_TRIED,
    PRICE_OF_LESSON,
    PRICE_OF_PREFERENCE,
    PRICE_OF_RULE,
    PRICE_OF_SIDEWAYS,
)
from .fasteners import Preference
from .items import Item, parts_of


class Order(NamedTuple):
    """The items as they go in, and those of them that touch none before."""

    items: list[Item]
    floating: list[Item]


class Orderer:
    """Takes the items apart greedily, and learns from each part that this leaves floating.

    Items are numbered here, from the base outwards. ``axial`` has the ways that some prefer.
    """

    def __init__(
        self,
        items: Sequence[Item],
        base: Item,
        support: Links,
        preferences: Iterable[Preference],
        axial: Mapping[Item, Sequence[Way]],
    ) -> None:
        self._items, self._axial = _outwards(items, base, support), axial
        number = {p: n for n, item in enumerate(self._items) for p in members(item.parts)}
        self._touching = [
            set_of(
                number[part] for part in members(neighbours(item.parts, support)) if part in number
            )
            for item in self._items
        ]
        #: For each price, the items that should be out before each one.
        self._first: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        for before, after, rule in preferences:
            if before in number and after in number and number[before] != number[after]:
                self._first[PRICE_OF_RULE if rule else PRICE_OF_PREFERENCE][number[before]] |= (
                    1 << number[after]
                )

    def best(self) -> Order:
        """The order with the fewest floating items that a few attempts find."""
        best: tuple[list[int], list[int]] | None = None
        lessons = self._first[PRICE_OF_LESSON]
        for attempt in range(ORDERS_TRIED):
            order, placed, floating, known = self._taken_apart()[::-1], 1, [], dict(lessons)
            for item in order[1:]:
                if not self._touching[item] & placed:
                    floating.append(item)
                    later = [other for other in order if self._touching[item] >> other & 1]
                    for other in later[::-1][attempt % max(1, len(later)) :][:1]:
                        lessons[other] |= 1 << item
                placed |= 1 << item
            if best is None or len(floating) < len(best[1]):
                best = order, floating
            if not floating or (lessons == known and attempt > 3):
                break
        order, floating = best or ([], [])
        return Order([self._items[n] for n in order], [self._items[n] for n in floating])

    def _taken_apart(self) -> list[int]:
        count, links, order = len(self._items), self._touching[:], []
        present, parts = (1 << count) - 1, parts_of(self._items)
        _hang_on_base(present, links)
        prices = {item: self._price(item, present, parts) for item in range(count - 1, 0, -1)}
        concerns = {item: self._concerns(item) for item in prices}
        while prices:
            ranked = sorted(prices, key=prices.__getitem__)
            free = (item for item in ranked if prices[item] < math.inf)
            chosen = next((item for item in free if not _carries(item, links, present)), None)
            order.append(gone := ranked[0] if chosen is None else chosen)
            del prices[gone]
            present, parts = present & ~(1 << gone), parts & ~self._items[gone].parts
            for item in [item for item in prices if concerns[item] & self._items[gone].parts]:
                prices[item] = self._price(item, present, parts)
            if chosen is None:
                _hang_on_base(present, links)
        return [*order, 0]

    def _price(self, item: int, present: int, parts: int) -> float:
        """What is given up if the item comes out now, short of leaving others floating."""
        if not self._items[item].is_free(parts):
            return math.inf
        axial, ways = self._axial.get(self._items[item]), self._items[item].free_ways(parts)
        given_up = sum(p * (first[item] & present).bit_count() for p, first in self._first.items())
        return given_up + PRICE_OF_SIDEWAYS * bool(axial and set(axial).isdisjoint(ways))

    def _concerns(self, item: int) -> int:
        """The parts whose leaving may change the item's price."""
        own, first = self._items[item], union(each[item] for each in self._first.values())
        preferred = parts_of(self._items[other] for other in members(first))
        blockers = union([*own.exits.values(), *(path.blockers for path in own.paths)])
        return preferred | own.waits_for | blockers


def _outwards(items: Sequence[Item], base: Item, support: Links) -> list[Item]:
    """By the number of contacts between them and the base, and then the largest first."""
    found, listed = base.parts, [base]
    left = sorted(
        (item for item in items if item is not base), key=lambda item: (-item.size, item.parts)
    )
    frontier = found
    while left:
        beside = neighbours(frontier, support)
        ring = [item for item in left if item.parts & beside] or left[:1]
        frontier = parts_of(ring)
        listed, left = listed + ring, [item for item in left if not item.parts & frontier]
    return listed


def _carries(item: int, links: Links, present: int) -> bool:
    """Whether the others fall apart without this one."""
    rest = present & ~(1 << item)
    beside = links[item] & rest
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

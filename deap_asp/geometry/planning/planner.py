"""Choosing an assembly's base, and working out the scheme from it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from ..measuring.paths import PathFinder
from ..measuring.survey import Survey
from ..sets import members, neighbours, pieces, union
from ..tolerances import BASES_TRIED, PATIENCE, SMALLER_BASE
from .fasteners import axial_ways, is_fastener, preferences_of
from .interlock import Interlock
from .items import Item, parts_of, with_usual_ways
from .ordering import Order, Orderer
from .remedies import Remedies
from .scheme import Scheme


class Planner:
    """Works out schemes for one product: a base, and how every other item comes off it.

    It remembers the schemes of the groups that it has tried. ``support`` has each part's contacts.
    They include the ``loose`` links, from each piece that touches nothing to its nearest part.
    With a ``finder``, a move may have several legs. Parts that are ``near`` count as touching.
    """

    def __init__(
        self, survey: Survey, finder: PathFinder | None = None, near: Sequence[int] = ()
    ) -> None:
        self.survey, self.preferences = survey, list(preferences_of(survey))
        self._finder = finder
        self.support = [a | b for a, b in zip_longest(survey.touching, near, fillvalue=0)]
        self.loose: list[tuple[int, int]] = []
        self._schemes: dict[frozenset[int], Scheme] = {}
        self._patience = PATIENCE
        self._link_loose_pieces()

    def _link_loose_pieces(self) -> None:
        everything, sizes = (1 << len(self.support)) - 1, self.survey.arrangement.sizes
        while len(apart := list(pieces(everything, self.support))) > 1:
            for piece in sorted(apart, key=lambda p: sizes[list(members(p))].max())[:-1]:
                if not neighbours(piece, self.support):
                    one, other = self.survey.nearest(piece, everything & ~piece)
                    self.support[one] |= 1 << other
                    self.support[other] |= 1 << one
                    self.loose.append((one, other))

    def scheme(self, given: Sequence[Item], base: int | None = None) -> Scheme:
        """The scheme from the item that holds the part ``base``, or else from the best one."""
        key = frozenset(item.parts for item in given)
        if base is None and key in self._schemes:
            return self._schemes[key]
        items = with_usual_ways([item.afresh() for item in given], self.survey)
        if base is not None:
            return self._from(items, next(item for item in items if item.parts >> base & 1), base)
        self._schemes[key] = self._from_best_base(items)
        return self._schemes[key]

    def _from_best_base(self, items: Sequence[Item]) -> Scheme:
        first, *others = self.bases(items)
        best = self._from(items, first)
        tried = [best]
        for other in others:
            old, is_large = best.drawbacks, other.size >= SMALLER_BASE * best.items[0].size
            has_force = any(item.passes for item in best.items)
            if self._patience < 0 or not (has_force or (is_large and (old.floating or old.groups))):
                break
            self._patience -= len(items)
            tried.append(scheme := self._from(items, other))
            new = scheme.drawbacks
            is_simpler = is_large and new < old and new.groups <= old.groups
            if (new.forced < old.forced or is_simpler) and new.floating <= old.floating:
                best = scheme
        return replace(best, bases=[(each.items[0], each.drawbacks) for each in tried])

    def bases(self, items: Sequence[Item]) -> list[Item]:
        """The largest items, two of each size, that are no fasteners and have no predecessors."""
        following = union(item.waits_for for item in items)
        able = [item for item in items if not item.parts & following] or items
        plain = [item for item in able if not is_fastener(item, self.survey)] or able
        by_size: dict[str, list[Item]] = {}
        for item in sorted(plain, key=lambda item: (-float(f"{item.size:.4g}"), item.parts)):
            by_size.setdefault(f"{item.size:.4g}", []).append(item)
        return [item for alike in by_size.values() for item in alike[:2]][:BASES_TRIED]

    def _from(self, given: Sequence[Item], base: Item, base_part: int | None = None) -> Scheme:
        remedies = Remedies(base, self.support, self.survey, self._finder, self._force_within)
        order = self._ordered(remedies.applied(given), base)
        if order.floating:
            order = min(order, self._in_more_ways(order), key=lambda each: len(each.floating))
        settled, present = {}, 0
        for item in order.items:
            settled[item] = replace(item, passes=item.passes & present)
            present |= item.parts
        inner = {
            new: self.scheme(new.inner, base_part if new.parts == base.parts else None)
            for new in settled.values()
            if new.inner
        }
        items = list(settled.values())
        return Scheme(items, [settled[item] for item in order.floating], inner)

    def _force_within(self, items: Sequence[Item]) -> int:
        """Once patience is spent, a group that is not known is taken to need one forced step."""
        if frozenset(item.parts for item in items) not in self._schemes:
            if self._patience < 0:
                return 1
            self._patience -= len(items)
        return len(self.scheme(items).forced)

    def _ordered(self, items: Sequence[Item], base: Item) -> Order:
        axial = {item: axial_ways(item, self.survey) for item in items}
        return Orderer(items, base, self.support, self.preferences, axial).best()

    def _in_more_ways(self, order: Order) -> Order:
        """With spare axes for the floating items and their neighbours, where those are used."""
        base, floating = order.items[0], parts_of(order.floating)
        interlock, usual = Interlock(order.items, base, self.support, self.survey), {}
        near = (floating | neighbours(floating, self.support)) & interlock.present & ~base.parts
        spare = {
            item: interlock.spare_ways(item)
            for item in interlock.items.holding(near)
            if not item.axial
        }
        self.survey.look_along((w.axis, item.parts) for item, ways in spare.items() for w in ways)
        for item in order.items:
            usual[item.with_ways(spare[item], self.survey) if item in spare else item] = item
        wide, kept, present = self._ordered(list(usual), base), {}, 0
        for item in wide.items:
            is_usual = item is base or usual[item].is_free(present)
            needed = [] if is_usual else item.free_ways(present)[:1]
            kept[item], present = usual[item].with_ways(needed, self.survey), present | item.parts
        return Order(list(kept.values()), [kept[item] for item in wide.floating])

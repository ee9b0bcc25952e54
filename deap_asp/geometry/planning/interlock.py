"""Parts of which none comes out in its usual ways, and the remedies short of force."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import compress, product

import numpy as np

from ..measuring.compass import FRAME, Way, ways_along
from ..measuring.paths import PathFinder
from ..measuring.survey import Survey
from ..sets import Links, members, neighbours, pieces, reached
from ..tolerances import ALONG, MOST_AXES, NEAR_AXIS
from .fasteners import across
from .items import Item, Items, parts_of


class Interlock:
    """Items around a base, of which none can be pulled out in its usual ways.

    It finds what frees some of them: a spare axis, a bent path, or moving together as a group.
    ``support`` has each part's contacts.
    """

    def __init__(self, items: Sequence[Item], base: Item, support: Links, survey: Survey) -> None:
        self.items, self.present = Items(items), parts_of(items)
        self.base, self.support, self.survey = base, support, survey
        by_size = sorted(items, key=lambda item: (item.size, item.parts))
        self.loose = [item for item in by_size if item is not base]
        self._ready = [item for item in self.loose if not item.waits_for & self.present]

    def along_spare_axes(self) -> list[Item]:
        """The items, fasteners apart, that come out along a lesser axis or a neighbour's."""
        return self._widened([item for item in self._ready if not item.axial])

    def sideways(self) -> list[Item]:
        """The fasteners that come out across their axes, from a slot between other parts."""
        return self._widened([item for item in self._ready if item.axial])

    def along_paths(self, finder: PathFinder) -> list[Item]:
        """The items that come out along paths of several legs, with as few as will do."""
        wanted = {item.parts: item.own_ways or None for item in self._ready if not item.passes}
        found = finder.paths(wanted, self.present)
        return [item.with_paths(found[item.parts]) for item in self._ready if found.get(item.parts)]

    def _widened(self, items: Sequence[Item]) -> list[Item]:
        tries = [(item, way) for item in items for way in self.spare_ways(item)]
        # Most are ruled out by what they touch, which is far less work than a survey.
        pairs = cache(lambda item: list(self._contacts(item)))
        moves = [[way.move(*pair) for pair in pairs(item)] for item, way in tries]
        every = [move for some in moves for move in some]
        blocked = set(compress(every, self.survey.depths(every, 0.0)))
        tries = list(compress(tries, map(blocked.isdisjoint, moves)))
        self.survey.look_along((way.axis, item.parts) for item, way in tries)
        freed: dict[Item, Item] = {}
        for item, way in tries:
            if item not in freed and not item.blockers(way, self.survey) & self.present:
                freed[item] = item.with_ways([way], self.survey)
        return list(freed.values())

    def spare_ways(self, item: Item) -> list[Way]:
        """An item's further ways, along its own axes and its neighbours'."""
        if item.allowed is not None or item.passes:
            return []
        compass, sizes = self.survey.compass, self.survey.arrangement.sizes
        largest = max(members(item.parts), key=sizes.__getitem__)
        own = [*map(compass.number, compass.spare[largest]), *self._radial_axes(largest)]
        beside = members(neighbours(item.parts, self.support) & self.present)
        ways = ways_along([*FRAME, *own, *(axis for part in beside for axis in compass.main[part])])
        ways = across(item, ways, compass) if item.axial else ways
        return [way for way in ways if way not in item.exits][: 2 * MOST_AXES]

    def _radial_axes(self, part: int) -> list[int]:
        """Those square to a part's axis and to one of the product's, as a roller leaves a wheel."""
        compass = self.survey.compass
        pairs = product(compass.axes[compass.main[part][:1]], compass.axes[list(FRAME)])
        normals = [np.cross(own, other) for own, other in pairs if abs(own @ other) < ALONG]
        return [compass.number(each / np.linalg.norm(each), NEAR_AXIS) for each in normals]

    def _contacts(self, item: Item) -> Iterator[tuple[int, int]]:
        for part in members(item.parts):
            for other in members(self.support[part] & self.present & ~item.parts):
                yield part, other

    def shared_ways(self, axes: Sequence[int] | None = None) -> list[Way]:
        """The ways of some axes, or else of the commonest here, surveyed for all these parts."""
        if axes is None:
            main = self.survey.compass.main
            counts = Counter(axis for part in members(self.present) for axis in main[part])
            axes = [*FRAME, *(axis for axis, _ in counts.most_common(MOST_AXES))]
        self.survey.look_along((axis, self.present) for axis in axes)
        return ways_along(axes)

    def groups(self, blockers: Mapping[int, int]) -> Iterator[int]:
        """For each item, the parts that must move if it does, unless the base is among them."""
        links = {
            part: blockers[part] | item.parts | item.waits_for
            for part, item in self.items.of.items()
        }
        fixed, seen = self.base.parts, set()
        for item in self.loose:
            group = reached(item.parts, links, self.present, until=fixed)
            if group & fixed:
                fixed |= item.parts
            elif group not in seen:
                seen.add(group)
                yield group

    def free_groups(self, axes: Sequence[int] | None = None) -> Iterator[tuple[int, Way]]:
        """Groups that come out together and share no part, the soundest and smallest first."""
        found = [
            (group, way)
            for way in self.shared_ways(axes)
            for group in self.groups(self.survey.blockers(way))
            if len(self.items.holding(group)) > 1
        ]
        count: Callable[[int], int] = cache(self.piece_count)
        found.sort(key=lambda each: (count(each[0]), each[0].bit_count()))
        taken = 0
        for group, way in found:
            if not group & taken and (not taken or count(group) == 1):
                taken |= group
                yield group, way

    def piece_count(self, parts: int) -> int:
        """Into how many pieces some parts fall, which hang together by contacts or as an item."""
        links = {part: self.support[part] | self.items.of[part].parts for part in members(parts)}
        return sum(1 for _ in pieces(parts, links))

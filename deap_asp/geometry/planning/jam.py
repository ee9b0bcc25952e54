"""Parts of which none comes out in its usual ways, and the remedies short of force."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import compress

from ..measuring.compass import FRAME, Way, ways_along
from ..measuring.survey import Survey
from ..sets import Links, members, neighbours, pieces, reached
from .units import Unit, parts_of

_MOST_AXES = 24


class Jam:
    """``support`` has each part's contacts."""

    def __init__(self, units: Sequence[Unit], base: Unit, support: Links, survey: Survey) -> None:
        self.units = sorted(units, key=lambda unit: (unit.size, unit.parts))
        self.base, self.support, self.survey = base, support, survey
        self.present = parts_of(units)
        self.loose = [unit for unit in self.units if unit is not base]
        self.unit_of = {part: unit for unit in units for part in members(unit.parts)}

    def widened(self) -> list[Unit]:
        """The units that come out along a spare axis of their own, or a neighbour's axis."""
        ready = [unit for unit in self.loose if not unit.waits_for & self.present]
        tries = [(unit, way) for unit in ready for way in self.spare_ways(unit)]
        # Most are ruled out by what they touch, which is far less work than a survey.
        pairs = cache(lambda unit: list(self._contacts(unit)))
        moves = [[way.move(*pair) for pair in pairs(unit)] for unit, way in tries]
        every = [move for some in moves for move in some]
        blocked = set(compress(every, self.survey.depths(every, 0.0)))
        tries = list(compress(tries, map(blocked.isdisjoint, moves)))
        self.survey.look_along((way.axis, unit.parts) for unit, way in tries)
        freed: dict[Unit, Unit] = {}
        for unit, way in tries:
            if unit not in freed and not unit.blockers(way, self.survey) & self.present:
                freed[unit] = unit.with_ways([way], self.survey)
        return list(freed.values())

    def spare_ways(self, unit: Unit) -> list[Way]:
        """A unit's further ways, along its own axes and its neighbours'."""
        if unit.allowed is not None or unit.passes:
            return []
        compass, sizes = self.survey.compass, self.survey.layout.sizes
        own = map(compass.number, compass.spare[max(members(unit.parts), key=sizes.__getitem__)])
        beside = members(neighbours(unit.parts, self.support) & self.present)
        ways = ways_along([*own, *(axis for part in beside for axis in compass.main[part])])
        return [way for way in ways if way not in unit.exits][: 2 * _MOST_AXES]

    def _contacts(self, unit: Unit) -> Iterator[tuple[int, int]]:
        for part in members(unit.parts):
            for other in members(self.support[part] & self.present & ~unit.parts):
                yield part, other

    def shared_ways(self, axes: Sequence[int] | None = None) -> list[Way]:
        """The ways of some axes, or else of the commonest here, surveyed for all these parts."""
        if axes is None:
            main = self.survey.compass.main
            counts = Counter(axis for part in members(self.present) for axis in main[part])
            axes = [*FRAME, *(axis for axis, _ in counts.most_common(_MOST_AXES))]
        self.survey.look_along((axis, self.present) for axis in axes)
        return ways_along(axes)

    def groups(self, blockers: Mapping[int, int]) -> Iterator[int]:
        """For each unit, the parts that must move if it does, unless the base is among them."""
        links = {
            part: blockers[part] | unit.parts | unit.waits_for
            for part, unit in self.unit_of.items()
        }
        fixed, seen = self.base.parts, set()
        for unit in self.loose:
            group = reached(unit.parts, links, self.present, until=fixed)
            if group & fixed:
                fixed |= unit.parts
            elif group not in seen:
                seen.add(group)
                yield group

    def free_groups(self, axes: Sequence[int] | None = None) -> Iterator[tuple[int, Way]]:
        """Groups that come out together and share no part, the soundest and smallest first."""
        found = [
            (group, way)
            for way in self.shared_ways(axes)
            for group in self.groups(self.survey.blockers(way))
            if len(self.units_in(group)) > 1
        ]
        count: Callable[[int], int] = cache(self.piece_count)
        found.sort(key=lambda each: (count(each[0]), each[0].bit_count()))
        taken = 0
        for group, way in found:
            if not group & taken and (not taken or count(group) == 1):
                taken |= group
                yield group, way

    def units_in(self, parts: int) -> list[Unit]:
        return list(dict.fromkeys(self.unit_of[part] for part in members(parts)))

    def piece_count(self, parts: int) -> int:
        """Into how many pieces some parts fall, which hang together by contacts or as a unit."""
        links = {part: self.support[part] | self.unit_of[part].parts for part in members(parts)}
        return sum(1 for _ in pieces(parts, links))

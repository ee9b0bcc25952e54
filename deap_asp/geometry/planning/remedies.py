"""Making every unit come out from around a base: by spare axes, in groups, or by force."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ..measuring.compass import FRAME, Way
from ..measuring.survey import Survey
from ..sets import Links, neighbours, pieces
from .fasteners import freed_if_locked
from .forcing import shallowest_push
from .jam import Jam
from .units import Unit, joined, parts_of, peeled, with_usual_ways


class Deadlock(Exception):
    """The user's predecessors leave these parts waiting for each other."""

    def __init__(self, parts: int) -> None:
        self.parts = parts


@dataclass(frozen=True)
class Remedies:
    """``force_within`` counts the forced steps that it takes to build a group of units."""

    base: Unit
    support: Links
    survey: Survey
    force_within: Callable[[Sequence[Unit]], int]

    def applied(self, given: Sequence[Unit]) -> list[Unit]:
        """Units of the same parts, which all come out."""
        units, depths = self._unjammed(given, 0.0)
        if len(depths) > 1:
            # The deepest push may do the work of the others too.
            others, fewer = self._unjammed(given, 1.05 * max(depths))
            if self._force(others) < self._force(units) and sum(fewer) <= sum(depths):
                units = others
        for group in [unit for unit in units if unit.inner and not unit.name]:
            units = self._with_hangers_on(units, group)
        return units

    def _unjammed(self, given: Sequence[Unit], granted: float) -> tuple[list[Unit], list[float]]:
        """The units, and the depth of each push that they took."""
        present, depths = parts_of(given), []
        units = [u if u is self.base else freed_if_locked(u, present, self.survey) for u in given]
        while len(stuck := peeled(units, self.base)) > 1:
            jam = Jam(stuck, self.base, self.support, self.survey)
            if not (freed := self._without_force(jam)):
                if (push := shallowest_push(jam, self.force_within, granted)) is None:
                    raise Deadlock(jam.present & ~self.base.parts)
                pushed = jam.units_in(push.parts)
                unit = self._group(pushed, push.way) if len(pushed) > 1 else pushed[0]
                freed = [unit.forced(push.way, jam.present, self.survey)]
                depths.append(push.depth)
            units = _replaced(units, freed)
        # A later remedy may have freed a unit that was forced before it.
        for unit in [unit for unit in units if unit.passes]:
            changed = _replaced(units, with_usual_ways([replace(unit, passes=0)], self.survey))
            units = changed if self._come_apart(changed) else units
        return units, depths

    def _without_force(self, jam: Jam) -> list[Unit]:
        if widened := jam.widened():
            return widened
        groups = list(jam.free_groups(FRAME)) or list(jam.free_groups())
        return [self._group(jam.units_in(parts), way) for parts, way in groups]

    def _group(self, units: Sequence[Unit], way: Way) -> Unit:
        return with_usual_ways([joined(units)], self.survey)[0].with_ways([way], self.survey)

    def _with_hangers_on(self, units: list[Unit], group: Unit) -> list[Unit]:
        """What rests on a group alone, such as its screws, is built into it."""
        beside = neighbours(group.parts, self.support)
        for piece in pieces(parts_of(units) & ~group.parts, self.support):
            extra = [unit for unit in units if unit.parts & piece]
            is_plain = parts_of(extra) == piece and not any(unit.inner for unit in extra)
            if is_plain and piece & beside and self.base not in extra:
                self.survey.look_along((way.axis, piece) for way in group.exits)
                larger = joined([*group.inner, *extra]).with_ways(group.exits, self.survey)
                larger = replace(larger, passes=group.passes & ~piece)
                if self._come_apart(changed := _replaced(units, [larger])):
                    units, group = changed, larger
        return units

    def _come_apart(self, units: Sequence[Unit]) -> bool:
        return len(peeled(units, self.base)) == 1

    def _force(self, units: Sequence[Unit]) -> int:
        return sum(bool(u.passes) + (self.force_within(u.inner) if u.inner else 0) for u in units)


def _replaced(units: Sequence[Unit], new: list[Unit]) -> list[Unit]:
    parts = parts_of(new)
    return [unit for unit in units if not unit.parts & parts] + new

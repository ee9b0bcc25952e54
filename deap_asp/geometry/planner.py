"""Deciding how an assembly comes apart: its base, its sub-assemblies and its forced steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from .compass import FRAME, Way
from .fasteners import axial_ways, freed_if_locked, is_fastener, wishes_of
from .forcing import shallowest_push
from .jam import Jam
from .ordering import Order, Orderer
from .sets import members, neighbours, pieces, union
from .survey import Survey
from .units import Unit, joined, parts_of, peeled, with_usual_ways

_BASES_TRIED = 5
# To be spared a sub-assembly or a floating part, a base may be this much smaller than the largest.
_SMALLER_BASE = 0.5


class Deadlock(Exception):
    """The user's predecessors leave these parts waiting for each other."""

    def __init__(self, parts: int) -> None:
        self.parts = parts


@dataclass(frozen=True, eq=False)
class Scheme:
    """The units of an assembly or a sub-assembly, in an order in which they can go in."""

    units: list[Unit]
    floating: list[Unit]
    inner: dict[Unit, Scheme]
    #: The unit that would have been the base, if geometry allowed.
    largest: Unit

    @property
    def parts(self) -> list[int]:
        """The parts, in the order that they are picked up."""
        inner = {unit: own.parts for unit, own in self.inner.items()}
        return [part for unit in self.units for part in inner.get(unit) or members(unit.parts)]

    @property
    def forced(self) -> list[Unit]:
        """The forced units, at any depth."""
        own = [unit for unit in self.units if unit.passes]
        return own + [unit for each in self.inner.values() for unit in each.forced]

    @property
    def faults(self) -> tuple[int, int, int]:
        """How many forced steps, floating units and sub-assemblies there are, at any depth."""
        inner = [each.faults for each in self.inner.values()]
        floating = len(self.floating) + sum(faults[1] for faults in inner)
        return len(self.forced), floating, len(inner) + sum(faults[2] for faults in inner)


class Planner:
    """Works out schemes, and remembers those of sub-assemblies."""

    def __init__(self, survey: Survey) -> None:
        self.survey, self.wishes = survey, list(wishes_of(survey))
        self._schemes: dict[frozenset[int], Scheme] = {}
        #: The contacts, and a link from each loose piece to the part nearest to it.
        self.support = list(survey.touching)
        self.loose: list[tuple[int, int]] = []
        everything = (1 << len(survey.layout)) - 1
        while len(apart := list(pieces(everything, self.support))) > 1:
            sizes = survey.layout.sizes
            for piece in sorted(apart, key=lambda p: sizes[list(members(p))].max())[:-1]:
                if not neighbours(piece, self.support):
                    one, other = survey.nearest(piece, everything & ~piece)
                    self.support[one] |= 1 << other
                    self.support[other] |= 1 << one
                    self.loose.append((one, other))

    def scheme(self, units: Sequence[Unit], base: int | None = None) -> Scheme:
        """The scheme from the unit that holds the part ``base``, or else from the best one."""
        key = frozenset(unit.parts for unit in units)
        if base is None and key in self._schemes:
            return self._schemes[key]
        units = with_usual_ways([replace(unit, exits={}, passes=0) for unit in units], self.survey)
        first, *others = [
            u for u in units if base is not None and u.parts >> base & 1
        ] or self._bases(units)
        best = self._from(units, first, base)
        for other in others:
            forced, floating, groups = best.faults
            is_large = other.size >= _SMALLER_BASE * best.units[0].size
            if not (forced or (is_large and (floating or groups))):
                break
            scheme = self._from(units, other, None)
            new = scheme.faults
            is_simpler = is_large and new < best.faults and new[2] <= groups
            if (new[0] < forced or is_simpler) and new[1] <= floating:
                best = replace(scheme, largest=first)
        if base is None:
            self._schemes[key] = best
        return best

    def _bases(self, units: Sequence[Unit]) -> list[Unit]:
        """The largest units, one of each size, that are no fasteners and have no predecessors."""
        following = union(unit.waits_for for unit in units)
        able = [unit for unit in units if not unit.parts & following] or units
        plain = [unit for unit in able if not is_fastener(unit, self.survey)] or able
        by_size: dict[str, list[Unit]] = {}
        for unit in sorted(plain, key=lambda unit: (-float(f"{unit.size:.4g}"), unit.parts)):
            by_size.setdefault(f"{unit.size:.4g}", []).append(unit)
        return [unit for alike in by_size.values() for unit in alike[:2]][:_BASES_TRIED]

    def _from(self, given: Sequence[Unit], base: Unit, base_part: int | None) -> Scheme:
        units, depths = self._unjammed(given, base, 0.0)
        if len(depths) > 1:
            # The deepest push may do the work of the others too.
            others, fewer = self._unjammed(given, base, 1.05 * max(depths))
            if self._force_count(others) < self._force_count(units) and sum(fewer) <= sum(depths):
                units = others
        units = self._with_hangers_on(units, base)
        order = self._ordered(units, base)
        if order.floating:
            order = min(order, self._in_more_ways(order), key=lambda each: len(each.floating))

        settled, present, inner = [], 0, {}
        for unit in order.units:
            settled.append(replace(unit, passes=unit.passes & present))
            present |= unit.parts
            if unit.inner:
                inner[settled[-1]] = self.scheme(
                    unit.inner, base_part if len(settled) == 1 else None
                )
        floating = [settled[order.units.index(unit)] for unit in order.floating]
        return Scheme(settled, floating, inner, settled[0])

    def _ordered(self, units: Sequence[Unit], base: Unit) -> Order:
        axial = {unit: axial_ways(unit, self.survey) for unit in units}
        return Orderer(units, base, self.support, self.wishes, axial).best()

    def _in_more_ways(self, order: Order) -> Order:
        """With spare axes for the floating units and their neighbours, where those are used."""
        base, floating = order.units[0], parts_of(order.floating)
        jam, usual = Jam(order.units, base, self.support, self.survey), {}
        near = (floating | neighbours(floating, self.support)) & jam.present & ~base.parts
        spare = {unit: jam.spare_ways(unit) for unit in jam.units_in(near)}
        self.survey.look_along((w.axis, unit.parts) for unit, ways in spare.items() for w in ways)
        for unit in order.units:
            usual[unit.with_ways(spare[unit], self.survey) if unit in spare else unit] = unit
        wide, kept, present = self._ordered(list(usual), base), {}, 0
        for unit in wide.units:
            is_usual = unit is base or usual[unit].free_ways(present)
            needed = [] if is_usual else unit.free_ways(present)[:1]
            kept[unit], present = usual[unit].with_ways(needed, self.survey), present | unit.parts
        return Order(list(kept.values()), [kept[unit] for unit in wide.floating])

    def _unjammed(
        self, given: Sequence[Unit], base: Unit, granted: float
    ) -> tuple[list[Unit], list[float]]:
        """Units that all come out, and the depth of each push that this took."""
        present, depths = parts_of(given), []
        units = [u if u is base else freed_if_locked(u, present, self.survey) for u in given]
        while len(stuck := peeled(units, base)) > 1:
            jam = Jam(stuck, base, self.support, self.survey)
            if not (remedies := self._without_force(jam)):
                push = shallowest_push(jam, lambda some: bool(self.scheme(some).forced), granted)
                if push is None:
                    raise Deadlock(jam.present & ~base.parts)
                first, *others = jam.units_in(push.parts)
                unit = self._group([first, *others], push.way) if others else first
                remedies = [unit.forced(push.way, jam.present, self.survey)]
                depths.append(push.depth)
            changed = parts_of(remedies)
            units = [unit for unit in units if not unit.parts & changed] + remedies
        return self._without_needless_force(units, base), depths

    def _without_force(self, jam: Jam) -> list[Unit]:
        """Units to take the place of some in the jam, and that come out of it."""
        if widened := jam.widened():
            return list(widened.values())
        groups = list(jam.free_groups(FRAME)) or list(jam.free_groups())
        return [self._group(jam.units_in(parts), way) for parts, way in groups]

    def _force_count(self, units: Sequence[Unit]) -> int:
        inner = sum(len(self.scheme(unit.inner).forced) for unit in units if unit.inner)
        return inner + sum(bool(unit.passes) for unit in units)

    def _group(self, units: Sequence[Unit], way: Way) -> Unit:
        return with_usual_ways([joined(units)], self.survey)[0].with_ways([way], self.survey)

    def _without_needless_force(self, units: list[Unit], base: Unit) -> list[Unit]:
        """A later remedy may have freed a unit that was forced before it."""
        for unit in [unit for unit in units if unit.passes]:
            unforced = with_usual_ways([replace(unit, passes=0)], self.survey)
            changed = [other for other in units if other is not unit] + unforced
            if len(peeled(changed, base)) == 1:
                units = changed
        return units

    def _with_hangers_on(self, units: list[Unit], base: Unit) -> list[Unit]:
        """What rests on a found sub-assembly alone, such as its screws, is built into it."""
        for group in [unit for unit in units if unit.inner and not unit.name]:
            if group not in units:
                continue
            jam = Jam(units, base, self.support, self.survey)
            for piece in pieces(jam.present & ~group.parts, self.support):
                extra = jam.units_in(piece)
                if piece & base.parts or parts_of(extra) != piece or any(u.inner for u in extra):
                    continue
                self.survey.look_along((way.axis, piece) for way in group.exits)
                larger = joined([*group.inner, *extra]).with_ways(group.exits, self.survey)
                larger = replace(larger, passes=group.passes & ~piece)
                changed = [unit for unit in units if not unit.parts & larger.parts] + [larger]
                if (
                    neighbours(piece, self.support) & group.parts
                    and len(peeled(changed, base)) == 1
                ):
                    units, group = changed, larger
        return units

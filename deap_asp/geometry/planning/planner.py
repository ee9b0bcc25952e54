"""Choosing an assembly's base, and working out the scheme from it."""

from collections.abc import Sequence
from dataclasses import replace

from ..measuring.survey import Survey
from ..sets import members, neighbours, pieces, union
from .fasteners import axial_ways, is_fastener, wishes_of
from .jam import Jam
from .ordering import Order, Orderer
from .remedies import Remedies
from .scheme import Scheme
from .units import Unit, parts_of, with_usual_ways

_BASES_TRIED = 5
# To be spared a sub-assembly or a floating part, a base may be this much smaller.
_SMALLER_BASE = 0.5
# Each base or group that is tried has others within, so the units spent on trying are counted.
_PATIENCE = 2000


class Planner:
    """``support`` has the contacts, and the ``loose`` links from each piece to its nearest part."""

    def __init__(self, survey: Survey) -> None:
        self.survey, self.wishes = survey, list(wishes_of(survey))
        self.support = list(survey.touching)
        self.loose: list[tuple[int, int]] = []
        self._schemes: dict[frozenset[int], Scheme] = {}
        self._patience = _PATIENCE
        self._link_loose_pieces()

    def _link_loose_pieces(self) -> None:
        everything, sizes = (1 << len(self.support)) - 1, self.survey.layout.sizes
        while len(apart := list(pieces(everything, self.support))) > 1:
            for piece in sorted(apart, key=lambda p: sizes[list(members(p))].max())[:-1]:
                if not neighbours(piece, self.support):
                    one, other = self.survey.nearest(piece, everything & ~piece)
                    self.support[one] |= 1 << other
                    self.support[other] |= 1 << one
                    self.loose.append((one, other))

    def scheme(self, given: Sequence[Unit], base: int | None = None) -> Scheme:
        """The scheme from the unit that holds the part ``base``, or else from the best one."""
        key = frozenset(unit.parts for unit in given)
        if base is None and key in self._schemes:
            return self._schemes[key]
        units = with_usual_ways([replace(unit, exits={}, passes=0) for unit in given], self.survey)
        if base is not None:
            return self._from(units, next(unit for unit in units if unit.parts >> base & 1), base)
        self._schemes[key] = self._from_best_base(units)
        return self._schemes[key]

    def _from_best_base(self, units: Sequence[Unit]) -> Scheme:
        first, *others = self._bases(units)
        best = self._from(units, first)
        for other in others:
            old, is_large = best.faults, other.size >= _SMALLER_BASE * best.units[0].size
            has_force = any(unit.passes for unit in best.units)
            if self._patience < 0 or not (has_force or (is_large and (old.floating or old.groups))):
                break
            self._patience -= len(units)
            new = (scheme := self._from(units, other)).faults
            is_simpler = is_large and new < old and new.groups <= old.groups
            if (new.forced < old.forced or is_simpler) and new.floating <= old.floating:
                best = replace(scheme, largest=first)
        return best

    def _bases(self, units: Sequence[Unit]) -> list[Unit]:
        """The largest units, two of each size, that are no fasteners and have no predecessors."""
        following = union(unit.waits_for for unit in units)
        able = [unit for unit in units if not unit.parts & following] or units
        plain = [unit for unit in able if not is_fastener(unit, self.survey)] or able
        by_size: dict[str, list[Unit]] = {}
        for unit in sorted(plain, key=lambda unit: (-float(f"{unit.size:.4g}"), unit.parts)):
            by_size.setdefault(f"{unit.size:.4g}", []).append(unit)
        return [unit for alike in by_size.values() for unit in alike[:2]][:_BASES_TRIED]

    def _from(self, given: Sequence[Unit], base: Unit, base_part: int | None = None) -> Scheme:
        remedies = Remedies(base, self.support, self.survey, self._force_within)
        order = self._ordered(remedies.applied(given), base)
        if order.floating:
            order = min(order, self._in_more_ways(order), key=lambda each: len(each.floating))
        settled, present = {}, 0
        for unit in order.units:
            settled[unit] = replace(unit, passes=unit.passes & present)
            present |= unit.parts
        inner = {
            new: self.scheme(new.inner, base_part if new.parts == base.parts else None)
            for new in settled.values()
            if new.inner
        }
        units = list(settled.values())
        return Scheme(units, [settled[unit] for unit in order.floating], inner, units[0])

    def _force_within(self, units: Sequence[Unit]) -> int:
        """Once patience is spent, a group that is not known is taken to need one forced step."""
        if frozenset(unit.parts for unit in units) not in self._schemes:
            if self._patience < 0:
                return 1
            self._patience -= len(units)
        return len(self.scheme(units).forced)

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

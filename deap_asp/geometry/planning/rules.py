"""The rules that a scheme's order keeps, and a note of each that had to give."""

from collections.abc import Callable, Iterable, Iterator

from ...model.errors import some_of
from ..measuring.compass import Way
from ..sets import members, neighbours, set_of
from .fasteners import axial_ways
from .planner import Planner
from .scheme import Scheme
from .units import Unit, parts_of

Pair = tuple[Unit, Unit]


class SchemeRules:
    """Between the units of one scheme, without those of its sub-assemblies."""

    def __init__(self, scheme: Scheme, planner: Planner) -> None:
        self._scheme, self._planner, self._survey = scheme, planner, planner.survey
        self._base, self._present = scheme.units[0], parts_of(scheme.units)
        self._unit_of = {part: unit for unit in scheme.units for part in members(unit.parts)}
        self._earlier, placed = {}, 0
        for unit in scheme.units:
            self._earlier[unit], placed = placed, placed | unit.parts
        self._props = {unit: self._prop(unit) for unit in scheme.floating}
        #: The ways out that each unit may choose from. The base takes whichever saves a change.
        self.ways = {unit: self._ways(unit) for unit in scheme.units[1:]}
        used = sorted({way for ways in self.ways.values() for way in ways})
        self.ways[self._base] = list(self._base.allowed or used or self._base.exits)

    def _ways(self, unit: Unit) -> list[Way]:
        fixed = self._base.parts & ~unit.passes
        free = unit.free_ways(self._earlier[unit])
        axial = axial_ways(unit, self._survey)
        ways = axial if set(axial) & set(free) and not unit.allowed else unit.exits
        return [way for way in ways if way in unit.exits and not unit.exits[way] & fixed]

    def _prop(self, unit: Unit) -> Unit:
        """What a floating unit is held against."""
        return self._unit_of[self._survey.nearest(unit.parts, self._earlier[unit])[1]]

    def _units(self, parts: int) -> list[Unit]:
        return list(dict.fromkeys(self._unit_of[p] for p in members(parts & self._present)))

    def _is_before(self, one: Unit, other: Unit) -> bool:
        return bool(one.parts & self._earlier[other])

    def _between(self, pairs: Iterable[tuple[int, int]]) -> Iterator[Pair]:
        for one, other in pairs:
            first, second = self._unit_of.get(one), self._unit_of.get(other)
            if first and second and first is not second:
                yield first, second

    def precedence(self, given: list[tuple[int, int]]) -> Iterator[Pair]:
        """The base first; what is passed through, leant on or held before; and the user's pairs."""
        for unit in self._scheme.units:
            yield from [(self._base, unit)] * (unit is not self._base)
            yield from ((passed, unit) for passed in self._units(unit.passes))
        yield from self._between(given)
        yield from ((prop, unit) for unit, prop in self._props.items())
        for pair in self._between(self._planner.loose):
            yield pair if self._is_before(*pair) else (pair[1], pair[0])
        wished = self._between(wish[:2] for wish in self._planner.wishes)
        yield from (pair for pair in wished if self._is_before(*pair))

    def either_or(self, groups: list[tuple[list[int], int]]) -> Iterator[tuple[list[Unit], Unit]]:
        """A group with a member in its owner's own unit is left to that sub-assembly."""
        for group, part in groups:
            owner, units = self._unit_of.get(part), self._units(set_of(group))
            if owner and units and owner not in units:
                yield units, owner

    def interference(self, way: Way) -> Iterator[Pair]:
        """Pairs of a unit and one in its way, but for those that it is forced through."""
        for unit in self._scheme.units:
            for sense in (way, way.opposite):
                for other in self._units(unit.exits.get(sense, 0) & ~unit.passes):
                    if not (sense.opposite in other.exits and other.passes & unit.parts):
                        yield (unit, other) if sense == way else (other, unit)

    def contacts(self) -> Iterator[Pair]:
        for unit in self._scheme.units:
            for other in self._units(neighbours(unit.parts, self._planner.support)):
                yield unit, other
        yield from self._props.items()

    def collisions(self, unit: Unit) -> list[tuple[int, float]]:
        """The parts that a forced unit passes through, and how deep; the deepest first."""
        way, survey = next(iter(unit.exits)), self._survey
        pairs = [
            (part, other)
            for part in members(unit.parts)
            for other in members(survey.blockers(way)[part] & unit.passes)
        ]
        depths = survey.depths([way.move(*pair) for pair in pairs], survey.layout.diagonals.max())
        deepest = {other: depth for depth, (_, other) in sorted(zip(depths, pairs, strict=True))}
        return sorted(deepest.items(), key=lambda item: -item[1])

    def notes(self, name: Callable[[Unit], str]) -> Iterator[str]:
        """A sentence for each rule of a sensible plan that this scheme does not keep."""
        scheme = self._scheme
        if scheme.largest.size > 1.001 * self._base.size:
            yield f"The base is {name(self._base)}, as starting from a larger part is harder."
        if scheme.floating:
            held = some_of(map(name, scheme.floating), 5)
            yield f"To be held in place until a neighbour is in: {held}."
        if loose := [unit for unit, _ in self._between(self._planner.loose)]:
            apart = some_of(map(name, loose), 5)
            yield f"Drawn with a gap all round, and taken to rest on the nearest part: {apart}."
        wished = self._between(wish[:2] for wish in self._planner.wishes if wish.rule)
        if early := [pair for pair in dict.fromkeys(wished) if not self._is_before(*pair)]:
            owns = {own: "one in " * (own.part is None) + name(own) for _, own in early}
            listed = some_of((f"{owns[own]} before {name(part)}" for part, own in early), 3)
            yield f"Fasteners that have to go in before a part that they touch: {listed}."

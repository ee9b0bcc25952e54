"""The rules that a scheme's order keeps, and a note of each that had to give."""

from collections.abc import Callable, Iterator

from ...model.errors import some_of
from ..measuring.compass import Way
from ..sets import members, neighbours, set_of
from ..tolerances import SAME_SIZE
from .fasteners import axial_ways
from .items import Item, Items
from .planner import Planner
from .scheme import Scheme

Pair = tuple[Item, Item]


class Constraints:
    """The rules between the items of one scheme, in the terms of a `Problem`.

    Each of its sub-assemblies has rules of its own.
    """

    def __init__(self, scheme: Scheme, planner: Planner) -> None:
        self._scheme, self._planner, self._survey = scheme, planner, planner.survey
        self._base, self.items = scheme.items[0], Items(scheme.items)
        self._earlier, placed = {}, 0
        for item in scheme.items:
            self._earlier[item], placed = placed, placed | item.parts
        self._props = {item: self._prop(item) for item in scheme.floating}

    def ways(self) -> dict[Item, list[Way]]:
        """The ways out that each item may choose from. The base takes whichever saves a change."""
        ways = {item: self._ways(item) for item in self._scheme.items[1:]}
        used = sorted({way for own in ways.values() for way in own})
        return ways | {self._base: list(self._base.allowed or used or self._base.exits)}

    def _ways(self, item: Item) -> list[Way]:
        fixed = self._base.parts & ~item.passes
        free = item.free_ways(self._earlier[item])
        axial = axial_ways(item, self._survey)
        ways = axial if set(axial) & set(free) and not item.allowed else item.exits
        return [way for way in ways if way in item.exits and not item.exits[way] & fixed]

    def _prop(self, item: Item) -> Item:
        """What a floating item is held against."""
        return self.items.of[self._survey.nearest(item.parts, self._earlier[item])[1]]

    def is_before(self, one: Item, other: Item) -> bool:
        """Whether they are so in the scheme's order."""
        return bool(one.parts & self._earlier[other])

    def precedence(self, given: list[Pair]) -> Iterator[Pair]:
        """The base first; what is passed through, leant on or held before; and the user's pairs."""
        for item in self._scheme.items:
            yield from [(self._base, item)] * (item is not self._base)
            yield from ((passed, item) for passed in self.items.holding(item.passes))
        yield from given
        yield from ((prop, item) for item, prop in self._props.items())
        for pair in self.items.between(self._planner.loose):
            yield pair if self.is_before(*pair) else (pair[1], pair[0])
        preferred = self.items.between(preference[:2] for preference in self._planner.preferences)
        yield from (pair for pair in preferred if self.is_before(*pair))

    def either_or(self, groups: list[tuple[list[int], int]]) -> Iterator[tuple[list[Item], Item]]:
        """A group with a member in its owner's own item is left to that sub-assembly."""
        for group, part in groups:
            owner, items = self.items.of.get(part), self.items.holding(set_of(group))
            if owner and items and owner not in items:
                yield items, owner

    def interference(self, way: Way) -> Iterator[Pair]:
        """Pairs of an item and one in its way, but for those that it is forced through."""
        for item in self._scheme.items:
            for sense in (way, way.opposite):
                for other in self.items.holding(item.exits.get(sense, 0) & ~item.passes):
                    if not (sense.opposite in other.exits and other.passes & item.parts):
                        yield (item, other) if sense == way else (other, item)

    def contacts(self) -> Iterator[Pair]:
        for item in self._scheme.items:
            for other in self.items.holding(neighbours(item.parts, self._planner.support)):
                yield item, other
        yield from self._props.items()

    def collisions(self, item: Item) -> list[tuple[int, float]]:
        """The parts that a forced item passes through, and how deep; the deepest first."""
        way, survey = next(iter(item.exits)), self._survey
        pairs = [
            (part, other)
            for part in members(item.parts)
            for other in members(survey.blockers(way)[part] & item.passes)
        ]
        depths = survey.depths(
            [way.move(*pair) for pair in pairs], survey.arrangement.diagonals.max()
        )
        deepest = {other: depth for depth, (_, other) in sorted(zip(depths, pairs, strict=True))}
        return sorted(deepest.items(), key=lambda entry: -entry[1])

    def notes(self, name: Callable[[Item], str]) -> Iterator[str]:
        """A sentence for each rule of a sensible plan that this scheme does not keep."""
        scheme = self._scheme
        if scheme.bases and scheme.bases[0][0].size > SAME_SIZE * self._base.size:
            yield f"The base is {name(self._base)}, as starting from a larger part is harder."
        if scheme.floating:
            held = some_of(map(name, scheme.floating), 5)
            yield f"To be held in place until a neighbour is in: {held}."
        yield from self.notes_on_gaps(name)
        preferred = self.items.between(
            preference[:2] for preference in self._planner.preferences if preference.rule
        )
        if early := [pair for pair in dict.fromkeys(preferred) if not self.is_before(*pair)]:
            owns = {own: "one in " * (own.part is None) + name(own) for _, own in early}
            listed = some_of((f"{owns[own]} before {name(part)}" for part, own in early), 3)
            yield f"Fasteners that have to go in before a part that they touch: {listed}."

    def notes_on_gaps(self, name: Callable[[Item], str]) -> Iterator[str]:
        """A sentence on the items that touch nothing in the drawing, if there are any."""
        pairs = self.items.between(self._planner.loose)
        if loose := [
            item for item, other in pairs if not (item.stands_alone or other.stands_alone)
        ]:
            apart = some_of(map(name, loose), 5)
            yield f"Drawn with a gap all round, and taken to rest on the nearest part: {apart}."

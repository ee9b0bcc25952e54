"""What moves as one: a part, or a group of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..measuring.compass import FRAME, Way, ways_along
from ..measuring.paths import ExitPath
from ..measuring.survey import Survey
from ..sets import members, neighbours, set_of, union


@dataclass(frozen=True, eq=False)
class Item:
    """What is fitted in one step: a part, a bought-in unit or a sub-assembly.

    The planner takes products apart, so an item knows its ways out. Sets of parts are bit sets.
    """

    parts: int
    size: float
    #: The parts that the user wants out first.
    waits_for: int = 0
    #: The parts that block each way out. A forced item has only the way in which it is forced.
    exits: Mapping[Way, int] = field(default_factory=dict)
    #: Its ways out of several legs.
    paths: tuple[ExitPath, ...] = ()
    #: The parts that it is forced through.
    passes: int = 0
    #: The only ways that the user allows.
    allowed: Sequence[Way] | None = None
    #: For a screw, nut or washer, the ways along its axis; a screw leaves only head first.
    axial: Sequence[Way] = ()
    #: The items that a sub-assembly is built from.
    inner: tuple[Item, ...] = ()
    name: str | None = None
    #: Why these parts are grouped, for the log.
    reason: str = ""
    #: For a stack of loose parts, those between which it goes in, and which keep it together.
    cheeks: int = 0
    #: Whether it is a product of its own, which only lies beside the others.
    stands_alone: bool = False

    @property
    def part(self) -> int | None:
        """The part, if there is only one."""
        return self.parts.bit_length() - 1 if self.parts.bit_count() == 1 else None

    def free_ways(self, present: int) -> list[Way]:
        """The ways in which it can be pulled from among these parts."""
        if self.waits_for & present:
            return []
        present &= ~self.passes
        return [way for way, blockers in self.exits.items() if not blockers & present]

    def is_free(self, present: int) -> bool:
        """Whether it can be pulled from among these parts, straight or along a path."""
        if self.free_ways(present):
            return True
        return not self.waits_for & present and any(not p.blockers & present for p in self.paths)

    @property
    def own_ways(self) -> Sequence[Way]:
        """The ways that it should keep to; empty if any will do."""
        return self.allowed or self.axial

    def may_take(self, way: Way) -> bool:
        """Whether the user allows this way."""
        return self.allowed is None or way in self.allowed

    def blockers(self, way: Way, survey: Survey) -> int:
        """What is in a way that has been surveyed for it."""
        return neighbours(self.parts, survey.blockers(way))

    def with_ways(self, ways: Iterable[Way], survey: Survey) -> Item:
        """The same item with further exits, which have been surveyed."""
        exits = {way: self.blockers(way, survey) for way in ways if self.may_take(way)}
        return replace(self, exits={**self.exits, **exits})

    def with_paths(self, paths: Iterable[ExitPath]) -> Item:
        """The same item with further paths out."""
        return replace(self, paths=tuple(dict.fromkeys([*self.paths, *paths])))

    def waiting_for(self, parts: int) -> Item:
        """The same item, which may come out only after these parts."""
        return replace(self, waits_for=self.waits_for | parts)

    def afresh(self) -> Item:
        """The same item, with no way out as yet."""
        return replace(self, exits={}, paths=(), passes=0)

    def forced(self, way: Way, present: int, survey: Survey) -> Item:
        """The same item, allowed through those of the parts that block this way."""
        blockers = self.blockers(way, survey)
        return replace(self, exits={way: blockers}, paths=(), passes=blockers & present)


def joined(items: Sequence[Item], name: str | None = None, reason: str = "") -> Item:
    """A sub-assembly, without exits as yet."""
    parts = parts_of(items)
    waits_for = union(item.waits_for for item in items) & ~parts
    size = max(item.size for item in items)
    return Item(parts, size, waits_for, inner=tuple(items), name=name, reason=reason)


def parts_of(items: Iterable[Item]) -> int:
    return union(item.parts for item in items)


class Items:
    """Some items, looked up by their parts."""

    def __init__(self, items: Iterable[Item]) -> None:
        self.of = {part: item for item in items for part in members(item.parts)}
        self.parts = set_of(self.of)

    def holding(self, parts: int) -> list[Item]:
        """The items that have any of these parts."""
        return list(dict.fromkeys(self.of[part] for part in members(parts & self.parts)))

    def between(self, pairs: Iterable[tuple[int, int]]) -> Iterator[tuple[Item, Item]]:
        """Pairs of parts as pairs of items, but for those within one item or outside all."""
        for one, other in pairs:
            first, second = self.of.get(one), self.of.get(other)
            if first and second and first is not second:
                yield first, second


def with_usual_ways(items: Sequence[Item], survey: Survey) -> list[Item]:
    """Each item with the assembly's axes and its largest part's, or else its own ways."""

    def usual(item: Item) -> Sequence[Way]:
        largest = max(members(item.parts), key=survey.arrangement.sizes.__getitem__)
        return item.own_ways or ways_along([*FRAME, *survey.compass.main[largest]])

    survey.look_along((way.axis, item.parts) for item in items for way in usual(item))
    return [item.with_ways(usual(item), survey) for item in items]


def peeled(items: Sequence[Item], base: Item) -> list[Item]:
    """The items that are left, with the base, when all that can be pulled out have been."""
    left, present = list(items), parts_of(items)
    while True:
        stuck = []
        for item in left:
            if item is not base and item.is_free(present):
                present &= ~item.parts
            else:
                stuck.append(item)
        if len(stuck) == len(left):
            return stuck
        left = stuck[::-1]  # To and fro, so that a stack goes at once, whichever way it is listed.

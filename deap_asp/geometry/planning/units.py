"""What moves as one: a part, or a group of them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..measuring.compass import FRAME, Way, ways_along
from ..measuring.survey import Survey
from ..sets import members, neighbours, union


@dataclass(frozen=True, eq=False)
class Unit:
    """``exits`` has what blocks each way out. A forced unit has one, and ``passes`` some parts."""

    parts: int
    size: float
    #: The parts that the user wants out first.
    waits_for: int = 0
    exits: Mapping[Way, int] = field(default_factory=dict)
    passes: int = 0
    #: The only ways that the user allows.
    allowed: Sequence[Way] | None = None
    #: The units that a sub-assembly is built from.
    inner: tuple[Unit, ...] = ()
    name: str | None = None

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

    def may_take(self, way: Way) -> bool:
        return self.allowed is None or way in self.allowed

    def blockers(self, way: Way, survey: Survey) -> int:
        """What is in a way that has been surveyed for it."""
        return neighbours(self.parts, survey.blockers(way))

    def with_ways(self, ways: Iterable[Way], survey: Survey) -> Unit:
        """The same unit with further exits, which have been surveyed."""
        exits = {way: self.blockers(way, survey) for way in ways if self.may_take(way)}
        return replace(self, exits={**self.exits, **exits})

    def forced(self, way: Way, present: int, survey: Survey) -> Unit:
        """The same unit, allowed through those of the parts that block this way."""
        blockers = self.blockers(way, survey)
        return replace(self, exits={way: blockers}, passes=blockers & present)


def joined(units: Sequence[Unit], name: str | None = None) -> Unit:
    """A sub-assembly, without exits as yet."""
    parts = parts_of(units)
    waits_for = union(unit.waits_for for unit in units) & ~parts
    size = max(unit.size for unit in units)
    return Unit(parts, size, waits_for, inner=tuple(units), name=name)


def parts_of(units: Iterable[Unit]) -> int:
    return union(unit.parts for unit in units)


def with_usual_ways(units: Sequence[Unit], survey: Survey) -> list[Unit]:
    """Each unit with the assembly's axes and its largest part's, or else those allowed."""

    def usual(unit: Unit) -> Sequence[Way]:
        largest = max(members(unit.parts), key=survey.layout.sizes.__getitem__)
        return unit.allowed or ways_along([*FRAME, *survey.compass.main[largest]])

    survey.look_along((way.axis, unit.parts) for unit in units for way in usual(unit))
    return [unit.with_ways(usual(unit), survey) for unit in units]


def peeled(units: Sequence[Unit], base: Unit) -> list[Unit]:
    """The units that are left, with the base, when all that can be pulled out have been."""
    left, present = list(units), parts_of(units)
    while True:
        stuck = []
        for unit in left:
            if unit is not base and unit.free_ways(present):
                present &= ~unit.parts
            else:
                stuck.append(unit)
        if len(stuck) == len(left):
            return stuck
        left = stuck[::-1]  # To and fro, so that a stack goes at once, whichever way it is listed.

"""What is settled about an assembly before any search."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..sets import members
from .units import Unit


class Faults(NamedTuple):
    """How many steps are forced, units are left floating, and sub-assemblies are needed."""

    forced: int
    floating: int
    groups: int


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
    def faults(self) -> Faults:
        """Counted at any depth."""
        inner = [each.faults for each in self.inner.values()]
        floating = len(self.floating) + sum(faults.floating for faults in inner)
        return Faults(len(self.forced), floating, sum(1 + faults.groups for faults in inner))

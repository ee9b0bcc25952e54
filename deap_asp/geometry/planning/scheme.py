"""What is settled about an assembly before any search."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..sets import members
from .items import Item


class Drawbacks(NamedTuple):
    """How many steps are forced, items are left floating, and sub-assemblies are needed."""

    forced: int
    floating: int
    groups: int

    def __str__(self) -> str:
        return f"{self.forced} forced, {self.floating} floating, {self.groups} grouped"


@dataclass(frozen=True, eq=False)
class Scheme:
    """The items of an assembly or a sub-assembly, in an order in which they can go in."""

    items: list[Item]
    #: The items that touch none before them.
    floating: list[Item]
    inner: dict[Item, Scheme]
    #: The bases that were tried, the largest first, and how each did. Empty if the user chose.
    bases: Sequence[tuple[Item, Drawbacks]] = ()

    @property
    def parts(self) -> list[int]:
        """The parts, in the order that they are picked up."""
        inner = {item: own.parts for item, own in self.inner.items()}
        return [part for item in self.items for part in inner.get(item) or members(item.parts)]

    @property
    def forced(self) -> list[Item]:
        """The forced items, at any depth."""
        own = [item for item in self.items if item.passes]
        return own + [item for each in self.inner.values() for item in each.forced]

    @property
    def drawbacks(self) -> Drawbacks:
        """Counted at any depth."""
        inner = [each.drawbacks for each in self.inner.values()]
        floating = len(self.floating) + sum(drawbacks.floating for drawbacks in inner)
        return Drawbacks(
            len(self.forced), floating, sum(1 + drawbacks.groups for drawbacks in inner)
        )

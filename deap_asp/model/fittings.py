"""How the steps of a workbench problem are fitted, beyond what the search needs to know."""

from typing import Any, NamedTuple

Vector = tuple[float, float, float]


class Leg(NamedTuple):
    """One straight stretch of a move. The one that reaches far away has no length."""

    vector: Vector
    length: float | None = None

    def to_dict(self) -> dict[str, Any]:
        """The leg, ready for JSON."""
        length = {} if self.length is None else {"length": self.length}
        return {"vector": list(self.vector), **length}


class Approach(NamedTuple):
    """What one of a step's modes means at the bench."""

    #: In order of travel inwards.
    legs: tuple[Leg, ...]
    #: The screws that become tight.
    tightens: tuple[str, ...] = ()
    #: If the tools lack room, the parts in the way of each place where they could be.
    obstacles: tuple[tuple[str, ...], ...] = ()


class Fitting(NamedTuple):
    """One step's approaches, by the names of its modes, and what holds for all of them."""

    approaches: dict[str, Approach]
    joint: str
    #: The steps to which it is bonded, if nothing else holds it.
    seats: tuple[str, ...]
    flexes: str | None
    stands_alone: bool
    #: For a sub-assembly, by side up, its own steps that must be held on its way in.
    loose: dict[str, tuple[str, ...]]

"""A recognised fastener in its place, and the joint that it makes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Floats

SCREW, STUD, SET_SCREW, RIVET = "screw", "stud", "set screw", "rivet"
NUT, WASHER, INSERT, PIN, RING = "nut", "washer", "insert", "pin", "ring"
#: The kinds that make a joint.
SHANKS = (SCREW, STUD, SET_SCREW, RIVET)
#: The kinds that a fitter takes from a box of hardware.
LOOSE_KINDS = (SCREW, NUT, WASHER, RIVET)


@dataclass(frozen=True, eq=False)
class Fixing:
    """A fastener's kind and measures, in the assembly's frame.

    It travels from ``head`` to ``tip``: a screw into its hole, a nut towards what it bears on.
    """

    kind: str
    head: Floats
    tip: Floats
    radius: float  # Of the shank or the bore.
    outer_radius: float
    head_height: float = 0.0
    #: False if it could as well point the other way.
    directed: bool = False
    #: The kind of tool, such as "hex key" or "hand".
    drive: str = "hand"
    drive_width: float | None = None  # Across flats.
    is_countersunk: bool = False

    @property
    def length(self) -> float:
        """From end to end."""
        return float(np.linalg.norm(self.tip - self.head))

    @property
    def axis(self) -> Floats:
        """The unit vector from the head to the tip."""
        return (self.tip - self.head) / self.length


class Joint(NamedTuple):
    """A screw, stud or rivet, and the parts on it in order from its head to its tip."""

    screw: int
    stack: tuple[int, ...]
    clamped: tuple[int, ...]
    washers: tuple[int, ...]
    nuts: tuple[int, ...]
    #: The nut, insert or tapped part that holds the thread; None if none is drawn.
    anchor: int | None

    @property
    def members(self) -> tuple[int, ...]:
        """The screw and all that is on it."""
        return (self.screw, *self.stack)

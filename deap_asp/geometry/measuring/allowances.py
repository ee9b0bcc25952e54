"""What is excused when one part is pulled past another."""

from typing import NamedTuple

import numpy as np

from ...kernels.geometry.probing import Limits
from ..tolerances import BEHIND, GRAIN

#: A thread seen along its axis: its centre, from that of the moving part, and its two radii.
Ring = tuple[float, float, float, float]


class Allowance(NamedTuple):
    """How far one move may go into the other part and still be free."""

    depth: float
    #: Whether the parts lie in each other, so that they can collide without any faces meeting.
    is_sunk: bool = False
    #: Nothing collides within it.
    thread: Ring = (0.0, 0.0, 0.0, 0.0)
    #: After this distance the part has left its overlap, and only the ``later`` depth is allowed.
    reach: float = np.inf
    later: float = 0.0

    def limits(self, clearance: float, enough: float, length: float) -> Limits:
        """The same for the kernel, which measures a leg's depth up to ``enough``."""
        behind = np.inf if self.is_sunk else BEHIND * self.depth
        lengths = self.depth, max(self.depth, enough), GRAIN * clearance, behind, length
        return Limits(*map(float, (*lengths, *self.thread)))

"""How two parts are fitted together, which decides what is excused when one slides on the other."""

import numpy as np

from ...kernels.arrays import Floats
from ..recognition import Hardware
from ..recognition.fixings import INSERT, NUT, SCREW, SET_SCREW, STUD
from ..tolerances import ALONG, NEAR_AXIS, THREAD_MARGIN
from .arrangement import Arrangement
from .threads import Cuts, Thread, threads_of

#: A thread seen along its axis: its centre, from that of the moving part, and its two radii.
Ring = tuple[float, float, float, float]


class Fits:
    """The threads and tight fits between a product's parts. Each is found when first asked for.

    Every method takes a move: an axis, the part that is pulled along it, and another.
    """

    def __init__(self, arrangement: Arrangement, hardware: Hardware) -> None:
        self._arrangement, self._hardware = arrangement, hardware
        self._threads: dict[tuple[int, int], list[Thread]] = {}
        self._engaged: dict[tuple[int, int, int], list[Thread]] = {}

    def ploughs(self, axis: int, one: int, other: int) -> bool:
        """A tight fit slides along the smaller part's own axes; any other way cuts a furrow."""
        sizes, compass = self._arrangement.sizes, self._arrangement.compass
        least = min(sizes[one], sizes[other])
        own = [a for p in (one, other) if sizes[p] < 1.01 * least for a in compass.main[p]]
        return bool(own) and np.abs(compass.axes[own] @ compass.axes[axis]).max() < ALONG

    def bore(self, axis: int, one: int, other: int) -> Ring | None:
        """The shank of a screw that backs out of a part, which needs no hole drawn for it."""
        way = self._arrangement.compass.axes[axis]
        for part, sign in (one, -1), (other, 1):
            screw = self._hardware.fasteners.get(part)
            if screw and screw.kind == SCREW and screw.directed and sign * screw.axis @ way > ALONG:
                return *self._seen(axis, one, screw.tip), 0.0, (1 + THREAD_MARGIN) * screw.radius
        return None

    def thread(self, axis: int, one: int, other: int) -> Ring | None:
        """The modelled thread by which the two are screwed together along this axis."""
        found = [
            (part, thread)
            for part, partner in ((one, other), (other, one))
            for thread in self._engaged_threads(axis, part, partner)
        ]
        if not found:
            return None
        part, first = found[0]
        mates = [t for _, t in found if t.inner < first.outer and first.inner < t.outer]
        centre = self._seen(axis, one, self._arrangement.centres[part])
        return *centre, min(t.inner for t in mates), max(t.outer for t in mates)

    def _engaged_threads(self, axis: int, part: int, partner: int) -> list[Thread]:
        arrangement = self._arrangement
        cosines = np.abs(arrangement.compass.axes[axis] @ arrangement.rotations[part])
        own_axis = int(cosines.argmax())
        if 1 - cosines[own_axis] ** 2 > NEAR_AXIS**2:
            return []
        if (key := (own_axis, part, partner)) not in self._engaged:
            if threads := self._threads_about(own_axis, part):
                (pose,) = np.roll(
                    arrangement.relative_poses(np.array([[partner, part]])), 2 - own_axis, 1
                )
                corners = arrangement.shapes[arrangement.shape_of[partner]].corners
                cuts = Cuts(np.einsum("kcj,ij->kci", corners, pose[:, :3]) + pose[:, 3])
                threads = [thread for thread in threads if cuts.engages(thread)]
            self._engaged[key] = threads
        return self._engaged[key]

    def _threads_about(self, own_axis: int, part: int) -> list[Thread]:
        shape = int(self._arrangement.shape_of[part])
        if (shape, own_axis) not in self._threads:
            corners = np.roll(self._arrangement.shapes[shape].corners, 2 - own_axis, axis=2)
            is_threaded = self._hardware.kinds.get(part) in (SCREW, SET_SCREW, STUD, NUT, INSERT)
            self._threads[shape, own_axis] = threads_of(corners, is_threaded and own_axis == 0)
        return self._threads[shape, own_axis]

    def _seen(self, axis: int, mover: int, point: Floats) -> tuple[float, float]:
        x, y, _ = self._arrangement.compass.basis(axis) @ (point - self._arrangement.centres[mover])
        return float(x), float(y)

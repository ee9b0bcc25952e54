"""How two parts are fitted together, which decides what is excused when one slides on the other."""

import numpy as np

from ...kernels.arrays import Floats
from ..recognition import Hardware
from ..recognition.fixings import INSERT, NUT, SCREW, SET_SCREW, STUD
from ..tolerances import ALONG, LEEWAY, NEAR_AXIS, SUNK_HEAD, THREAD_MARGIN
from .allowances import Allowance, Ring
from .arrangement import Arrangement
from .axes import dots
from .threads import Cuts, Thread, threads_of


class Fits:
    """The threads and tight fits between a product's parts. Each is found when first asked for.

    A move is an axis, the part that is pulled along it, and another.
    """

    def __init__(self, arrangement: Arrangement, hardware: Hardware) -> None:
        self._arrangement, self._hardware = arrangement, hardware
        self._threads: dict[tuple[int, int], list[Thread]] = {}
        self._engaged: dict[tuple[int, int, int], list[Thread]] = {}
        self._gripped: dict[tuple[int, int, int], bool] = {}

    def allowance(
        self, move: tuple[int, int, int], overlap: float, clearance: float, touch: float
    ) -> Allowance:
        """What is excused to parts that overlap so deep at rest. Beyond ``touch`` they are sunk."""
        full, shallow = clearance + LEEWAY * overlap, clearance + LEEWAY * touch
        is_sunk, thread = overlap > touch, self._thread(*move)
        if overlap and (bore := self._bore(*move)):
            x, y, _, radius = bore
            ring = x, y, 0.0, max(radius, thread[3] if thread else 0.0)
            return Allowance(min(full, max(shallow, SUNK_HEAD * radius)), is_sunk, ring)
        if thread:
            return Allowance(full, is_sunk, thread)
        if not is_sunk:
            return Allowance(full)
        # A tight fit slides along the smaller part's own axes; any other way cuts a furrow.
        axis, *pair = move
        sizes = self._arrangement.sizes
        smaller = [part for part in pair if sizes[part] < 1.01 * sizes[pair].min()]
        if not any(self._slides_along(axis, part) for part in smaller):
            return Allowance(shallow, True)
        if any(self._is_gripped(axis, part, sum(pair) - part) for part in smaller):
            return Allowance(full, True)
        cosines = np.abs(
            self._arrangement.compass.axes[axis] @ self._arrangement.rotations[smaller[0]]
        )
        return Allowance(
            full, True, reach=cosines @ self._arrangement.extents[smaller[0]], later=shallow
        )

    def _slides_along(self, axis: int, part: int) -> bool:
        compass = self._arrangement.compass
        cosines = np.abs(compass.axes[compass.main[part]] @ compass.axes[axis])
        return not len(cosines) or cosines.max() >= ALONG

    def _is_gripped(self, axis: int, part: int, partner: int) -> bool:
        """Whether the partner lies all round a part, or a round part all round its partner."""
        arrangement = self._arrangement
        if (key := (axis, part, partner)) not in self._gripped:
            frame = arrangement.compass.basis(axis) @ arrangement.rotations[part]
            own = self._corners(part, frame, part)
            radius, heights = np.hypot(own[..., 0], own[..., 1]).max(), own[..., 2]
            least = 0.1 if len(arrangement.compass.main[part]) <= 1 else 0.7
            radii = radius * np.linspace(least, 1.05, 12)
            cuts = Cuts(self._corners(partner, frame, part))
            self._gripped[key] = cuts.is_all_round(radii, heights.min(), heights.max())
        return self._gripped[key]

    def _corners(self, part: int, frame: Floats, about: int) -> Floats:
        """A part's triangles along the rows of ``frame``, which is given in another part's."""
        arrangement = self._arrangement
        pose = frame @ arrangement.relative_poses(np.array([[part, about]]))[0]
        corners = arrangement.shapes[arrangement.shape_of[part]].corners
        return (dots(corners.reshape(-1, 3), pose[:, :3]) + pose[:, 3]).reshape(-1, 3, 3)

    def _bore(self, axis: int, one: int, other: int) -> Ring | None:
        """The shank of a screw that backs out of a part, which needs no hole drawn for it."""
        way = self._arrangement.compass.axes[axis]
        for part, sign in (one, -1), (other, 1):
            screw = self._hardware.fasteners.get(part)
            if screw and screw.kind == SCREW and screw.directed and sign * screw.axis @ way > ALONG:
                return *self._seen(axis, one, screw.tip), 0.0, (1 + THREAD_MARGIN) * screw.radius
        return None

    def _thread(self, axis: int, one: int, other: int) -> Ring | None:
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
                cuts = Cuts(self._corners(partner, np.roll(np.eye(3), 2 - own_axis, axis=0), part))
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

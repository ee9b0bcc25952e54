"""Measuring many pairs of parts at once: at rest, and along a move."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from ...kernels.arrays import Array, Floats
from ...kernels.geometry.collision import swept_depth
from ...kernels.geometry.probing import Limits
from ...kernels.geometry.rest import deepest_point
from ...kernels.geometry.tree import Solid
from ...kernels.geometry.views import View, view_of
from .allowances import Allowance
from .arrangement import Arrangement, clearance_of
from .batches import run_all

# Moves go to the cores in batches, though never so few that one holds all the slow moves.
_BATCH, _LEAST_BATCHES = 16, 24
_AT_REST, _AHEAD = np.zeros(3), np.array([0.0, 0.0, 1.0])


def depths_at_rest(arrangement: Arrangement, pairs: Array, reaches: Floats) -> Floats:
    """How deep each pair overlaps, or minus its gap, down to minus its reach."""
    firsts, kinds = arrangement.repeats(pairs, reaches / arrangement.diagonals.max())
    pairs, reaches, solids = pairs[firsts], reaches[firsts], arrangement.solids()
    there, back = arrangement.relative_poses(pairs), arrangement.relative_poses(pairs[:, ::-1])

    def measure(index: int) -> float:
        own, other, reach = solids[pairs[index, 0]], solids[pairs[index, 1]], reaches[index]
        return max(
            deepest_point(own, other, there[index], reach, reach),
            deepest_point(other, own, back[index], reach, reach),
        )

    tasks = [partial(measure, index) for index in range(len(pairs))]
    return np.array(run_all(tasks, "Finding contacts"))[kinds]


def swept_depths(
    arrangement: Arrangement, moves: Array, allowances: Sequence[Allowance], enough: float
) -> Floats:
    """For rows of an axis, a part and another: how deep the one is pulled through the other.

    That is 0 up to what is allowed, and any depth beyond ``enough`` stands for all greater.
    """
    axes, pairs = moves[:, 0], moves[:, 1:]
    own_ways = np.einsum(
        "ni,nij->nj", arrangement.compass.axes[axes], arrangement.rotations[pairs[:, 0]]
    )
    excused = np.array([(each.depth, each.later, *each.thread[2:]) for each in allowances])
    firsts, kinds = arrangement.repeats(pairs, own_ways, excused / arrangement.diagonals.max())
    order, (owns, others) = np.sort(firsts), pairs.T.tolist()

    def measure(sight: Sight, rows: list[int]) -> list[float]:
        return [sight.depth(owns[row], others[row], allowances[row], enough) for row in rows]

    def tasks() -> Iterator[Callable[[], list[float]]]:
        for rows in np.split(order, np.flatnonzero(np.diff(axes[order])) + 1):
            sight = Sight(arrangement, int(axes[rows[0]]))
            count = max(len(rows) // _BATCH, min(len(rows), _LEAST_BATCHES))
            for batch in np.array_split(rows, count):
                yield partial(measure, sight, batch.tolist())

    depths = np.empty(len(moves))
    depths[order] = np.concatenate(run_all(tasks(), "Trying moves"))
    return depths[firsts][kinds]


class Sight:
    """The parts as seen along one axis. Those of one shape and attitude share a view."""

    def __init__(self, arrangement: Arrangement, axis: int) -> None:
        self.basis = arrangement.compass.basis(axis)
        self._solids, self._shapes = arrangement.solids(), arrangement.shape_of
        self._rotations = self.basis @ arrangement.rotations
        self._origins = arrangement.centres @ self.basis.T
        #: The corners of each part's box.
        self.low, self.high = arrangement.boxes(self.basis)
        self._attitudes = (self._rotations * 1e6).round().astype(np.int32)
        self._diagonals = arrangement.diagonals
        self._views: dict[tuple[int, bytes], View] = {}
        #: The memory that the views take.
        self.bytes = 0

    def is_in_line(self, own: int, other: int, offset: Floats, length: float) -> bool:
        """Whether one part's box meets another's, on a leg that starts from an offset."""
        x, y, z = (self.low[other] - self.high[own] - offset).tolist()
        return max(x, y, z - length) < 0 < min((self.high[other] - self.low[own] - offset).tolist())

    def depth(
        self,
        own: int,
        other: int,
        allowance: Allowance,
        enough: float = 0.0,
        length: float = np.inf,
        offset: Floats = _AT_REST,
    ) -> float:
        """How deep one part is pulled through another, from an ``offset`` in the view's frame."""
        clearance = float(clearance_of(self._diagonals[own], self._diagonals[other]))
        depth = self._swept(own, other, allowance.limits(clearance, enough, length), offset)
        if depth <= enough and length > allowance.reach:
            limits = Allowance(allowance.later, True).limits(
                clearance, enough, length - allowance.reach
            )
            depth = max(depth, self._swept(own, other, limits, offset + allowance.reach * _AHEAD))
        return depth

    def _swept(self, own: int, other: int, limits: Limits, offset: Floats) -> float:
        shift = self._origins[other] - self._origins[own] - offset
        poses = np.zeros((2, 3, 4))
        poses[0, :, :3], poses[1, :, :3] = self._rotations[own].T, self._rotations[other].T
        poses[1, :, 3] = -shift @ self._rotations[other]
        seen = *self._seen(own), *self._seen(other)
        return swept_depth(*seen, poses, tuple(shift.tolist()), limits)

    def _seen(self, part: int) -> tuple[Solid, View]:
        key = self._shapes[part], self._attitudes[part].tobytes()
        if key not in self._views:
            self._views[key] = view_of(self._solids[part], self._rotations[part])
            self.bytes += sum(array.nbytes for array in self._views[key])
        return self._solids[part], self._views[key]

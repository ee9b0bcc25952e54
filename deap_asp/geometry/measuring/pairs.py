"""Measuring many pairs of parts at once: at rest, and along a move."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...kernels.arrays import Array, Floats
from ...kernels.geometry.collision import swept_depth
from ...kernels.geometry.probing import Limits
from ...kernels.geometry.rest import deepest_point
from ...kernels.geometry.tree import Solid
from ...kernels.geometry.views import View, view_of
from ..tolerances import BEHIND, GRAIN
from .arrangement import Arrangement
from .batches import run_all

# Moves go to the cores in batches, though never so few that one holds all the slow moves.
_BATCH, _LEAST_BATCHES = 16, 24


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
    arrangement: Arrangement, moves: Array, allowed: Floats, sunk: Array, enough: float
) -> Floats:
    """For rows of an axis, a part and another: how deep the one is pulled through the other.

    That is 0 up to what is ``allowed``, and any depth beyond ``enough`` stands for all greater.
    A pair that is ``sunk`` one into the other at rest can collide without any face meeting another.
    """
    axes, pairs = moves[:, 0], moves[:, 1:]
    own_ways = np.einsum(
        "ni,nij->nj", arrangement.compass.axes[axes], arrangement.rotations[pairs[:, 0]]
    )
    firsts, kinds = arrangement.repeats(pairs, own_ways, allowed / arrangement.diagonals.max())
    grains = GRAIN * arrangement.clearances(pairs)
    behind = np.where(sunk, np.inf, BEHIND * allowed)
    limits = np.column_stack([allowed, np.maximum(allowed, enough), grains, behind])
    solids, order = arrangement.solids(), np.sort(firsts)

    def tasks() -> Iterator[Callable[[], list[float]]]:
        for rows in np.split(order, np.flatnonzero(np.diff(axes[order])) + 1):
            sight = _Sight(arrangement, solids, int(axes[rows[0]]))
            count = max(len(rows) // _BATCH, min(len(rows), _LEAST_BATCHES))
            for batch in np.array_split(rows, count):
                yield partial(sight.depths, pairs[batch], limits[batch])

    depths = np.empty(len(moves))
    depths[order] = np.concatenate(run_all(tasks(), "Trying moves"))
    return depths[firsts][kinds]


class _Sight:
    """The parts as seen along one axis. Those of one shape and attitude share a view."""

    def __init__(self, arrangement: Arrangement, solids: list[Solid], axis: int) -> None:
        basis = arrangement.compass.basis(axis)
        self._solids, self._shapes = solids, arrangement.shape_of
        self._rotations, self._origins = (
            basis @ arrangement.rotations,
            arrangement.centres @ basis.T,
        )
        self._attitudes = (self._rotations * 1e6).round().astype(np.int32)
        self._views: dict[tuple[int, bytes], View] = {}

    def depths(self, pairs: Array, limits: Floats) -> list[float]:
        shifts = self._origins[pairs[:, 1]] - self._origins[pairs[:, 0]]
        poses = np.zeros((len(pairs), 2, 3, 4))
        poses[..., :3] = self._rotations[pairs].transpose(0, 1, 3, 2)
        poses[:, 1, :, 3] = -np.einsum("nij,nj->ni", poses[:, 1, :, :3], shifts)
        rows = zip(pairs.tolist(), poses, shifts.tolist(), limits.tolist(), strict=True)
        return [
            swept_depth(*self._seen(own), *self._seen(other), pose, tuple(shift), Limits(*limit))
            for (own, other), pose, shift, limit in rows
        ]

    def _seen(self, part: int) -> tuple[Solid, View]:
        key = self._shapes[part], self._attitudes[part].tobytes()
        if key not in self._views:
            self._views[key] = view_of(self._solids[part], self._rotations[part])
        return self._solids[part], self._views[key]

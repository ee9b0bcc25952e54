"""Which parts bear on which. These contacts reach across a clearance hole, unlike the survey's."""

from functools import partial

import numpy as np

from ...kernels.arrays import Array, Floats
from ..measuring.batches import run_all
from ..measuring.survey import Pair, Survey
from ..sets import members, pieces, reached, set_of
from ..tolerances import (
    BEARING_OF_PRODUCT,
    BEARING_OF_THICKNESS,
    BEARING_OF_WIDTH,
    EXACT_FIT,
    GAP_AROUND_GROUP,
    GAP_AROUND_PART,
    TOUCH,
)
from .masses import girths
from .patches import Limits, Patch, patch_between

# Across a gap all round, faces bear that are up to this many times as far as the nearest two.
_ACROSS_GAP = 1.5


class Contacts:
    """The ``patches`` by pair, the lower part first, and each part's set of ``neighbours``.

    Parts of one unit are all neighbours, and have no patches.
    """

    def __init__(self, survey: Survey, unit_of: list[int]) -> None:
        self._survey, self._arrangement, self._unit_of = survey, survey.arrangement, unit_of
        self.patches: dict[Pair, Patch] = {}
        self.neighbours = [unit & ~(1 << part) for part, unit in enumerate(unit_of)]
        low, high = self._arrangement.boxes(self._arrangement.compass.basis(2))
        self._boxes, self._diagonal = (low, high), np.linalg.norm(high.max(0) - low.min(0))
        box_gaps = self._arrangement.box_gaps(range(len(unit_of)))
        units = np.array([unit.bit_length() for unit in unit_of])
        pairs = np.argwhere(np.triu(box_gaps <= BEARING_OF_PRODUCT * self._diagonal))
        pairs = pairs[units[pairs[:, 0]] != units[pairs[:, 1]]]
        reaches = self._reaches(pairs)
        is_near = box_gaps[tuple(pairs.T)] <= reaches
        self._measure(pairs[is_near], reaches[is_near])
        self._bridge_gaps(box_gaps)

    def _reaches(self, pairs: Array) -> Floats:
        extents = np.sort(self._arrangement.extents)[pairs]
        reaches = np.minimum(
            BEARING_OF_WIDTH * extents[:, :, 1].min(axis=1),
            BEARING_OF_THICKNESS * extents[:, :, 0].max(axis=1),
        ).clip(max=BEARING_OF_PRODUCT * self._diagonal)
        return np.maximum(reaches, TOUCH * self._survey.clearances(pairs))

    def _measure(self, pairs: Array, reaches: Floats, across_gap: bool = False) -> None:
        if not len(pairs):
            return
        arrangement, overlaps = self._arrangement, self._survey.overlaps
        corners = reaches if across_gap else TOUCH * self._survey.clearances(pairs)
        exact = EXACT_FIT * girths(arrangement.extents)[pairs].min(axis=1)
        sunk = np.array([overlaps.get((one, other), 0.0) for one, other in pairs.tolist()])
        touches = np.array([self._survey.touching[a] >> b & 1 for a, b in pairs.tolist()], bool)
        columns = reaches, corners, exact, reaches + 2 * sunk, touches, sunk > reaches
        limits = list(zip(*(column.tolist() for column in columns), strict=True))
        firsts, kinds = arrangement.repeats(pairs, reaches / self._diagonal)
        solids, poses = arrangement.solids(), arrangement.relative_poses(pairs[firsts])
        tasks = [
            partial(patch_between, *(solids[p] for p in pairs[row]), pose, Limits(*limits[row]))
            for row, pose in zip(firsts, poses, strict=True)
        ]
        measured = run_all(tasks, "Finding supports")
        for (one, other), kind in zip(pairs.tolist(), kinds, strict=True):
            if patch := measured[kind]:
                frame = arrangement.rotations[other], arrangement.centres[other]
                self._add(one, other, patch.placed(*frame))

    def _add(self, one: int, other: int, patch: Patch) -> None:
        self.patches[one, other] = patch
        self.neighbours[one] |= 1 << other
        self.neighbours[other] |= 1 << one

    def _bridge_gaps(self, box_gaps: Floats) -> None:
        """Let what is drawn with a gap all round bear on whatever is nearest, smallest first."""
        everything, apart = set_of(range(len(box_gaps))), set()
        while len(islands := list(pieces(everything, self.neighbours))) > 1:
            left = sorted(set(islands) - apart, key=lambda island: (self._size(island), island))
            if not left:
                return
            bridged = 0
            for island in left:
                if not any(self.neighbours[part] & bridged for part in members(island)):
                    apart.add(island)
                    bridged |= island * self._bridge(island, everything & ~island, box_gaps)

    def _size(self, parts: int) -> float:
        (low, high), rows = self._boxes, list(members(parts))
        return float(np.linalg.norm(high[rows].max(axis=0) - low[rows].min(axis=0)))

    def _widest_gap(self, island: int) -> float:
        is_one_part = island == self._unit_of[island.bit_length() - 1]
        return self._size(island) * (GAP_AROUND_PART if is_one_part else GAP_AROUND_GROUP)

    def _bridge(self, island: int, others: int, box_gaps: Floats) -> bool:
        rows, columns = np.array(list(members(island))), np.array(list(members(others)))
        between = box_gaps[np.ix_(rows, columns)]
        if between.min() > (widest := self._widest_gap(island)):
            return False
        own, other = self._survey.nearest(island, others)
        widest = min(widest, GAP_AROUND_PART * self._size(reached(1 << other, self.neighbours, -1)))
        nearest = np.sort([[own, other]])
        if (gap := self._survey.gaps(nearest, np.array([widest]))[0]) >= widest:
            return False
        reach = _ACROSS_GAP * max(gap, 0) + self._reaches(nearest)[0]
        places = np.argwhere(between <= reach)
        pairs = np.sort(np.column_stack([rows[places[:, 0]], columns[places[:, 1]]]))
        self._measure(pairs, np.full(len(pairs), reach), across_gap=True)
        if not any(self.neighbours[part] & others for part in rows):
            # No face is turned towards the other, so there is only a neighbour to be bonded to.
            self._add(
                min(own, other), max(own, other), Patch(np.zeros((0, 3)), np.zeros((0, 3)), 0.0)
            )
        return True

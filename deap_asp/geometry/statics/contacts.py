"""Which parts bear on which. These contacts reach across a clearance hole, unlike the survey's."""

from functools import partial

import numpy as np

from ...kernels.arrays import Array, Floats
from ..measuring.batches import run_all
from ..measuring.compass import FRAME, ways_along
from ..measuring.survey import Pair, Survey
from ..sets import members, pieces, reached, set_of, union
from ..tolerances import (
    BEARING_OF_PRODUCT,
    BEARING_OF_THICKNESS,
    BEARING_OF_WIDTH,
    BLOCKING,
    EXACT_FIT,
    GAP_AROUND_GROUP,
    GAP_AROUND_PART,
    SLIDING,
    TOUCH,
)
from .islands import compare_islands, tight_boxes
from .masses import girths
from .patches import GapLimits, Patch, patch_between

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
        self._diagonal = np.linalg.norm(high.max(axis=0) - low.min(axis=0))
        box_gaps = self._arrangement.box_gaps(range(len(unit_of)))
        units = np.array([unit.bit_length() for unit in unit_of])
        pairs = np.argwhere(np.triu(box_gaps <= BEARING_OF_PRODUCT * self._diagonal))
        pairs = pairs[units[pairs[:, 0]] != units[pairs[:, 1]]]
        reaches = self._reaches(pairs)
        is_near = box_gaps[tuple(pairs.T)] <= reaches
        self._measure(pairs[is_near], reaches[is_near])
        self._unwedge()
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
            partial(patch_between, solids[one], solids[other], pose, GapLimits(*limits[row]))
            for row, (one, other), pose in zip(firsts, pairs[firsts], poses, strict=True)
        ]
        measured = run_all(tasks, "Finding supports")
        for (one, other), kind in zip(pairs.tolist(), kinds, strict=True):
            if patch := measured[kind]:
                frame = arrangement.rotations[other], arrangement.centres[other]
                self._add(one, other, patch.placed(*frame))

    def _unwedge(self) -> None:
        """Take the tilt out of contacts that lean a little against a way that is free.

        Facets tilt them so, and two such walls would hold a part up by squeezing it.
        """
        compass, leaning = self._survey.compass, []
        for way in ways_along(FRAME):
            vector = compass.vector(way)
            for pair, patch in self.patches.items():
                if -BLOCKING < (patch.normals @ vector).min(initial=0) < -SLIDING:
                    leaning.append((pair, way))
        depths = self._survey.depths([way.move(*pair) for pair, way in leaning], 0.0)
        for (pair, way), depth in zip(leaning, depths, strict=True):
            if not depth:
                normals, vector = self.patches[pair].normals, compass.vector(way)
                normals = normals - np.outer(np.minimum(normals @ vector, 0), vector)
                normals /= np.linalg.norm(normals, axis=1, keepdims=True)
                self.patches[pair] = self.patches[pair]._replace(normals=normals)

    def _add(self, one: int, other: int, patch: Patch) -> None:
        self.patches[one, other] = patch
        self.neighbours[one] |= 1 << other
        self.neighbours[other] |= 1 << one

    def _bridge_gaps(self, box_gaps: Floats) -> None:
        """Let what is drawn with a gap all round bear on whatever is nearest, smallest first."""
        everything, boxes = set_of(range(len(box_gaps))), None
        while len(islands := list(pieces(everything, self.neighbours))) > 1:
            boxes = tight_boxes(self._arrangement) if boxes is None else boxes
            sizes, is_lone, may_join = compare_islands(islands, boxes, self._survey, self._unit_of)
            if not may_join.any():
                return
            changed = 0
            for index in np.argsort(sizes, kind="stable").tolist():
                others = union(islands[other] for other in np.flatnonzero(may_join[index]))
                # An island that has just been joined is not what it was, and waits a round.
                if others and not islands[index] & changed:
                    widest = sizes[index] * (
                        GAP_AROUND_PART if is_lone[index] else GAP_AROUND_GROUP
                    )
                    self._bridge(islands[index], others, widest, box_gaps)
                    changed |= reached(islands[index], self.neighbours, everything)

    def _bridge(self, island: int, others: int, widest: float, box_gaps: Floats) -> None:
        """Make an island a neighbour of some others. It bears on them across the ``widest`` gap."""
        nearest = np.sort([self._survey.nearest(island, others)])
        rows, columns = np.array(list(members(island))), np.array(list(members(others)))
        if (gap := self._survey.gaps(nearest, np.array([widest]))[0]) < widest:
            reach = _ACROSS_GAP * max(gap, 0) + self._reaches(nearest)[0]
            places = np.argwhere(box_gaps[np.ix_(rows, columns)] <= reach)
            pairs = np.sort(np.column_stack([rows[places[:, 0]], columns[places[:, 1]]]))
            self._measure(pairs, np.full(len(pairs), reach), across_gap=True)
        if not any(self.neighbours[part] & others for part in rows):
            one, other = nearest[0].tolist()
            self._add(one, other, Patch(np.zeros((0, 3)), np.zeros((0, 3)), 0.0))

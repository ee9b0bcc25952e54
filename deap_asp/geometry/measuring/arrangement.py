"""Where the parts lie, and what their boxes alone can tell."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...kernels.arrays import Array, Floats
from ...kernels.geometry.tree import Solid
from ...model.assembly import Part
from ..tolerances import CLEARANCE_OF_LARGER, CLEARANCE_OF_SMALLER
from .batches import run_all
from .compass import Compass
from .solids import Shape


def clearance_of(one: Floats, other: Floats) -> Floats:
    """How far parts with these diagonals may sink into each other, for their facets' sake."""
    larger, smaller = np.maximum(one, other), np.minimum(one, other)
    return np.maximum(CLEARANCE_OF_LARGER * larger, CLEARANCE_OF_SMALLER * smaller)


class Arrangement:
    """The parts of a product as shapes in space, by number, with the box around each.

    Copies of a part share one of the ``shapes``, which their ``rotations`` and ``centres`` place.
    """

    def __init__(self, parts: Sequence[Part]) -> None:
        meshes = {mesh: index for index, mesh in enumerate({part.mesh: 0 for part in parts})}
        self.shapes = run_all([partial(Shape.of, m) for m in meshes], "Finding axes")
        self._solids: list[Solid] = []
        self.shape_of = np.array([meshes[part.mesh] for part in parts])
        shapes = [self.shapes[index] for index in self.shape_of]
        placed = list(zip(parts, shapes, strict=True))
        poses = np.array([part.placement @ shape.frame for part, shape in placed])
        self.rotations, self.centres = poses[:, :3, :3], poses[:, :3, 3]
        self.extents = np.array([shape.extents for shape in shapes])
        self.diagonals = np.linalg.norm(self.extents, axis=1)
        #: The area of a part's box: unlike its volume or length, fair to both sheets and rods.
        self.sizes = (self.extents * np.roll(self.extents, 1, axis=1)).sum(axis=1)
        self.compass = Compass(
            [[part.placement[:3, :3] @ a for a in shape.axes.main] for part, shape in placed],
            [[part.placement[:3, :3] @ a for a in shape.axes.spare] for part, shape in placed],
            self.diagonals,
        )
        self._frame_boxes = self.boxes(self.compass.basis(2))

    def __len__(self) -> int:
        return len(self.centres)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_solids": []}

    def solids(self) -> list[Solid]:
        """Each part's tree of triangles, built when it is first needed."""
        if not self._solids:
            built = run_all([shape.solid for shape in self.shapes], "Sorting triangles")
            self._solids = [built[index] for index in self.shape_of]
        return self._solids

    def clearances(self, pairs: Array) -> Floats:
        """The clearance of each pair."""
        return clearance_of(*self.diagonals[pairs].T)

    def boxes(self, basis: Floats) -> tuple[Floats, Floats]:
        """Each part's low and high corner, along the rows of ``basis``."""
        halves = np.einsum("nij,nj->ni", np.abs(basis @ self.rotations), self.extents / 2)
        return self.centres @ basis.T - halves, self.centres @ basis.T + halves

    def box_gaps(self, parts: Sequence[int]) -> Floats:
        """For each of these and every part, a lower bound on the gap between them."""
        low, high = self._frame_boxes
        gaps = np.zeros((len(parts), len(self)))
        for lows, highs in zip(low.T, high.T, strict=True):
            np.maximum(gaps, lows - highs[parts, None], out=gaps)
            np.maximum(gaps, lows[parts, None] - highs, out=gaps)
        gaps[range(len(parts)), parts] = np.inf
        return gaps

    def boxes_meet(self, pairs: Array) -> Array:
        """Whether each pair's boxes overlap."""
        low, high = self._frame_boxes
        return (low[pairs].max(axis=1) < high[pairs].min(axis=1)).all(axis=1)

    def in_line(self, axis: int, movers: Sequence[int]) -> Array:
        """Rows of a part and one whose box is ahead of its own; one of the two is a mover."""
        low, high = self.boxes(self.compass.basis(axis))
        covers = np.ones((len(movers), len(self)), bool)
        for side in range(2):
            covers &= low[movers, side, None] < high[:, side]
            covers &= high[movers, side, None] > low[:, side]
        rows, others = np.nonzero(covers)
        pairs = np.column_stack([np.array(movers)[rows], others])
        pairs = np.unique(np.vstack([pairs, pairs[:, ::-1]]), axis=0)
        own, other = pairs.T
        return pairs[(own != other) & (low[own, 2] < high[other, 2])]

    def relative_poses(self, pairs: Array) -> Floats:
        """For each pair, 3 × 4, from the first's frame to the second's."""
        own, other = pairs.T
        shifts = (self.centres[own] - self.centres[other])[:, :, None]
        back = self.rotations[other].transpose(0, 2, 1)
        return back @ np.concatenate([self.rotations[own], shifts], axis=2)

    def repeats(self, pairs: Array, *columns: Floats) -> tuple[Array, Array]:
        """The first pair of each kind, and each pair's kind: its shapes, pose and ``columns``."""
        poses = self.relative_poses(pairs)
        poses[:, :, 3] /= self.diagonals[pairs].max(axis=1)[:, None]
        keys = np.column_stack([self.shape_of[pairs], poses.reshape(-1, 12), *columns])
        rows = np.ascontiguousarray((keys * 1e5).round().astype(np.int64))
        _, firsts, kinds = np.unique(
            rows.view(f"V{rows.strides[0]}").ravel(), return_index=True, return_inverse=True
        )
        return firsts, kinds

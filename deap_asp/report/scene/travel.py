"""The path on which a part is shown moving. It ends just clear of what lies along its way."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...kernels.arrays import Floats
from ...model.assembly import Move
from ..steps.paths import legs_of
from .camera import Side, View
from .canvas import Canvas
from .stage import UP, Body, Stage, diagonal, extremes, middle


@dataclass(frozen=True, eq=False)
class Travel:
    """A move on the stage. ``path`` has its corners, as offsets from the bodies' place: zero
    first, and last where the bodies are shown in hand."""

    move: Move
    bodies: list[Body]
    path: Floats
    is_outwards: bool

    @property
    def offset(self) -> Floats:
        """From the bodies' place to where they are shown in hand."""
        return self.path[-1]

    @property
    def reach(self) -> Floats:
        """Points that span the whole way."""
        placed = extremes(self.bodies)
        return np.vstack([placed + corner for corner in self.path])

    def arrow(self, side: Side) -> Floats:
        """The arrow's points, from its tail to its head."""
        inwards = self._straight_arrow(side) if len(self.path) == 2 else self._bent_arrow()
        return inwards[::-1] if self.is_outwards else inwards

    def _bent_arrow(self) -> Floats:
        """Along the path of the part's middle, from the edge of the part in hand."""
        points = extremes(self.bodies)
        corners = middle(points) + self.path[::-1]
        first = corners[1] - corners[0]
        corners[0] += first * min(0.6, ((points - middle(points)) @ first).max() / (first @ first))
        return corners

    def _straight_arrow(self, side: Side) -> Floats:
        """In the gap between part and place, or alongside if the part hides that."""
        points, length = extremes(self.bodies), np.linalg.norm(self.offset)
        way = self.offset / length
        frame = Side.facing(way).axes
        centre = middle(points @ frame.T) @ frame
        along = (points - centre) @ way
        near, far = along.max(), along.min() + length
        eye = side.axes[2]
        as_seen = way - (way @ eye) * eye
        # How far the part's outline reaches over the gap.
        overhang = ((points - centre) @ as_seen).min() / max(as_seen @ as_seen, 1e-6) + length
        if overhang - near > 0.45 * (far - near):
            far = overhang - 0.06 * (far - near)
        else:
            across = np.cross(way, eye)
            across *= np.sign(across @ side.axes[0] or 1) / (np.linalg.norm(across) or 1)
            centre = centre + across * 1.14 * ((points - centre) @ across).max()
            near, far = 0.15 * length, 0.85 * length
        return centre + np.outer([far, near], way)


def travel_of(
    move: Move, stage: Stage, around: Sequence[Body], others: Sequence[Travel], reverse: bool
) -> Travel:
    """The move's travel, ending clear of what is ``around`` and of the ``others`` in hand."""
    bodies = stage.pick(move.parts)
    corners, outwards = _way_out(move, stage, reverse)
    if move.up and not around:  # The first part is set down on the bench.
        corners, outwards = [np.zeros(3)], UP
    points = extremes(bodies) + corners[-1]
    view = View.of(points, Side.facing(outwards), margin=1.3)
    canvas = Canvas(view, (48, 48))
    for body in around:
        canvas.draw(body)
    for other in others:
        for body in other.bodies:
            canvas.draw(body, other.offset)
    along = (points - view.centre) @ outwards
    top = max(along.max(), float(canvas.pixels.heights.max()) / canvas.scale)
    whole = diagonal(extremes([*around, *bodies]))
    gap = float(np.clip(0.14 * whole, 0.3 * diagonal(points), 1.5 * diagonal(points)))
    length = top - along.min() + gap if around or others else gap
    return Travel(move, bodies, np.array([*corners, corners[-1] + length * outwards]), reverse)


def _way_out(move: Move, stage: Stage, reverse: bool) -> tuple[list[Floats], Floats]:
    """The corners of the path from the part's place, and the unit vector on which it leaves."""
    sign = 1 if reverse else -1
    legs = legs_of(move)[::sign]
    ways = [sign * stage.upright @ leg.vector / np.linalg.norm(leg.vector) for leg in legs]
    corners = [np.zeros(3)]
    for leg, way in zip(legs[:-1], ways, strict=False):
        corners.append(corners[-1] + (leg.length or 0) * way)
    return corners, ways[-1]

"""How far from its place a part is shown: just clear of what lies along its way."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...kernels.arrays import Floats
from ...model.assembly import Move
from .camera import Side, View
from .canvas import Canvas
from .stage import Body, diagonal, extremes, middle


@dataclass(frozen=True, eq=False)
class Travel:
    """A move on the stage. ``offset`` leads from the bodies' place to where they are held."""

    move: Move
    bodies: list[Body]
    offset: Floats
    is_outwards: bool

    @property
    def reach(self) -> Floats:
        """Points that span the whole way."""
        placed = extremes(self.bodies)
        return np.vstack([placed, placed + self.offset])

    def arrow(self, side: Side) -> Floats:
        """Tail and head: in the gap between part and place, or alongside if the part hides that."""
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
        ends = centre + np.outer([far, near], way)
        return ends[::-1] if self.is_outwards else ends


def travel_of(
    move: Move,
    bodies: list[Body],
    outwards: Floats,
    around: Sequence[Body],
    held: Sequence[Travel],
    reverse: bool,
) -> Travel:
    """``outwards`` is the unit vector that leaves the product; ``held`` are drawn beside this."""
    points = extremes(bodies)
    view = View.of(points, Side.facing(outwards), margin=1.3)
    canvas = Canvas(view, (48, 48))
    for body in around:
        canvas.draw(body)
    for other in held:
        for body in other.bodies:
            canvas.draw(body, other.offset)
    along = (points - view.centre) @ outwards
    top = max(along.max(), float(canvas.pixels.heights.max()) / canvas.scale)
    whole = diagonal(extremes([*around, *bodies]))
    gap = float(np.clip(0.14 * whole, 0.3 * diagonal(points), 1.5 * diagonal(points)))
    length = top - along.min() + gap if around or held else gap
    return Travel(move, bodies, length * outwards, reverse)

"""The product stood upright. On the stage, as in glTF, y is up."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from ...kernels.arrays import Floats
from ...model.assembly import Part
from .surfaces import Surface, surface_of

# Turns that put an axis on top, and how much each is favoured: CAD programs draw z or y upwards.
_UPRIGHTS = (
    ([[1, 0, 0], [0, 0, 1], [0, -1, 0]], 1.0),
    ([[1, 0, 0], [0, 1, 0], [0, 0, 1]], 0.9),
    ([[0, -1, 0], [1, 0, 0], [0, 0, 1]], 0.3),
    ([[1, 0, 0], [0, 0, -1], [0, 1, 0]], 0.3),
    ([[1, 0, 0], [0, -1, 0], [0, 0, -1]], 0.3),
    ([[0, 1, 0], [-1, 0, 0], [0, 0, 1]], 0.3),
)


@dataclass(frozen=True, eq=False)
class Body:
    """A part on the stage: its surface, turned by ``turn`` and put at ``centre``."""

    index: int
    part: Part
    surface: Surface
    turn: Floats
    centre: Floats

    @cached_property
    def extremes(self) -> Floats:
        """The surface's extremes, in place."""
        return self.surface.extremes @ self.turn.T + self.centre

    @cached_property
    def samples(self) -> Floats:
        """The surface's samples, in place."""
        return self.surface.samples @ self.turn.T + self.centre

    @cached_property
    def kind(self) -> tuple[str, str]:
        """What equal parts share. A name is not enough, for some files call every part Solid."""
        return self.part.name, f"{self.surface.areas.sum():.3g}"


class Stage:
    """The bodies by id. ``upright`` turns the assembly's axes to the stage's."""

    def __init__(self, parts: Mapping[str, Part]) -> None:
        meshes = dict.fromkeys(part.mesh for part in parts.values())
        surfaces = {mesh: surface_of(mesh) for mesh in meshes}
        self.surfaces = list(surfaces.values())

        def placed(upright: Floats) -> dict[str, Body]:
            bodies = {}
            for index, (label, part) in enumerate(parts.items()):
                surface, placement = surfaces[part.mesh], upright @ part.placement[:3]
                centre = placement @ np.append(surface.origin, 1)
                bodies[label] = Body(index, part, surface, placement[:, :3], centre)
            return bodies

        self.upright = _steadiest(extremes(placed(np.eye(3)).values()))
        self.bodies = placed(self.upright)


def extremes(bodies: Iterable[Body]) -> Floats:
    """Points that reach as far as the bodies do."""
    return np.vstack([body.extremes for body in bodies])


def middle(points: Floats) -> Floats:
    """The centre of the points' box."""
    return (points.min(axis=0) + points.max(axis=0)) / 2


def diagonal(points: Floats) -> float:
    """The length of the points' box, from corner to corner."""
    return float(np.linalg.norm(np.ptp(points, axis=0))) or 1.0


def kind_of(bodies: Sequence[Body]) -> tuple[tuple[str, str], ...]:
    """What equal parts, or equal sets of parts, share."""
    return tuple(sorted(body.kind for body in bodies))


def _steadiest(points: Floats) -> Floats:
    """Files do not say which way is up, so take the way that stands on the widest foot."""

    def steadiness(turn: Floats) -> float:
        turned = points @ turn.T / diagonal(points)
        heights = turned[:, 1] - turned[:, 1].min()
        # The cut is high enough to look past the screw heads and feet under a base.
        return 0.01 + _area(turned[heights < 0.04][:, [0, 2]])

    turns = [(np.array(turn, float), favour) for turn, favour in _UPRIGHTS]
    return max(turns, key=lambda each: steadiness(each[0]) * each[1])[0]


def _area(points: Floats) -> float:
    try:
        return ConvexHull(points).volume
    except QhullError:  # The points lie on a line.
        return 0.0

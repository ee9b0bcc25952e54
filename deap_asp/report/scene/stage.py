"""The product stood upright. On the stage, as in glTF, y is up."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from ...kernels.arrays import Floats
from ...model.assembly import Part
from .kinds import kinds_of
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
    """A part on the stage: its surface, turned by ``turn`` and put at ``centre``.

    Equal parts have the same ``kind``.
    """

    index: int
    kind: int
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


class Stage:
    """The bodies by id. ``upright`` turns the assembly's axes to the stage's."""

    def __init__(self, parts: Mapping[str, Part]) -> None:
        meshes = dict.fromkeys(part.mesh for part in parts.values())
        surfaces = {mesh: surface_of(mesh) for mesh in meshes}
        self.surfaces = list(surfaces.values())
        kinds = kinds_of(parts.values(), {mesh: x.areas.sum() for mesh, x in surfaces.items()})

        def placed(upright: Floats) -> dict[str, Body]:
            bodies = {}
            for index, (label, part) in enumerate(parts.items()):
                surface, placement = surfaces[part.mesh], upright @ part.placement[:3]
                centre = placement @ np.append(surface.origin, 1)
                bodies[label] = Body(index, kinds[label], part, surface, placement[:, :3], centre)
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


def kind_of(bodies: Sequence[Body]) -> tuple[int, ...]:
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

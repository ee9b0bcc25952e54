"""The space in which the product is drawn. In it, as in glTF, y is up."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from ...kernels.arrays import Floats
from ...model.assembly import Part
from .surfaces import Surface, surface_of

UP = np.array([0.0, 1.0, 0.0])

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


@dataclass(frozen=True, eq=False)
class Stage:
    """The parts as bodies in the space that is drawn, by id.

    The assembly's point ``pivot`` is at the origin, and ``upright`` turns its axes to the stage's.
    """

    bodies: dict[str, Body]
    upright: Floats
    pivot: Floats

    @classmethod
    def of(cls, parts: Mapping[str, Part], kinds: Mapping[str, int]) -> "Stage":
        """The whole product, standing on its widest foot."""
        meshes = dict.fromkeys(part.mesh for part in parts.values())
        surfaces = {mesh: surface_of(mesh) for mesh in meshes}
        bodies = {}
        for index, (label, part) in enumerate(parts.items()):
            surface, placement = surfaces[part.mesh], part.placement[:3]
            centre = placement @ np.append(surface.origin, 1)
            bodies[label] = Body(index, kinds[label], part, surface, placement[:, :3], centre)
        drawn = cls(bodies, np.eye(3), np.zeros(3))
        return drawn.centred_on(parts).turned(_steadiest(extremes(bodies.values())))

    def centred_on(self, labels: Iterable[str]) -> "Stage":
        """A stage with only these parts, and their middle at the origin."""
        kept = {label: self.bodies[label] for label in labels}
        shift = middle(extremes(kept.values()))
        bodies = {label: replace(x, centre=x.centre - shift) for label, x in kept.items()}
        return Stage(bodies, self.upright, self.pivot + shift @ self.upright)

    def turned(self, turn: Floats) -> "Stage":
        """This stage, turned about the origin by a rotation matrix."""
        bodies = {
            label: replace(body, turn=turn @ body.turn, centre=turn @ body.centre)
            for label, body in self.bodies.items()
        }
        return Stage(bodies, turn @ self.upright, self.pivot)

    def pick(self, labels: Iterable[str]) -> list[Body]:
        """The bodies of these parts."""
        return [self.bodies[label] for label in labels]


def extremes(bodies: Iterable[Body]) -> Floats:
    """Points that reach as far as the bodies do."""
    return np.vstack([body.extremes for body in bodies])


def middle(points: Floats) -> Floats:
    """The centre of the points' box."""
    return (points.min(axis=0) + points.max(axis=0)) / 2


def diagonal(points: Floats) -> float:
    """The length of the points' box, from corner to corner."""
    return float(np.linalg.norm(np.ptp(points, axis=0))) or 1.0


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

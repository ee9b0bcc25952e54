"""The bench under the work, and the turns that put another side of the work up."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.spatial.transform import Rotation

from ...kernels.arrays import Floats
from ...model.assembly import Mesh, Part, Vector
from .stage import UP, Body, Stage, diagonal, extremes, middle
from .surfaces import surface_of

_CORNERS = np.array(list(product((-0.5, 0.5), repeat=3)))
_SIDES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
_FACES = np.array([face for a, b, c, d in _SIDES for face in ((a, b, c), (a, c, d))], np.int32)
# The bench's margin round the work and its thickness, as shares of the work's diagonal.
_MARGIN, _THICKNESS = 0.14, 0.025
# A turn is drawn in this many stages, and clears the bench by this share of the work's diagonal.
_STAGES, _CLEARANCE = 13, 0.08


@dataclass(frozen=True, eq=False)
class Turn:
    """A turn of the work about a level ``axis`` through the origin, by an ``angle`` in radians.

    ``before`` has the work's bodies as they lay. ``rises`` has how far the work is above its last
    place at each of the turn's even stages, and ``reach`` spans all of those.
    """

    axis: Floats
    angle: float
    before: list[Body]
    rises: Floats
    reach: Floats

    @classmethod
    def of(cls, before: list[Body], rotation: Rotation) -> "Turn":
        """The turn of these bodies, which are lifted clear of the bench on the way."""
        vector = rotation.as_rotvec()
        points, shares = extremes(before), np.linspace(0, 1, _STAGES)
        stages = np.array([Rotation.from_rotvec(share * vector).apply(points) for share in shares])
        lowest = stages[..., 1].min(axis=1)
        rises = lowest[-1] - lowest + _CLEARANCE * diagonal(points) * np.sin(np.pi * shares)
        reach = (stages + rises[:, None, None] * UP).reshape(-1, 3)
        angle = float(rotation.magnitude())
        return cls(vector / (angle or 1), angle, before, rises, reach)


def rotation_to(up: Vector, stage: Stage) -> Rotation:
    """The least rotation of the stage that puts this side of the product up."""
    now = stage.upright @ up / np.linalg.norm(up)
    axis = np.cross(now, UP)
    if np.linalg.norm(axis) < 1e-6:
        # Work is rolled over about its longer side.
        width, _, depth = np.ptp(extremes(stage.bodies.values()), axis=0)
        axis = np.array([-1.0, 0, 0] if width > depth else [0, 0, -1.0])
    angle = np.arccos(np.clip(now @ UP, -1, 1))
    return Rotation.from_rotvec(angle * axis / np.linalg.norm(axis))


def bench_under(work: Floats, floor: float, index: int) -> Body:
    """A slab with its top at the height ``floor``, somewhat wider than the points of the work.

    Its ``index`` as a body is the one after the last part's.
    """
    size = np.ptp(work, axis=0) + 2 * _MARGIN * diagonal(work)
    size[1] = _THICKNESS * diagonal(work)
    centre = middle(work)
    centre[1] = floor - size[1] / 2
    mesh = Mesh(_CORNERS * size, _FACES)
    part = Part("bench", "bench", mesh, np.eye(4))
    return Body(index, -1, part, surface_of(mesh), np.eye(3), centre)

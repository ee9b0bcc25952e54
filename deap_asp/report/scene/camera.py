"""Looking at the stage, without perspective, as in a technical drawing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...kernels.arrays import Floats
from .stage import middle


@dataclass(frozen=True)
class Side:
    """A direction from which the stage is seen, in degrees: round from the front, and up."""

    yaw: float
    pitch: float

    @cached_property
    def axes(self) -> Floats:
        """A matrix whose rows point to the right, upwards, and towards the eye."""
        yaw, pitch = np.radians([self.yaw, self.pitch])
        right = np.array([np.cos(yaw), 0, -np.sin(yaw)])
        eye = np.array([np.sin(yaw) * np.cos(pitch), np.sin(pitch), np.cos(yaw) * np.cos(pitch)])
        return np.array([right, np.cross(eye, right), eye])

    @classmethod
    def facing(cls, vector: Floats) -> "Side":
        """The side that the vector points to."""
        x, y, z = vector
        return cls(np.degrees(np.arctan2(x, z)), np.degrees(np.arctan2(y, np.hypot(x, z))))


HOME = Side(35, 28)


@dataclass(frozen=True, eq=False)
class View:
    """What a picture shows: from which side, the point in its middle, and its width and height."""

    side: Side
    centre: Floats
    span: Floats

    @classmethod
    def of(cls, points: Floats, side: Side, margin: float = 1.12) -> "View":
        """The view that holds the points."""
        seen = points @ side.axes.T
        span = np.ptp(seen[:, :2], axis=0)
        return cls(side, middle(seen) @ side.axes, margin * span.clip(span.max() / 100 or 1))

    def closer(self, points: Floats, times: float) -> "View":
        """The part of this view around the points, at most so many times as large as they are."""
        near = View.of(points, self.side)
        span = np.minimum(self.span, times * near.span.max())
        slack = (self.span - span) / 2
        shift = self.side.axes @ (near.centre - self.centre)
        shift[:2] = shift[:2].clip(-slack, slack)
        return View(self.side, self.centre + shift @ self.side.axes, span)

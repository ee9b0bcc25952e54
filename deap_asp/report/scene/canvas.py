"""A depth buffer over a view of the stage."""

import numpy as np

from ...kernels.arrays import Array, Floats
from ...kernels.drawing.raster import FAR, NOBODY, Pixels, draw_triangles
from .camera import View
from .stage import Body

_NO_NORMALS = np.empty((0, 3))


class Canvas:
    """A depth buffer on which bodies are drawn one by one. A ``shaded`` one also keeps normals."""

    def __init__(self, view: View, size: tuple[int, int], shaded: bool = False) -> None:
        self.view, self.size, self._shaded = view, np.array(size), shaded
        self.scale = float((self.size / view.span).min())
        self._axes = view.side.axes * self.scale * [[1], [-1], [1]]
        self._shift = np.append(self.size / 2, 0) - self._axes @ view.centre
        shape = size[::-1]
        normals = np.zeros((*(shape if shaded else (0, 0)), 3), np.int8)
        self.pixels = Pixels(
            np.full(shape, FAR, np.float32), np.full(shape, NOBODY, np.int32), normals
        )

    def project(self, points: Floats) -> Floats:
        """Column, row and height towards the eye, in pixels."""
        return points @ self._axes.T + self._shift

    def draw(self, body: Body, offset: Floats | float = 0.0) -> None:
        """Draw the body, moved by the offset from its place."""
        reach = self.project(body.extremes + offset)[:, :2]
        low, high = reach.min(axis=0), reach.max(axis=0)
        slack = (high - low).max() / 4  # Extremes fall a little short of the outline.
        if (high + slack < 0).any() or (low - slack > self.size).any():
            return
        surface = body.surface
        points = surface.vertices @ (self._axes @ body.turn).T
        points += self.project(body.centre + offset)
        turn = self.view.side.axes @ body.turn
        normals = surface.normals @ turn.T if self._shaded else _NO_NORMALS
        draw_triangles(self.pixels, points, normals, surface.triangles, body.index)

    def covers(self, points: Floats, but_for: list[int] | None = None) -> Array:
        """Whether something drawn lies before each point, but for the bodies of these indices."""
        seen = self.project(points)
        column, row = seen[:, :2].clip(0, self.size - 1).astype(int).T
        is_covered = self.pixels.heights[row, column] > seen[:, 2] + 1.5
        return is_covered & ~np.isin(self.pixels.owners[row, column], but_for or [])

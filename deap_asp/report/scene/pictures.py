"""The pictures of a work instruction. They are drawn here, so they print without WebGL."""

import base64
import io
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, Floats
from ...kernels.drawing.raster import FAR
from ...kernels.drawing.shading import shade
from .camera import HOME, View
from .canvas import Canvas
from .colours import IN_HAND, IN_THE_WAY, quiet_colours
from .sides import Sight
from .stage import Body, Stage, extremes
from .storyboard import Shot

STEP_SIZE = (720, 540)
THUMBNAIL_SIZE = (176, 132)


class Picture(NamedTuple):
    """An image's address, and what the page draws over it, with y downwards.

    ``arrows`` are tails and heads in pixels; ``axes`` are the assembly's x, y and z as seen.
    """

    address: str
    size: tuple[int, int]
    arrows: list[list[float]]
    axes: list[list[float]]
    is_close: bool = False


class Painter:
    """Draws the steps and the parts of one stage."""

    def __init__(self, stage: Stage) -> None:
        self._upright, self._colours = stage.upright, quiet_colours(stage)

    def step(self, shot: Shot, sight: Sight) -> Picture:
        """The parts in hand held clear of the product, and their ghosts in their places."""
        canvas = _canvas(sight.view, STEP_SIZE)
        ghost = Canvas(sight.view, tuple(canvas.size))
        for travel in shot.travels:
            for body in travel.bodies:
                canvas.draw(body, travel.offset)
                if shot.around:
                    ghost.draw(body)
        # No ghost is drawn over a part in hand.
        ghost.pixels.heights[canvas.pixels.heights > ghost.pixels.heights] = FAR
        _draw_nearest_first(canvas, shot.around)
        colours = self._colours.copy()
        colours[[body.index for body in shot.in_the_way]] = IN_THE_WAY
        colours[[body.index for body in shot.in_hand]] = IN_HAND
        ends = [canvas.project(travel.arrow(sight.view.side)) for travel in sight.travels]
        arrows = [points[:, :2].ravel() / 2 for points in ends]
        picture = self._picture(canvas, ghost.pixels.heights, colours, arrows)
        return picture._replace(is_close=sight.is_close)

    def still(self, bodies: Sequence[Body], size: tuple[int, int] = STEP_SIZE) -> Picture:
        """The bodies in their places."""
        canvas = _canvas(View.of(extremes(bodies), HOME), size)
        no_ghost = canvas.pixels.heights.copy()
        _draw_nearest_first(canvas, bodies)
        return self._picture(canvas, no_ghost, self._colours, [])

    def _picture(self, canvas: Canvas, ghost: Array, colours: Floats, arrows: list) -> Picture:
        from PIL import Image

        width, height = map(int, canvas.size // 2)
        image = np.full((height, width, 3), 255, np.uint8)
        shade(canvas.pixels, ghost, colours, np.array(IN_HAND), image)
        content = io.BytesIO()
        Image.fromarray(image).save(content, "webp", quality=82, method=1)
        axes = (canvas.view.side.axes @ self._upright)[:2].T * [1, -1]
        return Picture(
            f"data:image/webp;base64,{base64.b64encode(content.getvalue()).decode()}",
            (width, height),
            np.round(arrows, 1).tolist(),
            axes.round(3).tolist(),
        )


def _canvas(view: View, size: tuple[int, int]) -> Canvas:
    return Canvas(view, (2 * size[0], 2 * size[1]), shaded=True)


def _draw_nearest_first(canvas: Canvas, bodies: Sequence[Body]) -> None:
    for body in sorted(bodies, key=lambda body: -body.centre @ canvas.view.side.axes[2]):
        canvas.draw(body)

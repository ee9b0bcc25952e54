"""The pictures of a work instruction. They are drawn here, so they print without WebGL."""

import io
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, Floats
from ...kernels.drawing.raster import FAR
from ...kernels.drawing.shading import shade
from ..addresses import data_address
from . import marks
from .bench import Turn, bench_under
from .camera import HOME, Side, View
from .canvas import Canvas
from .colours import BENCH, HELD, IN_HAND, IN_THE_WAY, quiet_colours
from .sides import Sight
from .stage import UP, Body, Stage, diagonal, extremes, middle
from .storyboard import Shot

STEP_SIZE = (720, 540)
THUMBNAIL_SIZE = (176, 132)
# A picture that has this share of the work's outline in it shows where the step is.
_MOST_OF_IT = 0.55
# A screw to be tightened is ringed unless it spans more than this share of the picture.
_SCREW = 0.2


class Picture(NamedTuple):
    """A drawn image as a data URL, and the marks that the page lays over it, with y downwards."""

    address: str
    size: tuple[int, int]
    axes: list[list[float]]  # The assembly's x, y and z as they are seen, as unit vectors.
    arrows: Sequence[list[float]] = ()  # The x and y of each point, from tail to head.
    rings: Sequence[list[float]] = ()  # The x, y and radius of a ring round each small part.
    holds: Sequence[list[float]] = ()  # A point on each piece that is to be held.
    key: "Picture | None" = None  # The whole work, small, if this shows only a corner of it.
    is_close: bool = False
    is_from_below: bool = False  # Whether the bench is left out, as it would hide the work.


class Painter:
    """The maker of one product's pictures, which keeps its parts' colours."""

    def __init__(self, stage: Stage) -> None:
        self._upright, self._colours = stage.upright, np.vstack([quiet_colours(stage), BENCH])

    def step(self, shot: Shot, sight: Sight) -> Picture:
        """A picture of the parts in hand clear of the work, and of their outlines in place."""
        if shot.turn:
            return self._turn(shot, shot.turn, sight.view.side)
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
        is_from_below = bool(shot.bench) and sight.view.side.pitch < 0
        if shot.bench and not is_from_below:
            canvas.draw(shot.bench)
        picture = _picture(canvas, ghost.pixels.heights, self._painted(shot), shot.stage.upright)
        places, screws = [x.bodies for x in sight.travels], [[body] for body in shot.tightened]
        return picture._replace(
            arrows=[marks.line(canvas, travel.arrow(sight.view.side)) for travel in sight.travels],
            rings=marks.rings(canvas, places) + marks.rings(canvas, screws, _SCREW)
            if shot.bench
            else [],
            holds=marks.holds(canvas, shot.held + _kept_in_hand(shot)),
            key=self._key(shot, sight, canvas) if shot.bench and not sight.is_close else None,
            is_close=sight.is_close,
            is_from_below=is_from_below,
        )

    def still(self, bodies: Sequence[Body], size: tuple[int, int] = STEP_SIZE) -> Picture:
        """A picture of the bodies at rest."""
        canvas = _canvas(View.of(extremes(bodies), HOME), size)
        no_ghost = canvas.pixels.heights.copy()
        _draw_nearest_first(canvas, bodies)
        return _picture(canvas, no_ghost, self._colours, self._upright)

    def _key(self, shot: Shot, sight: Sight, detail: Canvas) -> Picture | None:
        """Where on the work the step is, unless the ``detail`` shows most of the work anyway."""
        bodies = [*shot.around, *shot.in_hand]
        seen = detail.project(extremes(bodies))[:, :2]
        shown = np.ptp(seen.clip(0, detail.size), axis=0)
        if shown.prod() >= _MOST_OF_IT * np.ptp(seen, axis=0).prod():
            return None
        canvas = _canvas(View.of(extremes(bodies), sight.view.side, margin=1.25), THUMBNAIL_SIZE)
        no_ghost = canvas.pixels.heights.copy()
        _draw_nearest_first(canvas, bodies)
        picture = _picture(canvas, no_ghost, self._painted(shot), shot.stage.upright)
        return picture._replace(rings=marks.rings(canvas, [x.bodies for x in sight.travels], 1))

    def _turn(self, shot: Shot, turn: Turn, side: Side) -> Picture:
        """The work before and after, side by side on one bench, with an arrow arching over."""
        assert shot.bench is not None
        after, right = extremes(shot.around), np.cross(turn.axis, UP)
        before = extremes(turn.before) + turn.rises[0] * UP
        aside = (middle(after) - middle(before)) @ turn.axis * turn.axis
        aside += ((after @ right).min() - (before @ right).max() - 0.3 * diagonal(after)) * right
        both = np.vstack([before + aside, after])
        arch = marks.arch(before + aside, after)
        canvas = _canvas(View.of(np.vstack([both, arch]), side, margin=1.2), STEP_SIZE)
        no_ghost = canvas.pixels.heights.copy()
        _draw_nearest_first(canvas, shot.around)
        holds = marks.holds(canvas, shot.held)
        for body in turn.before:
            canvas.draw(body, aside + turn.rises[0] * UP)
        canvas.draw(bench_under(both, after[:, 1].min(), shot.bench.index))
        picture = _picture(canvas, no_ghost, self._painted(shot), shot.stage.upright)
        return picture._replace(arrows=[marks.line(canvas, arch)], holds=holds)

    def _painted(self, shot: Shot) -> Floats:
        colours = self._colours.copy()
        roles = ((shot.held, HELD), (shot.in_the_way, IN_THE_WAY), (shot.in_hand, IN_HAND))
        for bodies, colour in roles:
            colours[[body.index for body in bodies]] = colour
        return colours


def _kept_in_hand(shot: Shot) -> list[Body]:
    """A body of each piece in hand that must still be held afterwards, if only some must."""
    kept = [x.bodies[0] for x in shot.travels if x.move.id in shot.entry.moves[-1].hold]
    return kept if len(kept) < len(shot.travels) else []


def _picture(canvas: Canvas, ghost: Array, colours: Floats, upright: Floats) -> Picture:
    from PIL import Image

    width, height = map(int, canvas.size // marks.FINENESS)
    image = np.full((height, width, 3), 255, np.uint8)
    shade(canvas.pixels, ghost, colours, np.array(IN_HAND), image)
    content = io.BytesIO()
    Image.fromarray(image).save(content, "webp", quality=82, method=1)
    address = data_address("image/webp", content.getvalue())
    axes = (canvas.view.side.axes @ upright)[:2].T * [1, -1]
    return Picture(address, (width, height), axes.round(3).tolist())


def _canvas(view: View, size: tuple[int, int]) -> Canvas:
    return Canvas(view, (marks.FINENESS * size[0], marks.FINENESS * size[1]), shaded=True)


def _draw_nearest_first(canvas: Canvas, bodies: Sequence[Body]) -> None:
    for body in sorted(bodies, key=lambda body: -body.centre @ canvas.view.side.axes[2]):
        canvas.draw(body)

"""What the page draws over a picture: arrows, rings round small parts, and labels to hold by."""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import distance_transform_cdt, find_objects

from ...kernels.arrays import Floats
from .canvas import Canvas
from .stage import UP, Body, diagonal, extremes, middle

#: A picture's canvas has this many pixels, each way, for one of the picture's.
FINENESS = 2
# A part narrower than this share of the picture gets a ring.
_SMALL = 0.05
_ROOM = 14  # Between a part and its ring, in the canvas's pixels.
_LABEL_SIZE = (130, 60)  # Likewise. A label that would overlap another is left out.
_MOST_LABELS = 4


def line(canvas: Canvas, points: Floats) -> list[float]:
    """The x and y of each point in the picture, in one list."""
    return _pixels(canvas.project(points)[:, :2].ravel())


def rings(canvas: Canvas, pieces: Sequence[list[Body]], share: float = _SMALL) -> list[list[float]]:
    """The centre and radius of a ring round each piece narrower than a share of the picture."""
    found = []
    for bodies in pieces:
        seen = canvas.project(extremes(bodies))[:, :2]
        if diagonal(seen) < share * canvas.size[0]:
            found.append(_pixels(np.append(middle(seen), diagonal(seen) / 2 + _ROOM)))
    return found


def holds(canvas: Canvas, bodies: Sequence[Body]) -> list[list[float]]:
    """A point well within each of the largest bodies, or at the middle of one that is hidden."""
    if not bodies:
        return []
    owners, points = canvas.pixels.owners, list[Floats]()
    boxes = dict(enumerate(find_objects(owners + 1)))
    for body in sorted(bodies, key=lambda each: -diagonal(each.extremes))[:_MOST_LABELS]:
        point = canvas.project(body.centre)[:2]
        if box := boxes.get(body.index):
            depths = distance_transform_cdt(np.pad(owners[box] == body.index, 1))
            row, column = np.unravel_index(depths.argmax(), depths.shape)
            point = np.array([box[1].start + column, box[0].start + row])
        is_clear = all((np.abs(point - other) > _LABEL_SIZE).any() for other in points)
        if is_clear and (point > 0).all() and (point < canvas.size).all():
            points.append(point)
    return list(map(_pixels, points))


def arch(start: Floats, end: Floats) -> Floats:
    """The points of an arc that leads from above one cloud of points to above another."""
    top = max(start[:, 1].max(), end[:, 1].max()) + 0.08 * diagonal(end)
    one, other = (middle(cloud) + (top - middle(cloud)[1]) * UP for cloud in (start, end))
    shares = np.linspace(0.05, 0.95, 19)[:, None]
    return one + shares * (other - one) + shares * (1 - shares) * np.linalg.norm(other - one) * UP


def _pixels(values: Floats) -> list[float]:
    return (values / FINENESS).round(1).tolist()

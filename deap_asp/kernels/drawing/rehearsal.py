"""A call that compiles the kernels for pictures, on one triangle."""

import numpy as np

from ..compiling.rehearsing import Rehearsal
from .raster import FAR, NOBODY, Pixels, draw_triangles
from .shading import shade


def _draw() -> None:
    heights, owners = np.full((8, 8), FAR, np.float32), np.full((8, 8), NOBODY, np.int32)
    pixels = Pixels(heights, owners, np.zeros((8, 8, 3), np.int8))
    draw_triangles(pixels, np.eye(3), np.eye(3), np.array([[0, 1, 2]], np.int32), 0)
    shade(pixels, heights, np.ones((1, 3)), np.ones(3), np.zeros((4, 4, 3), np.uint8))


PICTURES = Rehearsal("pictures", _draw)

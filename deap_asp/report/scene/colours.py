"""The scene's colours, as sRGB from 0 to 1. Only what the step is about is vivid."""

import numpy as np

from ...kernels.arrays import Floats
from .stage import Stage

IN_HAND = (1.0, 0.56, 0.1)
IN_THE_WAY = (0.72, 0.45, 0.92)
HELD = (0.1, 0.55, 1.0)
BENCH = (0.93, 0.91, 0.85)
_GREY = np.array([0.82, 0.85, 0.88])
_STAND_INS = (
    *((0.72, 0.78, 0.85), (0.42, 0.62, 0.85), (0.93, 0.93, 0.9)),
    *((0.45, 0.72, 0.68), (0.45, 0.5, 0.58), (0.66, 0.76, 0.55)),
)


def own_colours(stage: Stage) -> Floats:
    """A row for each body. Where the file tells none apart, each kind of part is given one."""
    bodies = stage.bodies.values()
    is_coloured = len({body.part.colour for body in bodies}) > 1
    kinds = dict.fromkeys(body.kind for body in bodies)
    stand_ins = {kind: _STAND_INS[index % len(_STAND_INS)] for index, kind in enumerate(kinds)}
    colours = [(is_coloured and body.part.colour) or stand_ins[body.kind] for body in bodies]
    return np.clip(colours, 0, 1)


def quiet_colours(stage: Stage) -> Floats:
    """The bodies' colours, paled until none can be taken for the part in hand."""
    own = own_colours(stage)
    warmth = (own[:, :1] - own[:, 1:].min(axis=1, keepdims=True)).clip(0, 0.5)
    return _GREY + (0.45 - 0.6 * warmth) * (own - _GREY)

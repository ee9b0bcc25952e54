"""Stops for what is captive in the finished product, but has play.

A rotor in its housing touches nothing that carries it. No hand has to hold it, though: it drops as
far as the wall below, and rests there.
"""

from collections.abc import Iterator, Mapping
from itertools import product

import numpy as np

from ..measuring.compass import Way
from ..measuring.survey import Pair, Survey
from ..sets import members, neighbours, union
from ..tolerances import BLOCKING, MOST_PLAY
from .patches import Patch


def stops_below(
    falling: list[int], down: Way, patches: Mapping[Pair, Patch], survey: Survey
) -> Iterator[tuple[Pair, Patch]]:
    """For each piece that falls this way, a contact with the nearest part that would stop it.

    A part that it bears on already is no stop: if that does not carry it, it tips.
    """
    up, unsteady = -survey.compass.vector(down), union(falling)
    survey.look_along([(down.axis, unsteady)])
    low, high = survey.arrangement.boxes(basis := survey.compass.basis(down.axis))
    for piece in falling:
        own = list(members(piece))
        pairs = [
            (part, other)
            for part in own
            for other in members(neighbours(1 << part, survey.blockers(down)) & ~unsteady)
        ]
        bearing = {pair[1] for pair in pairs if _lifts(pair, up, patches)}
        if not (pairs := [pair for pair in pairs if pair[1] not in bearing]):
            continue
        reach = MOST_PLAY * survey.arrangement.diagonals[own].max()
        gaps = survey.gaps(np.array(pairs), np.full(len(pairs), reach))
        if gaps.min() < reach:
            (x0, y0, z0), (x1, y1, z1) = low[own].min(axis=0), high[own].max(axis=0)
            corners = np.array(list(product((x0, x1), (y0, y1), [(z0 + z1) / 2]))) @ basis
            yield pairs[gaps.argmin()], Patch(corners, np.tile(up, (len(corners), 1)), 0.0)


def _lifts(pair: Pair, up: np.ndarray, patches: Mapping[Pair, Patch]) -> bool:
    patch, sign = (patches[pair], 1) if pair in patches else (patches.get(pair[::-1]), -1)
    return patch is not None and bool((sign * patch.normals @ up > BLOCKING).any())

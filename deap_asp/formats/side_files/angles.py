"""The cost of a change of direction by its angle, as changeovers."""

import math
from collections.abc import Mapping
from itertools import permutations

import numpy as np

from ...model import InputError
from ...model.checks import require_number
from ...model.directions import DIRECTION, direction_vector, opposite
from ...model.errors import some_of
from ...model.limits import MAX_COST, require_within
from ..draft import Draft
from ..faults import warn

_MOST_DIRECTIONS = 500


def add_angles(draft: Draft, angles: Mapping[float, float] | None) -> None:
    """Price each pair of the product's directions, unless it has a changeover of its own."""
    if angles is None:
        return
    degrees, costs = _checked(angles)
    if not (name := draft.attribute(DIRECTION)):
        raise InputError(f"{draft.source} has no directions, whose angles could be priced")
    used = [*draft.values(name), *(draft.assembly.vectors if draft.assembly else ())]
    # A disassembly has the opposite directions.
    vectors = {
        text: vector
        for each in used
        for text in (each, opposite(each))
        if (vector := direction_vector(text))
    }
    require_within(len(vectors), _MOST_DIRECTIONS, "directions to price by their angles")
    if others := [text for text in used if text not in vectors]:
        cause = f"the directions {some_of(others)} are no axes or vectors, and have no angle"
        warn(draft.source, f"{cause}; a change to or from one costs the weight")
    priced = {
        (old, new): round(float(np.interp(_angle(vectors[old], vectors[new]), degrees, costs)), 4)
        for old, new in permutations(vectors, 2)
    }
    draft.changeovers = {**draft.changeovers, name: priced | dict(draft.changeovers.get(name, {}))}


def _checked(angles: Mapping[float, float]) -> tuple[list[float], list[float]]:
    """From 0°, which is free, to 180°. Beyond the last angle given, cost is in proportion."""
    if not isinstance(angles, Mapping) or not angles:
        raise InputError(f"angles must map degrees to costs, like {{90: 1, 180: 2}}: {angles!r}")
    points = {0.0: 0.0} | {
        require_number("an angle", angle, most=180): require_number(
            f"the cost of {angle}°", cost, most=MAX_COST
        )
        for angle, cost in angles.items()
    }
    if points[0] or not (widest := max(points)):
        raise InputError("an angle of 0° is no change, and is free; price one such as 90°")
    points.setdefault(180, points[widest] * 180 / widest)
    return sorted(points), [points[angle] for angle in sorted(points)]


def _angle(first: list[float], second: list[float]) -> float:
    sine = float(np.linalg.norm(np.cross(first, second)))
    return math.degrees(math.atan2(sine, float(np.dot(first, second))))

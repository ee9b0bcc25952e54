"""Telling a part that is drawn with a gap all round from a product that lies beside another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, Floats
from ..measuring.arrangement import Arrangement
from ..measuring.axes import dots
from ..measuring.survey import Survey
from ..sets import members, set_of
from ..tolerances import GAP_AROUND_PART, PRODUCTS_APART


class Islands(NamedTuple):
    """What is known of some sets of parts, none of which bears on another."""

    sizes: Floats  # The diagonals of their boxes.
    is_lone: Array  # Whether it is one part, one unit, or only fasteners.
    may_join: Array  # For each two, whether they belong to one product.


def tight_boxes(arrangement: Arrangement) -> Floats:
    """Each part's low and high corner in the product's frame, from its mesh and not its own box."""
    basis, boxes = arrangement.compass.basis(2), []
    for part, shape in enumerate(arrangement.shape_of):
        corners = arrangement.shapes[shape].corners.reshape(-1, 3)
        turned = dots(basis @ arrangement.rotations[part], corners)
        boxes.append([turned.min(axis=1), turned.max(axis=1)] + basis @ arrangement.centres[part])
    return np.array(boxes)


def compare_islands(
    islands: Sequence[int], boxes: Floats, survey: Survey, unit_of: Sequence[int]
) -> Islands:
    """Two belong together if their boxes are close or a screw joins them; a lone one if near."""
    rows = [list(members(island)) for island in islands]
    lows = np.array([boxes[parts, 0].min(axis=0) for parts in rows])
    highs = np.array([boxes[parts, 1].max(axis=0) for parts in rows])
    sizes, gaps = np.linalg.norm(highs - lows, axis=1), (lows[:, None] - highs).max(axis=2)
    fasteners = set_of(survey.hardware.kinds)
    is_lone = np.array([i == unit_of[i.bit_length() - 1] or not i & ~fasteners for i in islands])
    shares = np.where(is_lone[:, None] | is_lone, GAP_AROUND_PART, PRODUCTS_APART)
    may_join = np.maximum(gaps, gaps.T) <= shares * np.minimum.outer(sizes, sizes)
    island_of = {part: index for index, parts in enumerate(rows) for part in parts}
    for joint in survey.hardware.joints:
        joined = [island_of[part] for part in joint.members]
        may_join[np.ix_(joined, joined)] = True
    np.fill_diagonal(may_join, False)
    return Islands(sizes, is_lone, may_join)

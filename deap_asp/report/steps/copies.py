"""Telling whether one sub-assembly is a copy of another: the same parts in the same places."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from ...kernels.arrays import Floats
from ...model.assembly import Part

# Places agree to within this share of a part's radius. Meshes of round parts are not quite even.
_SLACK = 0.05
# How many parts are tried as the one that both copies are lined up on.
_MOST_ANCHORS = 4


def is_copy(one: Sequence[Part], other: Sequence[Part], kinds: Mapping[str, int]) -> bool:
    """Whether a rigid move takes each part of ``one`` onto an equal part of ``other``.

    A mirror image is no copy. A copy that is missed is only shown twice.
    """
    counts = Counter(kinds[part.id] for part in one)
    if counts != Counter(kinds[part.id] for part in other):
        return False
    targets = [(kinds[part.id], *_spread(part)) for part in other]
    sources = [(kinds[part.id], *_spread(part)) for part in one]

    def fits(motion: Floats) -> bool:
        turn, shift = motion[:3, :3], motion[:3, 3]
        return np.linalg.det(turn) > 0 and all(
            any(
                _agree(turn @ centre + shift, turn @ spread @ turn.T, *place)
                for its_kind, *place in targets
                if its_kind == kind
            )
            for kind, centre, spread in sources
        )

    return any(
        fits(twin.placement @ np.linalg.inv(anchor.placement))
        for anchor in sorted(one, key=lambda part: counts[kinds[part.id]])[:_MOST_ANCHORS]
        for twin in other
        if kinds[twin.id] == kinds[anchor.id]
    )


def _spread(part: Part) -> tuple[Floats, Floats]:
    """The vertices' mean and covariance, in place. A screw may be spun without changing them."""
    points = part.mesh.vertices @ part.placement[:3, :3].T + part.placement[:3, 3]
    return points.mean(axis=0), np.cov(points.T)


def _agree(centre: Floats, spread: Floats, other_centre: Floats, other_spread: Floats) -> bool:
    square = np.trace(spread)
    is_there = np.linalg.norm(centre - other_centre) <= _SLACK * np.sqrt(square)
    return bool(is_there and np.abs(spread - other_spread).max() <= _SLACK * square)

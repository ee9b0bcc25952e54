"""A shape's own axes, from the normals of its surface."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, Floats
from ..tolerances import (
    COPLANAR,
    LEAST_ANISOTROPY,
    LEAST_PLANE,
    LEAST_WALL,
    MOST_OF_A_FACET,
    NORMAL_SAMPLES,
    ROUNDNESS,
    SAME_OWN_AXIS,
    SLIDING,
)


class OwnAxes(NamedTuple):
    """Unit vectors: the ``main`` ones are always tried, the ``spare`` ones when a part is stuck."""

    main: list[Floats]
    spare: list[Floats]
    frame: Floats  # Three rows, right-handed.


def own_axes(corners: Floats) -> OwnAxes:
    """The axis of revolution; or else the largest planes' normals and the axis of round walls."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.sqrt(np.einsum("ij,ij->i", normals, normals))
    if not areas.any():
        return OwnAxes([], [], np.eye(3))
    normals /= np.maximum(areas, 1e-300)[:, None]
    spread = dots(normals.T * areas, normals.T) / areas.sum()

    places = (np.arange(NORMAL_SAMPLES) + 0.5) / NORMAL_SAMPLES * areas.sum()
    sample, counts = np.unique(np.searchsorted(areas.cumsum(), places), return_counts=True)
    normals, shares = normals[sample], counts / NORMAL_SAMPLES
    coplanar = np.abs(dots(normals, normals)) > COPLANAR
    plane_shares = dots(coplanar, shares[None])[:, 0]
    planes = _planes(normals, areas[sample], plane_shares)
    walls = _walls(normals, shares * np.minimum(1, MOST_OF_A_FACET / plane_shares))

    flat = [axis for axis, share in planes if share >= LEAST_PLANE]
    # A plane's normal is exact, where the axis of a faceted wall is only fitted.
    exact = [axis for axis, _ in planes]
    fitted = [_snapped(axis, exact) for axis, _ in walls]
    round_ = [axis for axis, (_, share) in zip(fitted, walls, strict=True) if share >= LEAST_WALL]
    odd = [_snapped(axis, exact + fitted) for axis in _odd_axis(spread)]
    turning = [axis for axis in round_ + odd if _turns_about(spread, axis)]
    main = turning[:1] or _distinct(flat[:3] + round_[:1])
    every = _distinct(main + fitted + exact + odd)
    principal = list(np.linalg.eigh(spread)[1].T)
    return OwnAxes(main, every[len(main) :], frame_from(every + principal))


def dots(rows: Array, others: Floats) -> Floats:
    """``rows @ others.T``, without BLAS, whose idle threads would spin on the kernels' cores."""
    return np.einsum("ij,jk->ik", rows, np.ascontiguousarray(others.T))


def frame_from(axes: Iterable[Floats]) -> Floats:
    """The first axis, the first that is square to it or else the most nearly so, and a third."""
    first, *others = axes
    others += list(np.eye(3))
    second = min(others, key=lambda axis: max(abs(axis @ first), 1e-3))
    second = second - (second @ first) * first
    second /= np.linalg.norm(second)
    return np.array([first, second, np.cross(first, second)])


def _planes(normals: Floats, areas: Floats, shares: Floats) -> list[tuple[Floats, float]]:
    found: list[tuple[Floats, float]] = []
    shares = shares.copy()
    while len(found) < 5 and shares.max() > 2 / NORMAL_SAMPLES:
        best = shares.argmax()
        cosines = normals @ normals[best]
        axis = (np.sign(cosines) * areas * (np.abs(cosines) > COPLANAR)) @ normals
        found.append((axis / np.linalg.norm(axis), float(shares[best])))
        shares[np.abs(cosines) > SAME_OWN_AXIS] = 0
    return found


def _walls(normals: Floats, shares: Floats) -> list[tuple[Floats, float]]:
    """The axes along which the most of the surface slides, as a bore does."""
    others = [np.roll(normals, step, axis=0) for step in (2, 7)]
    axes = np.vstack([np.cross(normals, each) for each in others])
    lengths = np.linalg.norm(axes, axis=1)
    axes = axes[lengths > 0.1] / lengths[lengths > 0.1, None]
    sliding = np.abs(dots(axes, normals)) < SLIDING
    found: list[tuple[Floats, float]] = []
    left = shares.copy()
    while len(axes) and len(found) < 3:
        scores = dots(sliding, left[None])[:, 0]
        if scores.max() <= 0:
            break
        members = sliding[scores.argmax()]
        spread = (normals[members].T * shares[members]) @ normals[members]
        found.append((np.linalg.eigh(spread)[1][:, 0], float(scores.max())))
        left[members] = 0
    return found


def _odd_axis(spread: Floats) -> list[Floats]:
    """The principal axis of the normals that stands apart from the other two, if one does."""
    (low, middle, high), axes = np.linalg.eigh(spread)
    if high - low < LEAST_ANISOTROPY:
        return []
    return [axes[:, 0] if middle - low > high - middle else axes[:, 2]]


def _turns_about(spread: Floats, axis: Floats) -> bool:
    along = axis @ spread @ axis
    across = (1 - along) / 2
    even = along * np.outer(axis, axis) + across * (np.eye(3) - np.outer(axis, axis))
    return bool(np.linalg.norm(spread - even) < ROUNDNESS * across)


def _snapped(axis: Floats, others: list[Floats]) -> Floats:
    return next((other for other in others if abs(other @ axis) > SAME_OWN_AXIS), axis)


def _distinct(axes: list[Floats]) -> list[Floats]:
    kept: list[Floats] = []
    for axis in axes:
        if all(abs(axis @ other) <= SAME_OWN_AXIS for other in kept):
            kept.append(axis)
    return kept

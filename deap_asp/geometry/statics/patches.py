"""How two parts bear on each other: a few points and normals, the area, and any tight fit."""

from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, Floats
from ...kernels.geometry import facing
from ...kernels.geometry.facing import AREA, GAP, MET, NORMAL, POINT
from ...kernels.geometry.tree import MAX_LEVELS, Solid
from ...kernels.model.nnls import spanning_rows
from ..tolerances import (
    ALL_ROUND,
    CLOSER_SAMPLES,
    CONTACT_SAMPLES,
    FEW_FOUND,
    FEW_OPPOSITE,
    LEAST_GRIP,
    MOST_CONTACTS,
    OPPOSITE,
    ROUND_FIT,
    SAME_OWN_AXIS,
    SPANNED,
    SQUARE,
)

#: How one part goes all round another: not at all, with play, exactly, or with an overlap.
OPEN, PLAY, EXACT, OVERLAP = range(4)
# The last three fields of a `Patch`.
Fit = tuple[int, bool, int]
NO_FIT = OPEN, False, 0
# A contact is on the wall of a fit if its normal has less than this along the axis.
_WALL = 0.2
# In an interference fit, this share of the tight contacts overlap. Facets alone make fewer do so.
_SUNK_SHARE = 0.8
# The extremes of a patch are sought along these, in the space of forces and moments.
_PROBES = np.vstack([np.eye(6), -np.eye(6), np.random.default_rng(0).normal(size=(116, 6))])


class GapLimits(NamedTuple):
    """The gaps that matter to a pair of parts."""

    reach: float  # Faces this near bear on each other.
    corner: float  # So does a corner on a face.
    exact: float  # A fit is exact within it.
    depth: float  # Faces that have passed each other by this much still bear.
    touches: bool  # Whether the survey found the two to touch.
    is_sunk: bool  # Whether the two overlap by more than the reach.


class Patch(NamedTuple):
    """At each of the ``points``, the second part can push the first along a normal."""

    points: Floats
    normals: Floats
    area: float
    fit: int = OPEN
    is_round: bool = False
    inner: int = 0  # Which of the two is within the other, if there is a fit.

    def placed(self, rotation: Floats, shift: Floats) -> "Patch":
        """The same patch in another frame."""
        points, normals = self.points @ rotation.T + shift, self.normals @ rotation.T
        return self._replace(points=points, normals=normals)


def patch_between(one: Solid, other: Solid, pose: Floats, limits: GapLimits) -> Patch | None:
    """The patch in the second's frame, to which ``pose`` leads; None if neither bears."""
    axes = np.vstack([np.eye(3), pose[:, :3].T])
    for samples in (CONTACT_SAMPLES, CLOSER_SAMPLES):
        own, met = _both_facing(one, other, pose, limits, samples)
        rows = np.vstack([own, met])
        rows, normals = _bearing(rows[rows[:, GAP] > -limits.depth], axes, limits)
        if len(rows) >= FEW_FOUND or not (len(rows) or limits.touches):
            break
    points, area = rows[:, POINT : POINT + 3], float(rows[:, AREA].sum() / 2)
    fit = _fit(axes, points, normals, rows[:, GAP], limits.exact) if area else NO_FIT
    for sunk in (own, met) if limits.is_sunk else ():
        # A part that is sunk deep in another has no hole drawn, and so no faces opposite its own.
        inside = sunk[sunk[:, GAP] < -limits.reach]
        walls = inside[:, POINT : POINT + 3], inside[:, NORMAL : NORMAL + 3], inside[:, GAP]
        fit = max(fit, _fit(axes, *walls, limits.exact))
    if not len(rows):
        return Patch(points, normals, area, *fit) if limits.is_sunk else None
    kept = spanning(points, normals)
    return Patch(points[kept], normals[kept], area, *fit)


def spanning(points: Floats, normals: Floats) -> Array:
    """A few of the contacts, which can exert about the same forces and moments as all."""
    offsets = points - points.mean(axis=0)
    moments = np.cross(offsets, normals) / (np.abs(offsets).max() or 1)
    # Small moments count as much as large ones, or a rod would keep only its two ends.
    spreads, turn = np.linalg.eigh(np.cov(moments.T, bias=True))
    moments = moments @ turn / (2 * np.sqrt(np.maximum(spreads, 0.01)))
    wrenches = np.column_stack([normals, moments])
    extremes, votes = np.unique((_PROBES @ wrenches.T).argmax(axis=1), return_counts=True)
    extremes = extremes[np.argsort(-votes, kind="stable")]
    rows = np.column_stack([wrenches[extremes], np.ones(len(extremes))])
    return extremes[spanning_rows(rows, SPANNED, MOST_CONTACTS)]


def _both_facing(
    one: Solid, other: Solid, pose: Floats, limits: GapLimits, samples: int
) -> tuple[Floats, Floats]:
    """The samples of each, in the second's frame. A normal is the way that it pushes the first."""
    rotation, shift = pose[:, :3], pose[:, 3]
    back = np.column_stack([rotation.T, -rotation.T @ shift])
    own, met = (
        _facing(one, other, pose, limits, samples),
        _facing(other, one, back, limits, samples),
    )
    met[:, :GAP] = (met[:, :GAP].reshape(-1, 3) @ rotation.T).reshape(-1, GAP)
    met[:, POINT : POINT + 3] += shift
    own[:, NORMAL:GAP] *= -1
    return own, met


def _facing(own: Solid, other: Solid, pose: Floats, limits: GapLimits, samples: int) -> Floats:
    rows, count = np.empty((samples, facing.COLUMNS)), len(own.corners)
    near, areas = np.empty(count, np.int32), np.empty(count)
    polygons, stack = np.empty((2, facing.MOST_CORNERS, 3)), np.empty(MAX_LEVELS + 2, np.int32)
    scratch = near, areas, polygons, stack
    pose = np.ascontiguousarray(pose)
    depth = np.inf if limits.is_sunk else limits.depth
    return rows[: facing.sample_facing(own, other, pose, limits.reach, depth, rows, *scratch)]


def _bearing(rows: Floats, axes: Floats, limits: GapLimits) -> tuple[Floats, Floats]:
    """The samples that bear, and the direction of each one's force.

    Faces bear where they are opposite. If few are, a corner also bears on the face that it touches.
    """
    own, met = rows[:, NORMAL : NORMAL + 3], -rows[:, MET : MET + 3]
    is_opposite = np.einsum("ij,ij->i", own, met) > OPPOSITE
    normals = np.where(is_opposite[:, None], own + met, met)
    # A rounded end beside a straight wall would otherwise seem to wedge in it.
    for axis in axes:
        is_square = is_opposite & (np.minimum(np.abs(own @ axis), np.abs(met @ axis)) < SQUARE)
        normals -= np.outer(is_square * (normals @ axis), axis)
    is_touching = (rows[:, AREA] == 0) & (rows[:, GAP] < limits.corner)
    bears = is_opposite | (is_touching & (is_opposite.sum() < FEW_OPPOSITE))
    return rows[bears], normals[bears] / np.linalg.norm(normals[bears], axis=1)[:, None]


def _fit(axes: Floats, points: Floats, normals: Floats, gaps: Floats, exact: float) -> Fit:
    """How one part goes round the other, about whichever of the axes it does so most tightly."""
    distinct = axes[~np.triu(np.abs(axes @ axes.T) > SAME_OWN_AXIS, 1).any(axis=0)]
    return max(_fit_about(axis, points, normals, gaps, exact) for axis in distinct)


def _fit_about(axis: Floats, points: Floats, normals: Floats, gaps: Floats, exact: float) -> Fit:
    is_wall = np.abs(normals @ axis) < _WALL
    points, normals, gaps = points[is_wall], normals[is_wall], gaps[is_wall]
    if len(points) < 3:
        return NO_FIT
    angles = np.degrees(np.arctan2(np.cross(normals[0], normals) @ axis, normals @ normals[0]))
    is_tight = gaps <= exact
    for fit, chosen in ((EXACT, is_tight), (PLAY, np.ones_like(is_tight))):
        ordered = np.sort(angles[chosen])
        if (
            not len(ordered)
            or (widest := np.diff(ordered, append=ordered[0] + 360).max()) > ALL_ROUND
        ):
            continue
        inwards = -np.einsum("ij,ij->i", points - points[chosen].mean(axis=0), normals)[chosen]
        if np.ptp(points[chosen] @ axis) < LEAST_GRIP * 2 * abs(inwards.mean()):
            continue
        is_sunk = fit == EXACT and (gaps[chosen] < -exact).mean() > _SUNK_SHARE
        return OVERLAP if is_sunk else fit, bool(widest < ROUND_FIT), int(inwards.mean() < 0)
    return NO_FIT

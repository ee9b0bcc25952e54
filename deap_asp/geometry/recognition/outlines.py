"""What a part's shape alone says it could be: a headed shank, a rod, or a sleeve round a bore.

All limits are ratios, set a little wider than the standards' own, so scale changes nothing.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ...kernels.arrays import Array, Floats
from ...model.assembly import Mesh
from ..surfaces import surface_of
from ..tolerances import HEAD_WIDTHS, MOST_OVALITY
from .forms import Form, form_of
from .sections import Section

HEADED, ROD, SLEEVE = "headed", "rod", "sleeve"
HEX_KEY, TORX_KEY, SCREWDRIVER, SPANNER = "hex key", "Torx key", "screwdriver", "spanner"

_RAYS, _SLICES, _END_SLICES = 48, 48, 16
_OUTLINES: WeakKeyDictionary[Mesh, Outline | None] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Outline:
    """A shape that is about round, in its mesh's frame. ``axis`` runs from ``head`` to the tip."""

    family: str
    head: Floats
    axis: Floats
    length: float
    radius: float  # Of the shank or the bore.
    outer_radius: float
    head_height: float = 0.0
    drive: str | None = None
    drive_width: float | None = None
    #: How many flats it has outside, if four or six.
    flats: int = 0
    is_round: bool = True
    is_countersunk: bool = False
    #: Whether its outside rises and falls again and again, as a thread or a knurl does.
    is_ribbed: bool = False
    #: Whether it has a wide, knurled head, as a thumb screw has.
    is_knurled: bool = False
    #: Whether its shank is thinner at the tip than under the head.
    is_stepped: bool = False
    #: Whether it has a second head at its tip, as a rivet has.
    has_tail: bool = False
    #: Whether it has a gap in its wall, as a circlip has.
    is_open: bool = False

    @property
    def slenderness(self) -> float:
        """The length less the head, in diameters of the shank or the bore."""
        return (self.length - self.head_height) / (2 * self.radius)

    @property
    def flare(self) -> float:
        """The greatest radius, in those of the shank or the bore."""
        return self.outer_radius / self.radius


def outline_of(mesh: Mesh) -> Outline | None:
    """The mesh's outline, if it has one of the three. It is measured once."""
    if mesh not in _OUTLINES:
        _OUTLINES[mesh] = _measured(mesh, form_of(mesh))
    return _OUTLINES[mesh]


def _measured(mesh: Mesh, form: Form) -> Outline | None:
    length, width = form.extents[2], form.extents[:2].max()
    is_flat = length < 0.15 * width
    if length <= 1e-6 * width or form.ovality > MOST_OVALITY * (3 if is_flat else 1):
        return None
    # A gap draws the centre of a ring's surface aside, but not that of its box.
    middle = (form.low + form.high) / 2 * [is_flat, is_flat, 1]
    points = form.points(mesh) - middle[:, None] + [[0], [0], [length / 2]]
    bottom, axis = form.centre + middle @ form.axes - length / 2 * form.axes[2], form.axes[2]
    profile = _Profile(points, surface_of(mesh)[0], bottom, axis, width)
    if profile.share(profile.is_hollow) > 0.7 and (sleeve := profile.sleeve()):
        return sleeve
    if (
        profile.crests[profile.heights < length / 2].max()
        > 1.1 * profile.crests[profile.heights > length / 2].max()
    ):
        profile.turn_over()
    if headed := profile.headed() or profile.double_headed():
        return headed
    if not profile.recess(profile.heights > 0.6 * length)[0]:
        profile.turn_over()
    return profile.rod()


class _Profile:
    """A shape's radii on a grid of heights and rays. Heights rise from the tip, at 0."""

    def __init__(
        self, points: Floats, triangles: Array, tip: Floats, up: Floats, width: float
    ) -> None:
        self.length, self.tip, self.up = float(points[2].max()), tip, up
        self.vertex_heights, self.vertex_radii = points[2], np.hypot(points[0], points[1])
        # A long bolt's head is a small share of it, so both ends are cut more finely.
        end = np.linspace(0, min(0.7 * width, 0.37 * self.length), _END_SLICES + 1)
        middle = np.linspace(end[-1], self.length - end[-1], _SLICES + 1)[1:-1]
        edges = np.concatenate([end, middle, self.length - end[::-1]])
        self.heights, self.weights = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
        self.inner, self.outer = Section.of(points, triangles, _RAYS).at(self.heights)

    def turn_over(self) -> None:
        self.tip, self.up = self.tip + self.length * self.up, -self.up
        self.vertex_heights = self.length - self.vertex_heights
        self.inner, self.outer = self.inner[::-1], self.outer[::-1]

    @property
    def crests(self) -> Floats:
        return self.outer.max(axis=1)

    @property
    def is_hollow(self) -> Array:
        return self.inner.min(axis=1) > 0

    def share(self, holds: Array, among: Array | None = None) -> float:
        """The share of the length, or of some slices' length, at which something holds."""
        weights = self.weights if among is None else self.weights * among
        return float(weights @ holds / (weights.sum() + 1e-300))

    def quantile(self, values: Floats, share: float, among: Array) -> float:
        order = np.argsort(values[among])
        totals = self.weights[among][order].cumsum()
        return float(values[among][order[np.searchsorted(totals, share * totals[-1])]])

    def headed(self) -> Outline | None:
        """A mostly solid, even shank with a wider head at the top."""
        crests, heights = self.crests, self.heights
        widest = float(crests.max())
        radius = self.quantile(crests, 0.8, heights < 0.33 * self.length)
        if not HEAD_WIDTHS[0] * radius < widest < HEAD_WIDTHS[1] * radius:
            return None
        # A shoulder or a square neck, which is only a little wider, belongs to the shank.
        neck = radius + 0.45 * (widest - radius)
        under = float(self.vertex_heights[self.vertex_radii > neck].min())
        first = heights[np.argmax(crests > radius + 0.15 * (widest - radius))]
        last = heights[np.argmax(crests > radius + 0.8 * (widest - radius))]
        cone = (heights > first) & (heights < last) & (crests > 1.1 * radius)
        is_countersunk = bool(
            0.3 < (last - first) / (widest - radius) < 1.5
            and (np.diff(crests[cone]) > 0).all()
            and self.length - last < 0.6 * widest
        )
        if last - under > 1.5 * (widest - radius) + self.weights.max():
            return None  # It is a taper, and no head.
        under = float(first) if is_countersunk else under
        is_shank, head_height = heights < under, self.length - under
        if head_height > min(0.7 * self.length, 2.6 * widest):
            return None
        is_even = self._is_round() & (crests > 0.7 * radius)
        if self.share(is_even, is_shank) < 0.65 or self.share(self.is_hollow, is_shank) > 0.7:
            return None
        drive, width = self.recess(~is_shank)
        flats, across = self._flats(~is_shank)
        if flats and drive != HEX_KEY:
            drive, width = SPANNER, across
        return self._outline(
            HEADED,
            radius,
            head_height=head_height,
            drive=drive,
            drive_width=width,
            flats=flats,
            is_countersunk=is_countersunk,
            is_ribbed=self._is_ribbed(is_shank, radius),
            is_knurled=widest > 2 * radius and self._is_knurled(~is_shank),
            is_stepped=self.quantile(crests, 0.8, heights <= max(2 * radius, heights[0]))
            < 0.92 * self.quantile(crests, 0.7, is_shank),
        )

    def double_headed(self) -> Outline | None:
        """A short, round shank with a low head at each end, and no drive."""
        crests, everywhere = self.crests, self.heights > 0
        radius = float(crests[len(crests) // 2])
        wide = self.heights[crests > 1.15 * radius]
        lower, upper = wide[wide < self.length / 2], wide[wide > self.length / 2]
        if not (len(lower) and len(upper)) or crests.max() > 2.6 * radius:
            return None
        tail, head = float(lower.max()), self.length - float(upper.min())
        is_shank = (self.heights > tail) & (self.heights < self.length - head)
        is_even = self.share(np.abs(crests - radius) < 0.05 * radius, is_shank) > 0.8
        is_plain = self.share(self._is_round()) > 0.9 and not self.recess(everywhere)[0]
        if not (is_even and is_plain) or max(tail, head) > 1.6 * radius:
            return None
        return self._outline(HEADED, radius, head_height=head, has_tail=True)

    def rod(self) -> Outline | None:
        """A round bar that is even or slightly tapered, perhaps with a drive in its top."""
        crests, everywhere = self.crests, self.heights > 0
        radius = self.quantile(crests, 0.8, everywhere)
        is_even = self._is_round() & (crests > 0.72 * radius) & (crests < 1.1 * radius)
        if self.share(is_even) < 0.8 or self.length < radius:
            return None
        drive, width = self.recess(self.heights > 0.6 * self.length)
        is_ribbed = self._is_ribbed(everywhere, radius)
        return self._outline(ROD, radius, drive=drive, drive_width=width, is_ribbed=is_ribbed)

    def sleeve(self) -> Outline | None:
        """A wall round a round bore. It may be closed at one end, as a cap nut is."""
        is_met = np.isfinite(self.inner)
        is_wall = self.is_hollow & (is_met.mean(axis=1) > 0.7)
        if self.share(is_wall) < 0.55:
            return None
        inner = np.sort(self.inner, axis=1)
        bores, widest = inner[:, _RAYS // 4], inner[:, 2 * _RAYS // 3]
        if self.share(widest < 1.25 * bores, is_wall) < 0.6:
            return None
        bore = self.quantile(bores, 0.4, is_wall)
        flats, across = self._flats(self.heights > 0)
        narrowest = np.sort(np.where(is_met, self.outer, np.inf), axis=1)[:, _RAYS // 8]
        is_round = not flats and self.share(narrowest > 0.85 * self.crests) > 0.6
        return self._outline(
            SLEEVE,
            bore,
            drive=SPANNER if flats == 6 else None,
            drive_width=across,
            flats=flats,
            is_round=is_round,
            is_ribbed=is_round
            and (self._is_ribbed(is_wall, bore, least=3) or self._is_knurled(is_wall)),
            is_open=self.share(is_met.mean(axis=1) == 1, is_wall) < 0.2,
        )

    def recess(self, among: Array) -> tuple[str | None, float | None]:
        """The tool that fits the recess in these slices, and a hex key's width across flats."""
        inner = self.inner[among & self.is_hollow & np.isfinite(self.inner).any(axis=1)]
        if not len(inner):
            return None, None
        inner = np.minimum(inner, self.crests.max())
        waves = _waves(inner)
        lobes = np.where(waves.max(axis=1) > 0.035, waves.argmax(axis=1), 0)
        sixes, crosses = inner[lobes == 6], np.isin(lobes, (2, 4))
        if len(sixes) > crosses.sum():
            if np.median(sixes.min(axis=1) / sixes.max(axis=1)) < 0.82:
                return TORX_KEY, None
            return HEX_KEY, 2 * float(np.median(sixes.min(axis=1)))
        return (SCREWDRIVER if crosses.any() else None), None

    def _flats(self, among: Array) -> tuple[int, float | None]:
        """Six or four, if these slices have as many flats outside, and the width across them."""
        waves, least = _waves(self.outer), self.outer.min(axis=1)
        for count in (6, 4):
            is_flat = (waves.argmax(axis=1) == count) & (waves[:, count] > 0.03)
            is_flat &= least > 0.95 * np.cos(np.pi / count) * self.crests
            if self.share(is_flat, among) > 0.25:
                return count, 2 * self.quantile(least, 0.5, is_flat & among)
        return 0, None

    def _is_round(self) -> Array:
        """For each slice, whether it is round but for a thread, a flat or a cross hole."""
        least = np.sort(self.outer, axis=1)[:, _RAYS // 4]
        waves = _waves(self.outer)
        has_flats = np.isin(waves.argmax(axis=1), (4, 6)) & (waves.max(axis=1) > 0.04)
        return (least > 0.52 * self.crests) & ~has_flats

    def _is_ribbed(self, among: Array, radius: float, least: int = 6) -> bool:
        counts = []
        for radii in self.outer[among, :: _RAYS // 3].T:
            steps = np.diff(radii)
            counts.append(np.count_nonzero(np.diff(np.sign(steps[np.abs(steps) > 0.025 * radius]))))
        return bool(min(counts) >= least)

    def _is_knurled(self, among: Array) -> bool:
        roughness = np.abs(np.diff(self.outer, axis=1)).mean(axis=1)
        return self.share(roughness > 0.02 * self.crests, among) > 0.2

    def _outline(self, family: str, radius: float, **more: Any) -> Outline:
        head = self.tip + self.length * self.up
        return Outline(
            family, head, -self.up, self.length, radius, float(self.crests.max()), **more
        )


def _waves(radii: Floats) -> Floats:
    """For each slice, the height of the wave with each number of lobes, in mean radii."""
    waves = np.abs(np.fft.rfft(radii, axis=1))
    waves = 2 * waves / (waves[:, :1] + 1e-300)
    waves[:, 0] = 0
    return waves

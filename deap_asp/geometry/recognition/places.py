"""Where the parts lie: which are near a line or each other, and what a line passes through."""

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ...kernels.arrays import Array, Floats
from ...model.assembly import Mesh, Part
from ...model.components import components
from ..surfaces import surface_of
from .forms import form_of
from .sections import Radii, Section

#: Some parts, by number.
Numbers = Sequence[int] | Array

_RAYS, _MOST_SLICES = 12, 128


class Stretch(NamedTuple):
    """A piece of an axis, from ``origin`` on."""

    origin: Floats
    axis: Floats
    length: float

    def between(self, start: float, end: float) -> "Stretch":
        return Stretch(self.origin + start * self.axis, self.axis, end - start)


class Box(NamedTuple):
    """A box from ``low`` to ``high`` along three axes, which are rows."""

    axes: Floats
    low: Floats
    high: Floats

    @property
    def extents(self) -> Floats:
        return self.high - self.low

    @property
    def diagonal(self) -> float:
        return float(np.linalg.norm(self.extents))

    def widened(self, by: float | Floats) -> "Box":
        return Box(self.axes, self.low - by, self.high + by)


class Passage(NamedTuple):
    """Where along a stretch a part lies round it, and the radius of its hole: 0 if it has none."""

    part: int
    start: float
    end: float
    bore: float
    #: Whether the hole is round and closed, unlike a slot.
    is_round: bool


# What was found in each mesh, by where the stretch lay. Patterns of holes repeat it often.
_PASSAGES: WeakKeyDictionary[Mesh, dict[bytes, Passage | None]] = WeakKeyDictionary()


class Places:
    """Each part's box in place: its centre, its three axes as rows, and half its extents."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts, self.forms = parts, [form_of(part.mesh) for part in parts]
        placements = np.array([part.placement for part in parts])
        middles = np.array([f.centre + (f.low + f.high) / 2 @ f.axes for f in self.forms])
        turns = placements[:, :3, :3]
        self.centres = np.einsum("nij,nj->ni", turns, middles) + placements[:, :3, 3]
        #: The centre of each surface, which lies on the axis even of a rotor with five blades.
        self.hubs = (
            np.einsum("nij,nj->ni", turns, [f.centre for f in self.forms]) + placements[:, :3, 3]
        )
        self.axes = np.array([form.axes for form in self.forms]) @ turns.transpose(0, 2, 1)
        self.halves = np.array([form.extents / 2 for form in self.forms])
        self.diagonals = 2 * np.linalg.norm(self.halves, axis=1)
        #: The area of a part's box, which is fair to both sheets and rods.
        self.sizes = 4 * (self.halves * np.roll(self.halves, 1, axis=1)).sum(axis=1)

    def box(self, parts: Numbers) -> Box:
        """The box round some parts, along the axes of the largest."""
        parts = list(parts)
        axes = self.axes[self.largest(parts)]
        low, high = self._spans(parts, axes)
        low, high = low.min(axis=0), high.max(axis=0)
        return Box(axes, low, high)

    def largest(self, parts: Numbers) -> int:
        """The first of the largest among some parts."""
        sizes = self.sizes[list(parts)]
        return int(parts[int(np.argmax(sizes >= 0.9999 * sizes.max()))])

    def shares_in(self, box: Box, parts: Numbers) -> Floats:
        """For each of some parts, about what share of its own box lies in this one."""
        low, high = self._spans(list(parts), box.axes)
        slack = 1e-4 * box.diagonal
        shared = np.minimum(high, box.high + slack) - np.maximum(low, box.low - slack)
        return ((shared + slack) / (high - low + slack)).clip(0, 1).prod(axis=1)

    def gaps(self, box: Box, parts: Numbers) -> Floats:
        """For each of some parts, a lower bound on its gap to a box, which may be negative."""
        low, high = self._spans(list(parts), box.axes)
        return np.maximum(low - box.high, box.low - high).max(axis=1)

    def pieces(self, parts: Numbers, reach: float) -> int:
        """Into how many clusters some parts fall, if those whose boxes are within reach join."""
        is_near = np.array([self.gaps(self.box([part]), parts) <= reach for part in parts])
        ones, others = np.nonzero(is_near & is_near.T)
        return int(components(ones, others, len(parts)).max()) + 1

    def _spans(self, parts: list[int], axes: Floats) -> tuple[Floats, Floats]:
        halves = np.einsum("nji,nj->ni", np.abs(self.axes[parts] @ axes.T), self.halves[parts])
        centres = self.centres[parts] @ axes.T
        return centres - halves, centres + halves

    def near(self, stretch: Stretch, reach: float) -> list[int]:
        """The parts whose boxes come within reach of a stretch."""
        origins = np.einsum("nij,nj->ni", self.axes, stretch.origin - self.centres)
        slopes = self.axes @ stretch.axis
        halves = self.halves + reach * np.sqrt(np.maximum(1 - slopes**2, 0))
        slopes = np.where(np.abs(slopes) < 1e-12, 1e-12, slopes)
        one, other = (-halves - origins) / slopes, (halves - origins) / slopes
        start = np.maximum(np.minimum(one, other).max(axis=1), 0)
        end = np.minimum(np.maximum(one, other).min(axis=1), stretch.length)
        return np.flatnonzero(end - start > 1e-3 * stretch.length).tolist()

    def passages(self, own: int, stretch: Stretch, reach: float) -> list[Passage]:
        """The other parts that lie round a stretch and within reach of it, in order along it."""
        found = []
        for other in self.near(stretch, reach):
            if other == own:
                continue
            pose = self._pose(own, stretch, other)
            known = _PASSAGES.setdefault(self.parts[other].mesh, {})
            key = np.hstack([*pose[:, :3], pose[:, 3] / reach, np.log([stretch.length, reach])])
            if (place := (key.round(7) + 0.0).tobytes()) not in known:
                known[place] = _passage(self._section(other, pose), stretch.length, reach)
            if passage := known[place]:
                found.append(passage._replace(part=other))
        return sorted(found, key=lambda each: (round(each.start / stretch.length, 3), each.bore))

    def radii(self, own: int, stretch: Stretch, other: int, heights: Floats) -> Radii:
        """How far from a part's axis another's material lies, at some heights along a stretch."""
        return self._section(other, self._pose(own, stretch, other)).at(heights)

    def _pose(self, own: int, stretch: Stretch, other: int) -> Floats:
        """3 × 4, from the other's mesh to a frame on the stretch that turns with its own part."""
        first = self.axes[own][int(abs(self.axes[own][0] @ stretch.axis) > 0.8)]
        first = first - (first @ stretch.axis) * stretch.axis
        (x, y, z), (u, v, w) = stretch.axis, first / np.linalg.norm(first)
        frame = np.array([[u, v, w], [y * w - z * v, z * u - x * w, x * v - y * u], stretch.axis])
        pose = frame @ self.parts[other].placement[:3]
        pose[:, 3] -= frame @ stretch.origin
        return pose

    def _section(self, part: int, pose: Floats) -> Section:
        mesh = self.parts[part].mesh
        return Section.of(pose[:, :3] @ mesh.vertices.T + pose[:, 3:], surface_of(mesh)[0], _RAYS)


def _flanked(inner: Floats, reach: float) -> Array:
    """For each slice, whether material lies within reach on two opposite sides."""
    is_near = inner < reach
    return np.asarray((is_near[:, : _RAYS // 2] & is_near[:, _RAYS // 2 :]).any(axis=1))


def _passage(section: Section, length: float, reach: float) -> Passage | None:
    # Slices lie between the heights at which the surface bends, so that no thin sheet is missed.
    bends = section.heights[section.radii.min(axis=1) < reach].ravel() / length
    marks = np.append(bends.clip(0, 1), (0, 1))
    marks = marks[np.unique((marks * _MOST_SLICES * 4).round(), return_index=True)[1]]
    if len(marks) > _MOST_SLICES:
        marks = marks[np.linspace(0, len(marks) - 1, _MOST_SLICES).round().astype(int)]
    edges = marks * length
    inner = section.at((edges[1:] + edges[:-1]) / 2).inner
    slices = np.flatnonzero(_flanked(inner, reach))
    weights = np.diff(edges)[slices]
    if weights.sum() < min(0.02 * reach, 0.2 * length):
        return None
    rays = np.sort(inner[slices], axis=1)
    order = np.argsort(rays[:, 2])
    usual = rays[order[np.searchsorted(weights[order].cumsum(), 0.4 * weights.sum())]]
    start, end = edges[slices[0]], edges[slices[-1] + 1]
    return Passage(-1, float(start), float(end), float(usual[2]), bool(usual[-2] <= 1.3 * usual[2]))

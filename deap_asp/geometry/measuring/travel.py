"""What a set of parts meets on one straight leg, of any length and from any place."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Floats
from ..sets import members, neighbours, set_of
from .allowances import Allowance
from .compass import Way
from .pairs import Sight
from .survey import Survey


class Ray(NamedTuple):
    """Where a leg starts, as an offset from the parts' place at rest, and the way that it goes."""

    start: tuple[float, ...]
    way: Way

    @classmethod
    def from_rest(cls, way: Way) -> "Ray":
        return cls((0.0, 0.0, 0.0), way)

    @property
    def is_from_rest(self) -> bool:
        return not any(self.start)


class Traveller:
    """A set of parts that moves as one, with all that has been measured of its legs.

    The ways from rest must have been surveyed. On those an overlap at rest is excused as in any
    straight move; on later legs only the clearance is.
    """

    def __init__(self, parts: int, survey: Survey, sight: Callable[[int], Sight]) -> None:
        self.parts, self._survey, self._sight = parts, survey, sight
        self._members = list(members(parts))
        self._allowances: dict[tuple[int | None, int, int], Allowance] = {}
        self._is_met: dict[tuple[Ray, float, int], bool] = {}
        #: The part that last blocked each way, which is the likeliest to do so again.
        self._last_met: dict[Way, int] = {}

    def turned(self, ray: Ray, length: float, way: Way) -> Ray:
        """The ray that starts where a leg ends."""
        end = ray.start + length * self._survey.compass.vector(ray.way)
        return Ray(tuple(end.tolist()), way)

    def length_along(self, way: Way) -> float:
        """The length of the parts' box."""
        sight = self._sight(way.axis)
        return sight.high[self._members, 2].max() - sight.low[self._members, 2].min()

    def blockers(self, ray: Ray, length: float = np.inf) -> int:
        """All parts of the product that are in the way of a leg."""
        return set_of(self._met(ray, length, -1))

    def is_free(self, ray: Ray, present: int, length: float = np.inf) -> bool:
        """Whether none of the parts present is in the way of a leg."""
        return next(self._met(ray, length, present), None) is None

    def travel(self, ray: Ray, present: int) -> float:
        """How far the parts go until they touch one that blocks them; infinite if none does."""
        travel, entries, exits = np.inf, *self._spans(ray)
        for other in self._ahead(ray, np.inf, present):
            if entries[other] < travel and self._meets(ray, travel, other):
                low, high = max(entries[other], 0.0), exits[other]
                clearance = self._allowance(None, self._members[0], other).depth
                while high - low > clearance / 4:
                    middle = (low + high) / 2
                    low, high = (low, middle) if self._meets(ray, middle, other) else (middle, high)
                # By then they have sunk in by the clearance, which is for facets and not for this.
                travel = min(travel, max(low - clearance, entries[other], 0.0))
        return float(travel)

    def lengths_past(self, ray: Ray, others: int) -> Floats:
        """How far the parts go until their box is past that of each of the others."""
        return self._spans(ray)[1][list(members(others))]

    def _met(self, ray: Ray, length: float, among: int) -> Iterator[int]:
        for other in self._ahead(ray, length, among):
            if (ray.is_from_rest and length == np.inf) or self._meets(ray, length, other):
                self._last_met[ray.way] = other
                yield other

    def _ahead(self, ray: Ray, length: float, among: int) -> Iterator[int]:
        """The parts that may be in the way of a leg, the likeliest first."""
        among &= ~self.parts
        if ray.is_from_rest:
            among &= neighbours(self.parts, self._survey.blockers(ray.way))
        if (last := self._last_met.get(ray.way)) is not None and among >> last & 1:
            yield last
        entries, exits = self._spans(ray)
        low, high = self._box(ray)
        sight = self._sight(ray.way.axis)
        is_in_line = ((sight.low < high) & (sight.high > low))[:, :2].all(axis=1)
        others = np.flatnonzero(is_in_line & (entries < length) & (exits > 0))
        for other in others[np.argsort(entries[others], kind="stable")].tolist():
            if among >> other & 1 and other != last:
                yield other

    def _box(self, ray: Ray) -> tuple[Floats, Floats]:
        sight = self._sight(ray.way.axis)
        low, high = sight.low[self._members].min(axis=0), sight.high[self._members].max(axis=0)
        return low + sight.basis @ ray.start, high + sight.basis @ ray.start

    def _spans(self, ray: Ray) -> tuple[Floats, Floats]:
        """The distances at which the parts' box comes level with each part's, and leaves it."""
        (low, high), sight = self._box(ray), self._sight(ray.way.axis)
        near, far = sight.low[:, 2] - high[2], sight.high[:, 2] - low[2]
        return (near, far) if ray.way.sign > 0 else (-far, -near)

    def _meets(self, ray: Ray, length: float, other: int) -> bool:
        if (key := (ray, length, other)) not in self._is_met:
            self._is_met[key] = any(self._hits(ray, length, own, other) for own in self._members)
        return self._is_met[key]

    def _hits(self, ray: Ray, length: float, own: int, other: int) -> bool:
        (axis, first, second), sight = ray.way.move(own, other), self._sight(ray.way.axis)
        offset = ray.way.sign * (sight.basis @ ray.start)
        if not sight.is_in_line(first, second, offset, length):
            return False
        allowance = self._allowance(axis if ray.is_from_rest else None, first, second)
        return sight.depth(first, second, allowance, 0.0, length, offset) > 0

    def _allowance(self, axis: int | None, first: int, second: int) -> Allowance:
        """That of a pair's move from rest along an axis; or, without one, of any later leg."""
        if (key := (axis, first, second)) not in self._allowances:
            if axis is None:
                (clearance,) = self._survey.clearances(np.array([[first, second]]))
                is_sunk = (min(first, second), max(first, second)) in self._survey.overlaps
                self._allowances[key] = Allowance(clearance, is_sunk)
            else:
                (self._allowances[key],) = self._survey.allowances([(axis, first, second)])
        return self._allowances[key]

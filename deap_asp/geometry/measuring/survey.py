"""What is known of an assembly's geometry. Each thing is measured when first asked for."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from ...kernels.arrays import Array, Floats
from ...model.assembly import Part
from ..recognition import recognise
from ..sets import members
from ..tolerances import LEAST_CLEARANCE, NEAREST_TRIED, TOUCH
from .allowances import Allowance
from .arrangement import Arrangement
from .compass import Way
from .fits import Fits
from .pairs import depths_at_rest, swept_depths

Pair = tuple[int, int]
#: An axis, the part that is pulled along it, and another.
Move = tuple[int, int, int]


class Survey:
    """The measurements of one product: what touches what, and what is in the way of what.

    Parts are known by number, and sets of them are the bits of an integer. The parts of each of the
    ``units`` only ever move together, so they are not measured against each other.
    """

    def __init__(
        self, parts: Sequence[Part], clearance: float | None = None, units: Iterable[int] = ()
    ) -> None:
        self.arrangement = arrangement = Arrangement(parts)
        self.compass, self._clearance = arrangement.compass, clearance
        self.hardware = recognise(parts)
        #: Each part's plain tool, which is its kind if it is a fastener.
        self.kinds = self.hardware.tools
        self._fits = Fits(arrangement, self.hardware)
        # Each measure with its limit, beyond which it stands for any greater one.
        self._gaps: dict[Pair, tuple[float, float]] = {}
        self._depths: dict[Move, tuple[float, float]] = {}
        self._surveyed: dict[int, int] = defaultdict(int)
        self._blockers: dict[Way, dict[int, int]] = {}
        #: Each part's contacts. The parts of a unit are said to touch its largest.
        self.touching = [0] * len(parts)
        #: How deep pairs overlap at rest; the lower number comes first.
        self.overlaps: dict[Pair, float] = {}
        self._unit_of = np.arange(len(parts))
        for unit in units:
            self._join(list(members(unit)))
        self._find_contacts()

    def _join(self, unit: list[int]) -> None:
        self._unit_of[unit] = largest = unit[self.arrangement.sizes[unit].argmax()]
        for part in set(unit) - {largest}:
            self.touching[part] |= 1 << largest
            self.touching[largest] |= 1 << part

    def _between_units(self, pairs: Array) -> Array:
        return pairs[self._unit_of[pairs[:, 0]] != self._unit_of[pairs[:, 1]]]

    def _find_contacts(self) -> None:
        box_gaps = self.arrangement.box_gaps(range(len(self.arrangement)))
        largest = np.full((1, 2), self.arrangement.diagonals.argmax())
        pairs = self._between_units(np.argwhere(np.triu(box_gaps <= self._touch(largest))))
        pairs = pairs[box_gaps[tuple(pairs.T)] <= self._touch(pairs)]
        gaps = self.gaps(pairs, self._touch(pairs))
        for one, other in pairs[gaps < self._touch(pairs)].tolist():
            self.touching[one] |= 1 << other
            self.touching[other] |= 1 << one
        for (one, other), gap in zip(
            pairs[gaps < 0].tolist(), gaps[gaps < 0].tolist(), strict=True
        ):
            self.overlaps[one, other] = -gap

    def _touch(self, pairs: Array) -> Floats:
        return TOUCH * np.maximum(self.arrangement.clearances(pairs), self._clearance or 0)

    def clearances(self, pairs: Array) -> Floats:
        """The user's clearance, though no less than rounding needs; or else each pair's own."""
        own = self.arrangement.clearances(pairs)
        return (
            own if self._clearance is None else np.maximum(self._clearance, own * LEAST_CLEARANCE)
        )

    def allowances(self, moves: Sequence[Move]) -> list[Allowance]:
        """What is excused in each of these moves, which start from rest."""
        pairs = np.array(moves)[:, 1:]
        clearances, touch = self.clearances(pairs).tolist(), self._touch(pairs).tolist()
        allowances = [Allowance(clearance) for clearance in clearances]
        # Threads that are drawn with play touch nowhere, so all pairs whose boxes meet are asked.
        for row in np.flatnonzero(self.arrangement.boxes_meet(pairs)).tolist():
            _, one, other = moves[row]
            overlap = self.overlaps.get((min(one, other), max(one, other)), 0.0)
            allowances[row] = self._fits.allowance(moves[row], overlap, clearances[row], touch[row])
        return allowances

    def gaps(self, pairs: Array, reaches: Floats) -> Floats:
        """The gap of each pair, negative where it overlaps, and at most its reach."""
        keys = [(min(pair), max(pair)) for pair in pairs.tolist()]
        known = (self._gaps.get(key, (0.0, 0.0)) for key in keys)
        new = [row for row, (gap, reach) in enumerate(known) if reach <= gap < reaches[row]]
        if new:
            depths = depths_at_rest(self.arrangement, pairs[new], reaches[new])
            for row, depth in zip(new, depths.tolist(), strict=True):
                is_beyond = -depth > 0.999 * reaches[row]
                self._gaps[keys[row]] = (reaches[row] if is_beyond else -depth), reaches[row]
        return np.minimum([self._gaps[key][0] for key in keys], reaches)

    def nearest(self, some: int, others: int) -> Pair:
        """A part of each set, about the closest two."""
        rows, columns = list(members(some)), list(members(others))
        box_gaps = self.arrangement.box_gaps(rows)[:, columns]
        # Among boxes that meet, the largest are likeliest to hold the part.
        order = np.lexsort([-np.tile(self.arrangement.sizes[columns], len(rows)), box_gaps.ravel()])
        places = np.divmod(order[:NEAREST_TRIED], len(columns))
        pairs = np.column_stack([np.array(rows)[places[0]], np.array(columns)[places[1]]])
        reach = self.arrangement.diagonals[rows].max() + box_gaps.min()
        one, other = pairs[self.gaps(pairs, np.full(len(pairs), reach)).argmin()].tolist()
        return one, other

    def look_along(self, wanted: Iterable[tuple[int, int]]) -> None:
        """For pairs of an axis and a set of parts, find all that is in those parts' ways."""
        movers: dict[int, int] = defaultdict(int)
        for axis, parts in wanted:
            movers[axis] |= parts & ~self._surveyed[axis]
        in_line = self.arrangement.in_line
        moves = [
            (axis, own, other)
            for axis, parts in movers.items()
            if parts
            for own, other in self._between_units(in_line(axis, list(members(parts)))).tolist()
        ]
        for (axis, own, other), depth in zip(moves, self.depths(moves, 0.0), strict=True):
            if depth:
                self.blockers(Way(axis, 1))[own] |= 1 << other
                self.blockers(Way(axis, -1))[other] |= 1 << own
        for axis, parts in movers.items():
            self._surveyed[axis] |= parts

    def blockers(self, way: Way) -> dict[int, int]:
        """Each part's blockers, which are complete for those that `look_along` was asked about."""
        return self._blockers.setdefault(way, defaultdict(int))

    @property
    def tried(self) -> list[Move]:
        """The moves that have been measured so far."""
        return list(self._depths)

    def depths(self, moves: Sequence[Move], enough: float) -> list[float]:
        """How deep a part is pulled through another along an axis; exact up to ``enough``."""
        known = zip(moves, map(self._depths.get, moves), strict=True)
        new = sorted({move for move, was in known if was is None or was[1] < was[0] <= enough})
        if new:
            depths = swept_depths(self.arrangement, np.array(new), self.allowances(new), enough)
            self._depths |= {m: (d, enough) for m, d in zip(new, depths.tolist(), strict=True)}
        return [self._depths[move][0] for move in moves]

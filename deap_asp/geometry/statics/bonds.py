"""Bonding what nothing in the finished product holds, and no more than that.

A piece is free if it can be pulled off in a straight line, alone or with others. The smallest free
sets are bonded first, as a bonded lid makes captives of all that is under it. A piece that
is free only round a corner is known by this: it falls, whichever side is up.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, csgraph

from ...kernels.arrays import Array, Floats
from ...model.components import components
from ...model.gravity import Fastening, Gravity
from ..measuring.compass import FRAME, Way, ways_along
from ..measuring.survey import Pair, Survey
from ..sets import members, set_of, union
from ..tolerances import BLOCKING, GLUED_WORK
from .masses import Inertia
from .patches import OPEN, Patch
from .ties import BONDED, PRESSED, Tie, can_grip


def bond_ties(
    survey: Survey,
    patches: Mapping[Pair, Patch],
    inertia: Inertia,
    rigid: Sequence[int],
    loose: int,
    subassemblies: Iterable[int],
) -> list[Tie]:
    """The ties that make one product of the ``rigid`` sets. The ``loose`` parts are left free.

    A sub-assembly that is largely bonded, such as a drawer, is made to hold together by itself.
    """
    ties = _ties_within(-1, survey, patches, inertia, rigid, loose)
    bonded, inner = union(tie.owners for tie in ties if tie.kind == BONDED), []
    for parts in sorted(subassemblies, key=int.bit_count):
        if (parts & bonded).bit_count() >= max(2, GLUED_WORK * parts.bit_count()):
            inner += _ties_within(parts, survey, patches, inertia, rigid, loose)
            rigid = [*rigid, *(tie.members for tie in inner)]
    return inner + _ties_within(-1, survey, patches, inertia, rigid, loose) if inner else ties


def _ties_within(
    parts: int,
    survey: Survey,
    patches: Mapping[Pair, Patch],
    inertia: Inertia,
    rigid: Sequence[int],
    loose: int,
) -> list[Tie]:
    own = {pair: patch for pair, patch in patches.items() if not set_of(pair) & ~parts}
    if not own:
        return []
    bonding = _Bonding(survey, own, inertia, [each & parts for each in rigid], loose)
    while bonding.bond_the_freest():
        pass
    while bonding.bond_the_falling():
        pass
    return bonding.ties()


class _Bonding:
    """The pieces so far, as each part's number of one, and the pairs that were bonded."""

    def __init__(
        self,
        survey: Survey,
        patches: Mapping[Pair, Patch],
        inertia: Inertia,
        rigid: Iterable[int],
        loose: int,
    ) -> None:
        self._survey, self._patches = survey, patches
        self._inertia, self._masses = inertia, inertia.masses
        self._loose, self._pairs = list(members(loose)), np.array(list(patches))
        links = [(each.bit_length() - 1, part) for each in rigid for part in members(each)]
        ends = np.array(links, int).reshape(-1, 2)
        self._piece_of = components(ends[:, 0], ends[:, 1], len(self._masses))
        ends = np.vstack([ends, self._pairs])
        self._product_of = components(ends[:, 0], ends[:, 1], len(self._masses))
        self._bonded: list[Pair] = []
        self._stops: dict[Way, Array] = {}

    def bond_the_freest(self) -> bool:
        """Bond each free piece, or else the smallest free sets. False if there is none."""
        frames = self._frames()
        free = {each for way in self._ways(frames) for each in self._free_along(way, frames)}
        weights = np.bincount(self._piece_of, self._masses)
        ranked = sorted(free, key=lambda each: (len(each), weights[list(each)].sum(), each))
        smallest = [each for each in ranked if len(each) == len(ranked[0])]
        piece_of, is_frame = self._piece_of.copy(), np.isin(self._piece_of, frames)
        for each in smallest:
            is_own = np.isin(piece_of, each)
            self._bond(is_own, ~is_own, is_frame)
        return bool(smallest)

    def bond_the_falling(self) -> bool:
        """Of each cluster of pieces that stay on no side, bond one to what does. False if none."""
        frames, piece_of, count = self._frames(), self._piece_of.copy(), len(self._piece_of)
        falls = np.isin(piece_of, piece_of[self._falling(frames)])
        ends = piece_of[self._pairs[falls[self._pairs].all(axis=1)]]
        cluster_of = components(ends[:, 0], ends[:, 1], count)
        edge = self._pairs[falls[self._pairs].sum(axis=1) == 1]
        seated = np.setdiff1d(piece_of[edge[falls[edge]]], piece_of[self._loose])
        lightest_first = seated[np.argsort(np.bincount(piece_of, self._masses)[seated])]
        for piece in {cluster_of[piece]: piece for piece in lightest_first}.values():
            self._bond(piece_of == piece, ~falls, np.isin(piece_of, frames))
        return len(seated) > 0

    def ties(self) -> list[Tie]:
        """A part is pressed if it has an exact fit, and else bonded to all its fixed neighbours."""
        ties, glued = [], set()
        for own, other in self._bonded:
            pair = min(own, other), max(own, other)
            if can_grip(pair, self._patches[pair], self._survey.hardware):
                ties.append(Tie.between(PRESSED, own, other))
            else:
                glued.add(own)
        for pair in self._patches:
            if self._piece_of[pair[0]] == self._piece_of[pair[1]]:
                ends = (pair, pair[::-1])
                ties += [Tie.between(BONDED, own, other) for own, other in ends if own in glued]
        return ties

    def _frames(self) -> Array:
        """The heaviest piece of each product, from which the others would come off."""
        weights = np.bincount(self._piece_of, self._masses)[self._piece_of]
        order = np.argsort(-weights, kind="stable")
        return self._piece_of[order[np.unique(self._product_of[order], return_index=True)[1]]]

    def _ways(self, frames: Array) -> list[Way]:
        own_axes = self._survey.compass.main
        movable = np.flatnonzero(~np.isin(self._piece_of, frames))
        return ways_along([*FRAME, *(axis for part in movable for axis in own_axes[part])])

    def _free_along(self, way: Way, frames: Array) -> Iterator[tuple[int, ...]]:
        """The least sets of pieces that come off this way. Most are ruled out by their contacts."""
        stops, looked_at = self._stopped(way), np.zeros(len(self._piece_of), bool)
        while True:
            groups, is_free = self._unblocked(stops, frames)
            if not len(parts := np.flatnonzero(is_free & ~looked_at)):
                break
            looked_at[parts] = True
            self._survey.look_along([(way.axis, set_of(parts))])
            blockers = self._survey.blockers(way)
            more = [(own, other) for own in parts.tolist() for other in members(blockers[own])]
            stops = np.vstack([stops, np.array(more, int).reshape(-1, 2)])
        for group in np.unique(groups[is_free]):
            yield tuple(np.unique(self._piece_of[groups == group]).tolist())

    def _unblocked(self, stops: Array, frames: Array) -> tuple[Array, Array]:
        """Each part's group of pieces that stop each other, and whether nothing else stops that."""
        stops = stops[self._product_of[stops[:, 0]] == self._product_of[stops[:, 1]]]
        count, ends = len(self._piece_of), self._piece_of[stops].T
        graph = coo_array((np.ones(len(stops), bool), tuple(ends)), (count, count))
        groups = csgraph.connected_components(graph, connection="strong")[1]
        stopped, stopping = groups[ends]
        is_free = np.ones(count, bool)
        is_free[stopped[stopped != stopping]] = False
        is_free[groups[[*frames, *self._piece_of[self._loose]]]] = False
        return groups[self._piece_of], is_free[groups[self._piece_of]]

    def _stopped(self, way: Way) -> Array:
        """Rows of a part, and one on which it bears when it is pulled this way."""
        if way not in self._stops:
            pairs, normals = self._normals
            along = normals @ self._survey.compass.vector(way)
            first, second = np.unique(pairs[along < -BLOCKING]), np.unique(pairs[along > BLOCKING])
            self._stops[way] = np.vstack([self._pairs[first], self._pairs[second, ::-1]])
        return self._stops[way]

    @cached_property
    def _normals(self) -> tuple[Array, Floats]:
        """The number of each contact's pair, and its normal."""
        normals = [patch.normals for patch in self._patches.values()]
        return np.repeat(np.arange(len(normals)), list(map(len, normals))), np.vstack(normals)

    def _falling(self, frames: Array) -> list[int]:
        """A part of each piece that stays on no side, when the frames are held fast."""
        piece_of = np.where(np.isin(self._piece_of, frames), frames[0], self._piece_of)
        if (piece_of == frames[0]).all():
            return []
        wholes = [tuple(np.flatnonzero(piece_of == each).tolist()) for each in np.unique(piece_of)]
        pairs, normals = self._normals
        points = np.vstack([patch.points for patch in self._patches.values()])
        sides = {str(way): tuple(self._survey.compass.vector(way)) for way in ways_along(FRAME)}
        fastenings = tuple(Fastening(parts[:1], parts) for parts in wholes)
        gravity = Gravity(*self._inertia, self._pairs[pairs], points, normals, fastenings, sides)
        parts, base = range(len(piece_of)), int((piece_of == frames[0]).argmax())
        return list(set(parts).intersection(*(gravity.held(parts, base, side) for side in sides)))

    def _bond(self, is_own: Array, is_seat: Array, is_frame: Array) -> None:
        """Bond one of some parts to the one that it sits in or on, by fit, firmness and area."""

        def merit(ends: Pair) -> tuple[bool, bool, bool, float]:
            pair = min(ends), max(ends)
            patch = self._patches[pair]
            grips = can_grip(pair, patch, self._survey.hardware)
            return grips, patch.fit != OPEN, is_frame[ends[1]], patch.area

        ends = np.vstack([self._pairs, self._pairs[:, ::-1]])
        crossing = ends[is_own[ends[:, 0]] & is_seat[ends[:, 1]]].tolist()
        own, seat = max(((own, seat) for own, seat in crossing), key=merit)
        self._bonded.append((own, seat))
        self._piece_of[self._piece_of == self._piece_of[own]] = self._piece_of[seat]

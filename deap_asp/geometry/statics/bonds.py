"""Bonding what nothing in the finished product holds, and no more than that.

A piece is free if it can be pulled off in a straight line, alone or with others. The smallest free
sets are bonded first, as a bonded lid makes captives of all that is under it.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, csgraph

from ...kernels.arrays import Array, Floats
from ...model.components import components
from ..measuring.compass import FRAME, Way, ways_along
from ..measuring.survey import Pair, Survey
from ..sets import members, set_of
from ..tolerances import BLOCKING
from .contacts import Contacts
from .patches import OPEN
from .ties import BONDED, PRESSED, Tie, can_grip


def bond_ties(
    survey: Survey, contacts: Contacts, masses: Floats, rigid: Iterable[int], loose: int
) -> list[Tie]:
    """The ties that make one product of the ``rigid`` sets. The ``loose`` parts are left free."""
    if not contacts.patches:
        return []
    bonding = _Bonding(survey, contacts, masses, rigid, loose)
    while bonding.bond_the_freest():
        pass
    return bonding.ties()


class _Bonding:
    """The pieces so far, as each part's number of one, and the pairs that were bonded."""

    def __init__(
        self, survey: Survey, contacts: Contacts, masses: Floats, rigid: Iterable[int], loose: int
    ) -> None:
        self._survey, self._patches, self._masses = survey, contacts.patches, masses
        self._loose, self._pairs = list(members(loose)), np.array(list(contacts.patches))
        links = [(each.bit_length() - 1, part) for each in rigid for part in members(each)]
        ends = np.array(links, int).reshape(-1, 2)
        self._piece_of = components(ends[:, 0], ends[:, 1], len(masses))
        ends = np.vstack([ends, self._pairs])
        self._product_of = components(ends[:, 0], ends[:, 1], len(masses))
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
            own, other = self._seat(np.isin(piece_of, each), is_frame)
            self._bonded.append((own, other))
            self._piece_of[self._piece_of == self._piece_of[own]] = self._piece_of[other]
        return bool(smallest)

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

    def _seat(self, is_own: Array, is_frame: Array) -> Pair:
        """A part of a free set and the one that it sits in or on, by fit, firmness and area."""

        def merit(pair: Pair) -> tuple[bool, bool, bool, float]:
            patch = self._patches[pair]
            grips = can_grip(pair, patch, self._survey.hardware)
            return grips, patch.fit != OPEN, is_frame[list(pair)].any(), patch.area

        crossing = self._pairs[is_own[self._pairs[:, 0]] != is_own[self._pairs[:, 1]]]
        one, other = max(((a, b) for a, b in crossing.tolist()), key=merit)
        return (one, other) if is_own[one] else (other, one)

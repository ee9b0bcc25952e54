"""Ways out of up to three straight legs, for parts that no one line frees."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..sets import members, neighbours
from ..tolerances import (
    ALIKE_LEGS,
    LEAST_BEND,
    LEAST_LEG,
    LEAST_PATH_SEARCHES,
    LEGS_OF_LENGTH,
    LEGS_OF_TRAVEL,
    LEGS_TRIED,
    LEGS_TRIED_FOR_GROUP,
    MOST_LEG_AXES,
    MOST_PATHS,
    NEAR_AXIS,
    PATH_SEARCHES,
    PLAY,
)
from .batches import run_all
from .compass import FRAME, Way, ways_along
from .pairs import Sight
from .survey import Survey
from .travel import Ray, Traveller

# The views of parts are kept for the next search, until they take this many bytes.
_MOST_MEMORY = 300e6


class ExitPath(NamedTuple):
    """A way out: straight legs in the order of pulling out, of which the last has no end."""

    ways: tuple[Way, ...]
    lengths: tuple[float, ...]  # Of all legs but the last.
    blockers: int  # All parts of the product that are in its way.


class PathFinder:
    """The search for a product's exit paths. It remembers the legs that it has measured."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._travellers: dict[int, Traveller] = {}
        self._sights: dict[int, Sight] = {}
        self._outcomes: dict[Hashable, list[tuple[int, list[ExitPath]]]] = defaultdict(list)
        self._searches_left = max(PATH_SEARCHES * len(survey.arrangement), LEAST_PATH_SEARCHES)

    def paths(
        self, wanted: Mapping[int, Sequence[Way] | None], present: int, most_legs: int = 3
    ) -> dict[int, list[ExitPath]]:
        """For sets of parts that each move as one, a few paths out from among those present.

        ``wanted`` has the ways that each set's first leg may take, or None for its usual ones.
        A set's paths all have the fewest legs that were found to do, and none has all the
        blockers of another. Once the product's searches are used up, a set that is new has none.
        """
        keys = {parts: (parts, ways and tuple(ways), most_legs) for parts, ways in wanted.items()}
        found = {parts: self._recalled(key, present) for parts, key in keys.items()}
        unknown = [parts for parts, paths in found.items() if paths is None][: self._searches_left]
        self._searches_left -= len(unknown)
        searches = [self._search(parts, wanted[parts], present) for parts in unknown]
        self._survey.look_along((way.axis, s.parts) for s in searches for way in s.first_ways)
        self._survey.arrangement.solids()
        tasks = [partial(search.paths, most_legs) for search in searches]
        for parts, paths in zip(unknown, run_all(tasks, "Trying bent moves"), strict=True):
            self._outcomes[keys[parts]].append((present, paths))
            found[parts] = paths
        return {parts: paths or [] for parts, paths in found.items()}

    def _recalled(self, key: Hashable, present: int) -> list[ExitPath] | None:
        """An earlier outcome that still holds: no path among fewer parts, or one that is free."""
        for earlier, paths in self._outcomes[key]:
            free = [path for path in paths if not path.blockers & present]
            if free or not (paths or earlier & ~present):
                return free
        return None

    def _search(self, parts: int, first_ways: Sequence[Way] | None, present: int) -> "_Search":
        survey, compass = self._survey, self._survey.compass
        if parts not in self._travellers:
            self._travellers[parts] = Traveller(parts, survey, self._sight)
        largest = partial(sorted, key=lambda part: -survey.arrangement.sizes[part])
        own = compass.main[largest(members(parts))[0]]
        first_ways = ways_along([*own, *FRAME]) if first_ways is None else first_ways
        # A round part has no axes across its own, so it borrows those of what it sits in.
        holders = largest(members(neighbours(parts, survey.touching) & present))[:2]
        beside = [axis for part in holders for axis in compass.main[part]]
        across = [compass.number(row, NEAR_AXIS) for a in own[:1] for row in compass.basis(a)[:2]]
        axes = list(dict.fromkeys([*own, *FRAME, *across, *beside]))[:MOST_LEG_AXES]
        return _Search(self._travellers[parts], survey, present, first_ways, ways_along(axes))

    def _sight(self, axis: int) -> Sight:
        if (sight := self._sights.get(axis)) is None:
            if sum(each.bytes for each in list(self._sights.values())) > _MOST_MEMORY:
                self._sights = {}
            sight = self._sights[axis] = Sight(self._survey.arrangement, axis)
        return sight


#: The legs of a path that have an end, each as its ray and its length.
_Legs = tuple[tuple[Ray, float], ...]


class _Search:
    """One set's search for paths from among the parts present."""

    def __init__(
        self,
        traveller: Traveller,
        survey: Survey,
        present: int,
        first_ways: Sequence[Way],
        later_ways: Sequence[Way],
    ) -> None:
        self.parts, self.first_ways = traveller.parts, first_ways
        self._traveller, self._compass, self._present = traveller, survey.compass, present
        self._later_ways = later_ways
        self._touched = neighbours(self.parts, survey.touching) & present
        own = list(members(self.parts))
        self._legs_left = max(LEGS_TRIED // len(own), LEGS_TRIED_FOR_GROUP)
        pairs = np.array([(own[0], other) for other in (own[0], *members(self._touched))])
        size = survey.arrangement.diagonals[own].max()
        self._least = float(max(LEAST_LEG * size, PLAY * survey.clearances(pairs).max()))

    def paths(self, most_legs: int) -> list[ExitPath]:
        """The best of those with the fewest legs."""
        rays = [Ray.from_rest(way) for way in self.first_ways]
        for bends in range(most_legs):
            found = (path for ray in rays for path in self._paths((), ray, bends))
            if paths := _best(list(islice(found, 3 * MOST_PATHS))):
                return paths
        return []

    def _paths(self, legs: _Legs, ray: Ray, bends: int) -> Iterator[ExitPath]:
        """The paths that go on from some legs along a ray, and then bend so many times."""
        if (left := self._legs_left) <= 0:
            return
        self._legs_left = left - 1
        if not bends:
            # Each length probes other points, so a leg within the travel is still checked.
            if all(self._traveller.is_free(r, self._present, n) for r, n in [(ray, np.inf), *legs]):
                yield self._path(legs, ray)
            return
        lengths = self._lengths(ray, is_thorough=not legs and bends == 1)
        for way in self._bends_from(ray.way) if lengths else ():
            for length in lengths:
                turned = self._traveller.turned(ray, length, way)
                if path := next(self._paths((*legs, (ray, length)), turned, bends - 1), None):
                    yield path
                    break

    def _bends_from(self, way: Way) -> list[Way]:
        axes = self._compass.axes
        return [w for w in self._later_ways if abs(axes[w.axis] @ axes[way.axis]) < LEAST_BEND]

    def _lengths(self, ray: Ray, is_thorough: bool) -> list[float]:
        """Lengths at which a leg is free and worth ending, the shortest first."""
        traveller, least = self._traveller, self._least
        if not traveller.is_free(ray, self._present, least):
            return []
        travel = traveller.travel(ray, self._present)
        if not least / 2 < travel < np.inf:
            return []
        # Slots end where a part leaves them, so the full travel and each clearing are exact.
        past = traveller.lengths_past(ray, self._touched) + least / PLAY
        clearings = np.unique(past[(past > least) & (past < travel)])[-2:].tolist()
        lengths, tries = [travel, *clearings], [travel / 2]
        if is_thorough:
            tries += [share * traveller.length_along(ray.way) for share in LEGS_OF_LENGTH]
            tries += [share * travel for share in LEGS_OF_TRAVEL]
        for length in tries:
            is_new = all(max(length / each, each / length) > ALIKE_LEGS for each in lengths)
            if least < length < travel and is_new:
                lengths.append(float(length))
        return sorted(lengths)

    def _path(self, legs: _Legs, last: Ray) -> ExitPath:
        blockers = self._traveller.blockers(last)
        for ray, length in legs:
            blockers |= self._traveller.blockers(ray, length)
        ways = (*(ray.way for ray, _ in legs), last.way)
        return ExitPath(ways, tuple(length for _, length in legs), blockers)


def _best(paths: list[ExitPath]) -> list[ExitPath]:
    """Those with the fewest blockers, less any that has all the blockers of a better one."""
    kept: list[ExitPath] = []
    for path in sorted(paths, key=lambda path: (path.blockers.bit_count(), sum(path.lengths))):
        if all(better.blockers & ~path.blockers for better in kept):
            kept.append(path)
    return kept[:MOST_PATHS]

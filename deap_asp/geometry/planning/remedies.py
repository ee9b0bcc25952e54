"""Making every item come out from around a base: by other moves, in groups, or by force."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ..measuring.compass import FRAME, Way
from ..measuring.paths import PathFinder
from ..measuring.survey import Survey
from ..sets import Links, neighbours, pieces
from ..tolerances import GRANTED_DEPTH
from .fasteners import released
from .forcing import shallowest_push
from .interlock import Interlock
from .items import Item, joined, parts_of, peeled, with_usual_ways


class Deadlock(Exception):
    """The user's predecessors leave these parts waiting for each other."""

    def __init__(self, parts: int) -> None:
        self.parts = parts


@dataclass(frozen=True)
class Remedies:
    """What is done about items that do not come off a base, the mildest remedy first.

    ``force_within`` counts the forced steps that it takes to build a group of items.
    """

    base: Item
    support: Links
    survey: Survey
    finder: PathFinder | None
    force_within: Callable[[Sequence[Item]], int]

    def applied(self, given: Sequence[Item]) -> list[Item]:
        """Items of the same parts, which all come out."""
        items, depths = self._unlocked(given, 0.0)
        if len(depths) > 1:
            # The deepest push may do the work of the others too.
            others, fewer = self._unlocked(given, GRANTED_DEPTH * max(depths))
            if self._force(others) < self._force(items) and sum(fewer) <= sum(depths):
                items = others
        as_given = {item.parts for item in given}
        for group in [item for item in items if item.parts not in as_given]:
            items = self._with_hangers_on(items, group)
        return items

    def _unlocked(self, given: Sequence[Item], granted: float) -> tuple[list[Item], list[float]]:
        """The items, and the depth of each push that they took."""
        loose, depths = [item for item in given if item is not self.base], []
        items = _replaced(given, released(loose, parts_of(given), self.survey, self.finder))
        in_slots = {item.parts for item in items if len(item.exits) > len(item.own_ways)}
        while len(stuck := peeled(items, self.base)) > 1:
            interlock = Interlock(stuck, self.base, self.support, self.survey)
            if not (freed := self._without_force(interlock)):
                if (push := shallowest_push(interlock, self.force_within, granted)) is None:
                    raise Deadlock(interlock.present & ~self.base.parts)
                pushed = interlock.items.holding(push.parts)
                item = self._group(pushed, push.way) if len(pushed) > 1 else pushed[0]
                freed = [item.forced(push.way, interlock.present, self.survey)]
                depths.append(push.depth)
            items = _replaced(items, freed)
        # A later remedy may have freed an item that was forced, or sent sideways, before it.
        sideways = [item for item in items if item.axial and len(item.exits) > len(item.own_ways)]
        sideways = [item for item in sideways if item.parts not in in_slots]
        for item in [item for item in items if item.passes] + sideways:
            changed = _replaced(items, with_usual_ways([item.afresh()], self.survey))
            items = changed if self._come_apart(changed) else items
        return items, depths

    def _without_force(self, interlock: Interlock) -> list[Item]:
        freed = interlock.along_spare_axes()
        freed = freed or (interlock.along_paths(self.finder) if self.finder else [])
        if freed := freed or interlock.sideways():
            return freed
        groups = list(interlock.free_groups(FRAME)) or list(interlock.free_groups())
        return [self._group(interlock.items.holding(parts), way) for parts, way in groups]

    def _group(self, items: Sequence[Item], way: Way) -> Item:
        group = joined(items, reason="none of its parts comes out alone, but they do together")
        return with_usual_ways([group], self.survey)[0].with_ways([way], self.survey)

    def _with_hangers_on(self, items: list[Item], group: Item) -> list[Item]:
        """What rests on a group alone, such as its screws, is built into it."""
        beside = neighbours(group.parts, self.support)
        for piece in pieces(parts_of(items) & ~group.parts, self.support):
            extra = [item for item in items if item.parts & piece]
            is_plain = parts_of(extra) == piece and not any(item.inner for item in extra)
            if is_plain and piece & beside and self.base not in extra:
                self.survey.look_along((way.axis, piece) for way in group.exits)
                larger = joined([*group.inner, *extra], reason=group.reason)
                larger = larger.with_ways(group.exits, self.survey)
                larger = replace(larger, passes=group.passes & ~piece)
                if self._come_apart(changed := _replaced(items, [larger])):
                    items, group = changed, larger
        return items

    def _come_apart(self, items: Sequence[Item]) -> bool:
        return len(peeled(items, self.base)) == 1

    def _force(self, items: Sequence[Item]) -> int:
        return sum(
            bool(item.passes) + (self.force_within(item.inner) if item.inner else 0)
            for item in items
        )


def _replaced(items: Sequence[Item], new: list[Item]) -> list[Item]:
    parts = parts_of(new)
    return [item for item in items if not item.parts & parts] + new

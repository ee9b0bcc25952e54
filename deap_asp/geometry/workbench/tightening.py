"""When each screw becomes tight, and what has to be in place by then."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ..planning.constraints import Constraints, Pair
from ..planning.items import Item
from ..recognition import HAND
from ..recognition.fixings import NUT, Joint
from ..sets import set_of
from ..tolerances import MOST_ROOMS
from .bench import Bench


class Occasion(NamedTuple):
    """One case of a step: with these parts in place and those not yet, it tightens some screws.

    ``rooms`` has the parts in the way of each place for its tools. One has to be clear.
    """

    needs: int = 0
    absent: int = 0
    tightens: int = 0
    rooms: tuple[int, ...] = (0,)
    #: Whether the step is the largest part, and comes after a smaller base.
    displaces_base: bool = False


class Tightening:
    """The rules that a scheme's screw joints set.

    A screw is tight once it and what holds its thread are in, so all that it clamps comes earlier.
    Where the scheme's own order could not keep such a rule, the rule is left out.
    """

    def __init__(self, rules: Constraints, bench: Bench) -> None:
        self._rules, self._items, self._bench = rules, rules.items, bench
        self._hardware = bench.survey.hardware
        self.precedence: list[Pair] = []
        self._occasions: dict[Item, list[Occasion]] = defaultdict(list)
        for joint in self._hardware.joints:
            if joint.screw in self._items.of:
                self._add(joint)
                # A nut that a spanner turns goes onto its stud, and not the stud into the nut.
                nuts = (n for n in joint.nuts if n != joint.anchor and not self._is_captive(n))
                self._require(self._items.between((joint.screw, nut) for nut in nuts))
        hosts = [(host, part) for part, host in sorted(self._hardware.threaded)]
        self._require(self._items.between(pair for pair in hosts if not self._is_nut(pair[0])))

    def occasions(self, item: Item) -> list[Occasion]:
        """The cases of which one holds whenever the item goes in."""
        return self._occasions.get(item) or [Occasion()]

    def _add(self, joint: Joint) -> None:
        screw = self._items.of[joint.screw]
        if joint.anchor not in self._items.of or (anchor := self._items.of[joint.anchor]) is screw:
            return
        beyond = joint.stack.index(joint.anchor)
        clamped = self._items.holding(set_of(joint.stack[:beyond]) & ~screw.parts & ~anchor.parts)
        first, last = (anchor, screw) if self._rules.is_before(anchor, screw) else (screw, anchor)
        clamped = [item for item in clamped if self._rules.is_before(item, last)]
        rooms = self._rooms(joint.screw, joint.anchor)
        is_nut = self._is_nut(joint.anchor) and anchor.part is not None
        is_captive = is_nut and self._is_captive(joint.anchor)
        if is_nut and screw.part is not None and (is_captive or first is anchor):
            # Either may come second, and that one tightens the joint.
            needs = sum(item.parts for item in clamped)
            for one, other in (screw, anchor), (anchor, screw):
                tight = Occasion(needs | other.parts, 0, 1 << joint.screw, rooms)
                self._occasions[one] = self._occasions[one] or [tight, Occasion(absent=other.parts)]
        else:
            self.precedence += [(item, last) for item in (first, *clamped)]
            if last.part is not None and not self._occasions[last]:
                self._occasions[last] = [Occasion(0, 0, 1 << joint.screw, rooms)]
        if is_nut and not is_captive:
            self._require(self._threaded_on(joint))

    def _threaded_on(self, joint: Joint) -> Iterator[Pair]:
        """The washers and nuts beyond the last part that a bolt passes go on along it."""
        passed = max((joint.stack.index(part) for part in joint.clamped), default=-1)
        return self._items.between((joint.screw, part) for part in joint.stack[passed + 1 :])

    def _require(self, pairs: Iterator[Pair]) -> None:
        self.precedence += [pair for pair in pairs if self._rules.is_before(*pair)]

    def _is_nut(self, part: int) -> bool:
        return part in self._hardware.fasteners and self._hardware.kinds[part] == NUT

    def _is_captive(self, nut: int) -> bool:
        return self._is_nut(nut) and self._hardware.fasteners[nut].drive == HAND

    def _rooms(self, *ends: int) -> tuple[int, ...]:
        """Room at both ends at once. Of two places, one that has fewer parts in the way will do."""
        by_end = [self._bench.rooms.get(end, [0]) for end in ends]
        both = {(one | other) & self._items.parts for one, other in product(*by_end)}
        least = [room for room in both if not any(each != room == each | room for each in both)]
        return tuple(sorted(least, key=lambda room: (room.bit_count(), room))[:MOST_ROOMS])

"""Groups whose building apart might spare a plan some of its holding."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from ...model.mode_costs import HAND_COUNT, HANDS, HOLD
from ..planning.items import Item, Items, joined, parts_of
from ..sets import members, pieces, set_of, union
from .bench import Bench
from .candidates import alike_together, holding_together
from .seconds import STEP, SUBASSEMBLY

_RIGID = "they hold together, and would otherwise have to be held in place"
_STACKED = "they are a stack that goes in between two parts, where each would have to be held"


class Awkwardness:
    """What a plan has to hold: ``held`` has the items after each step of its ``order``."""

    def __init__(
        self,
        order: Sequence[Item],
        held: Sequence[Sequence[Item]],
        weights: dict[str, float],
        bench: Bench,
    ) -> None:
        self._order, self._held, self._bench = order, held, bench
        self._items = Items(item for item in order if not item.stands_alone)
        self._price = weights[SUBASSEMBLY] + weights[STEP]
        near = bench.statics.neighbours
        self._links = {part: near[part] | item.parts for part, item in self._items.of.items()}
        #: Each item's share of what the holding costs.
        self._blame: Counter[Item] = Counter()
        for items in filter(None, held):
            beyond = max(0, len(items) - HAND_COUNT) / len(items)
            self._blame.update(dict.fromkeys(items, weights[HOLD] + beyond * weights[HANDS]))
        self._in_hand = parts_of(self._blame)

    def groups(self) -> list[list[Item]]:
        """Those that could repay their price, the most promising first, and equal ones together."""
        sets = dict.fromkeys(map(self._with_hangers_on, [*self._runs(), *self._joints()]))
        rigid = [self._items.holding(parts) for parts in sets if self._gain([parts]) > 0]
        groups = [joined(holding_together(own, self._bench), reason=_RIGID) for own in rigid]
        found = alike_together([*self._stacks(), *groups], self._items.parts, self._bench)
        gains = [self._gain([group.parts for group in alike]) for alike in found]
        ranked = sorted(range(len(found)), key=lambda index: -gains[index])
        return [found[index] for index in ranked if gains[index] > 0]

    def _gain(self, groups: Sequence[int]) -> float:
        """What would be saved if nothing in these groups had to be held."""
        held = self._items.holding(union(groups) & self._in_hand)
        return sum(self._blame[item] for item in held) - self._price * len(groups)

    def _runs(self) -> Iterator[int]:
        """What is held in one run of steps; and that with what is fitted meanwhile."""
        order, held = self._order, self._held
        for is_holding, run in groupby(range(len(order)), key=lambda step: bool(held[step])):
            if is_holding:
                steps = list(run)
                in_hand = parts_of(item for step in steps for item in held[step])
                # The step after the run is the one that secures what was held.
                for parts in in_hand, in_hand | parts_of(order[steps[0] : steps[-1] + 2]):
                    yield from pieces(parts & self._items.parts & ~order[0].parts, self._links)

    def _joints(self) -> Iterator[int]:
        """What one joint fastens to a held part; and all that such joints fasten to each other."""
        outside = ~self._items.parts | self._order[0].parts
        ties = [tie.members for tie in self._bench.statics.ties if not tie.members & outside]
        fasteners = set_of(self._bench.survey.hardware.kinds)
        cores = [parts & ~fasteners for parts in ties if parts & self._in_hand]
        links = dict.fromkeys(self._items.of, 0)
        for core in cores:
            for part in members(core):
                links[part] |= core
        for core in dict.fromkeys([*cores, *pieces(union(cores), links)]):
            if core:
                yield core | union(parts for parts in ties if not parts & ~fasteners & ~core)

    def _with_hangers_on(self, parts: int) -> int:
        parts = parts_of(self._items.holding(parts))
        rest = pieces(self._items.parts & ~parts, self._links)
        return parts | union(piece for piece in rest if not piece & self._order[0].parts)

    def _stacks(self) -> Iterator[Item]:
        """What lies loose on one bolt, between two parts that other screws hold too."""
        found, joints = self._items, self._bench.survey.hardware.joints
        uses = Counter(item for joint in joints for item in found.holding(set_of(joint.stack)))
        for joint in joints:
            on_bolt = list(dict.fromkeys(found.of[p] for p in joint.stack if p in found.of))
            cheeks = [place for place, item in enumerate(on_bolt) if uses[item] > 1]
            for first, last in pairwise(cheeks):
                if parts_of(between := on_bolt[first + 1 : last]) & self._in_hand:
                    ends = on_bolt[first].parts | on_bolt[last].parts
                    yield replace(joined(between, reason=_STACKED), cheeks=ends)

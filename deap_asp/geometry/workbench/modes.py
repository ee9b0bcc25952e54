"""A step's modes: each of its moves, on each occasion, with each side of the work up."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ...model import Mode
from ...model.directions import DIRECTION
from ...model.fittings import Approach, Leg
from ...model.mode_costs import UP
from ..measuring.paths import ExitPath
from ..planning.items import Item
from ..statement import Statement
from ..tolerances import UPRIGHT
from .bench import Bench
from .seconds import BASE, BELOW, FORCED, LEG, SIDE, STEP
from .tightening import Occasion

Charges = Mapping[str, float]


class _Variant(NamedTuple):
    """A move on one occasion, with what it pays whichever side is up."""

    path: ExitPath
    needs: int
    blockers: int
    charges: Charges
    approach: Approach


class Modes:
    """Lists the modes of one scheme's items."""

    def __init__(self, stated: Statement, bench: Bench) -> None:
        self._stated, self._bench = stated, bench
        self._labels: dict[int, tuple[str, ...]] = {}

    def of(
        self, item: Item, occasions: list[Occasion], by_side: Mapping[str, Charges], is_fitted: bool
    ) -> Iterator[tuple[Mode, Approach]]:
        """``by_side`` has the sides that may be up, each with the step's further charges."""
        names, uses = self._stated.names, Counter[str]()
        for variant in self._variants(item, occasions):
            legs = variant.approach.legs
            title = " then ".join(names[way.opposite] for way in variant.path.ways[::-1])
            uses[title] += 1
            title += f" ({uses[title]})" * (uses[title] > 1)
            values = {DIRECTION: names[variant.path.ways[0].opposite]}
            conditions = self._ids(variant.needs), self._ids(variant.blockers)
            for side, further in by_side.items():
                charges = Counter(variant.charges)
                rise = np.dot(legs[-1].vector, self._bench.sides[side])
                if is_fitted and rise > -UPRIGHT:
                    charges[BELOW if rise > UPRIGHT else SIDE] += 1
                charges.update(further)
                mode = Mode(f"{title}, {side} up", values | {UP: side}, 0, *conditions, charges)
                yield mode, variant.approach

    def _variants(self, item: Item, occasions: list[Occasion]) -> Iterator[_Variant]:
        straight = [ExitPath((way,), (), blockers) for way, blockers in item.exits.items()]
        moves = [(path, path.blockers, 0) for path in (*straight, *item.paths)]
        moves += [(path, path.blockers & ~item.passes, 1) for path in straight if item.passes]
        part_ids = self._stated.steps.part_ids
        for path, blockers, forced in moves:
            legs = self._legs(path)
            for needs, absent, tightens, rooms, displaces_base in occasions:
                if (blocked := blockers | absent) & needs:
                    continue
                charges = {STEP: 1, LEG: len(legs) - 1, FORCED: forced, BASE: int(displaces_base)}
                approach = Approach(legs, part_ids(tightens))
                # Parts that have to be absent for the move are out of the tools' way too.
                clear = {room & ~blocked & ~item.parts for room in rooms if not room & needs}
                for room in [0] if 0 in clear else sorted(clear):
                    yield _Variant(path, needs, blocked | room, charges, approach)
                if 0 not in clear:
                    cramped = approach._replace(obstacles=tuple(map(part_ids, rooms)))
                    yield _Variant(path, needs, blocked, charges | {FORCED: forced + 1}, cramped)

    def _legs(self, path: ExitPath) -> tuple[Leg, ...]:
        lengths = [*(float(f"{length:.6g}") for length in path.lengths), None]
        vectors = (self._bench.vector(way.opposite) for way in path.ways)
        return tuple(map(Leg, vectors, lengths))[::-1]

    def _ids(self, parts: int) -> tuple[str, ...]:
        """The steps that have any of these parts. Equal sets share a tuple, which is read once."""
        if parts not in self._labels:
            items = self._stated.rules.items.holding(parts)
            self._labels[parts] = tuple(self._stated.ids[item] for item in items)
        return self._labels[parts]

"""What is known of a product at the bench, whichever way it is put together."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import compress, product

import numpy as np

from ...model.assembly import Guess, Part, Vector
from ...model.errors import some_of
from ..corrections import Corrections
from ..measuring.compass import FRAME, Way
from ..measuring.survey import Survey
from ..measuring.tool_room import tool_rooms
from ..planning.fasteners import is_fastener
from ..planning.items import Item, parts_of
from ..recognition.fixings import RING, SHANKS
from ..sets import members, neighbours, set_of, union
from ..statics import BONDED, Statics
from ..tolerances import (
    FLAT_RING,
    LEAST_BASE,
    LEAST_HUB,
    LIGHTEST_BASE,
    MOST_BASES,
    MOST_HUBS,
    SNAP_DEPTH,
    WIRE,
)


class Bench:
    """A product's statics, the sides that can be up, and the room that its tools need."""

    def __init__(self, parts: Sequence[Part], survey: Survey, given: Corrections) -> None:
        self.parts, self.survey = parts, survey
        numbers = {part.id: number for number, part in enumerate(parts)}
        kept = [group for group in given.groups if group.kept]
        self._unit_of = {label: group.name for group in kept for label in group.parts}
        self._decided = {self._unit_of.get(label, label) for label in given.joints}
        units = [set_of(numbers[label] for label in group.parts) for group in kept]
        overrules = {numbers[label]: joint for label, joint in given.joints.items()}
        self.statics = Statics(survey, parts, units, overrules=overrules)
        # Ties go to the first side, and most products are drawn with z or y up.
        ups = [Way(axis, sign) for sign in (1, -1) for axis in FRAME[::-1]]
        names = survey.compass.names(FRAME)
        self.sides: dict[str, Vector] = {names[up]: self.vector(up) for up in ups}

    def vector(self, way: Way) -> Vector:
        """A way's unit vector."""
        x, y, z = self.survey.compass.vector(way).tolist()
        return x, y, z

    @cached_property
    def rooms(self) -> dict[int, list[int]]:
        """For each fastener that takes a tool, the parts in the way of each place for it."""
        return tool_rooms(self.survey)

    def count_as_held(self, forced: Iterable[Item]) -> None:
        """What has to be forced past a part cannot fall off it either."""
        self.statics = self.statics.with_forced(
            (part, other)
            for item in forced
            for part in members(item.parts)
            for other in members(item.passes)
        )

    def seats(self, item: Item) -> int:
        """The parts to which an item is bonded."""
        bonds = (tie for tie in self.statics.ties if tie.kind == BONDED and tie.owners & item.parts)
        return union(tie.members for tie in bonds) & ~item.parts

    def bonded(self) -> Iterator[Guess]:
        """The guess that some parts are bonded, if nothing in the drawing holds them."""
        joints = zip(self.parts, self.statics.joints, strict=True)
        labels = (self._unit_of.get(part.id, part.id) for part, joint in joints if joint == BONDED)
        if ids := tuple(label for label in dict.fromkeys(labels) if label not in self._decided):
            remedy = "glue, weld or solder, unless the screws are left out"
            text = f"nothing in the drawing holds {some_of(ids)}: {remedy}"
            yield Guess(
                BONDED, ids, text, "--table, with loose, pressed or screwed in its joint column"
            )

    def bases(self, items: Sequence[Item]) -> list[Item]:
        """The items that are substantial enough to be held fast, the largest first.

        A wire or a very light item is left out, though its box may be large. A smaller
        one counts if it is a hub: heavy, and touched by many.
        """
        following = union(item.waits_for for item in items)
        able = [item for item in items if not item.parts & following] or items
        able = [item for item in able if not is_fastener(item, self.survey)] or able
        able = [item for item in able if not self._is_wire(item)] or able
        masses = np.array([self.statics.masses[list(members(item.parts))].sum() for item in able])
        heavy = list(compress(able, masses >= LIGHTEST_BASE * masses.max()))
        heavy.sort(key=lambda item: (-float(f"{item.size:.4g}"), item.parts))
        large = [item for item in heavy[:MOST_BASES] if item.size >= LEAST_BASE * heavy[0].size]
        present, near = parts_of(items), self.statics.neighbours
        touched = [(neighbours(item.parts, near) & present).bit_count() for item in able]
        merits = (np.sqrt(masses / masses.max()) * touched).round(4)
        ranked = np.argsort(-merits, kind="stable")[:MOST_HUBS]
        hubs = [able[index] for index in ranked if merits[index] >= LEAST_HUB * merits.max()]
        return list(dict.fromkeys(large + hubs))

    def _is_wire(self, item: Item) -> bool:
        if item.part is None:
            return False
        _, width, length = np.sort(self.survey.arrangement.extents[item.part])
        return bool(length > WIRE * width)

    def unsteadiness(self, base: Item, parts: int) -> dict[str, int]:
        """By side up, how many cannot stand of the finished work and its base, beyond the best."""
        ups = list(self.sides.values())
        falls = (~np.array([self.statics.stands_on(p, ups) for p in (parts, base.parts)])).sum(0)
        return dict(zip(self.sides, (falls - falls.min()).tolist(), strict=True))

    def flexing(self, item: Item, depth: float) -> str | None:
        """Why an item that is forced so deep can go in all the same, if that can be told."""
        kind = self.survey.hardware.kinds.get(-1 if item.part is None else item.part)
        if kind in SHANKS:
            return None
        arrangement = self.survey.arrangement
        part = max(members(item.parts), key=arrangement.sizes.__getitem__)
        along, *across = arrangement.extents[part]
        is_round = item.part is not None and len(self.survey.compass.main[part]) == 1
        if kind == RING or (
            is_round and along < FLAT_RING * min(across) and depth < min(across) / 4
        ):
            return "ring"
        # What is drawn overlapping as deep as it is forced shows no catch.
        pairs = product(members(item.parts), members(item.passes))
        at_rest = max(self.survey.overlaps.get((min(pair), max(pair)), 0.0) for pair in pairs)
        is_catch = at_rest < depth / 2 and depth < SNAP_DEPTH * arrangement.diagonals[part]
        return "snap fit" if is_catch else None

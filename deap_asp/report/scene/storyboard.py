"""A plan in space: for each entry of its outline, what stands where and what moves."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..steps.outline import Entry, Outline, Section
from .bench import Turn, bench_under, rotation_to
from .stage import Body, Stage, extremes
from .travel import Travel, travel_of


@dataclass(frozen=True, eq=False)
class Shot:
    """One entry as it is shown, on a stage that lies as the work then does.

    ``around`` stands still meanwhile. Of that, ``in_the_way`` is passed through or leaves the tool
    no room, ``held`` must be held, and ``tightened`` are screws that this step tightens.
    A ``turn`` has no travels.
    """

    entry: Entry
    stage: Stage
    travels: list[Travel]
    around: list[Body]
    in_the_way: list[Body]
    held: list[Body]
    tightened: list[Body]
    bench: Body | None
    turn: Turn | None

    @property
    def in_hand(self) -> list[Body]:
        """All that moves."""
        return [body for travel in self.travels for body in travel.bodies]


class Storyboard:
    """The shots of each section of an outline. ``stage`` has all parts, standing upright.

    ``whole`` is a shot of the product at rest, before it is taken apart or once it is built.
    """

    def __init__(self, outline: Outline) -> None:
        self.outline, self.reverse = outline, outline.reverse
        self.stage = Stage.of(outline.parts, outline.kinds)
        self.sections = {section: list(self._shots(section)) for section in outline.sections}
        self.shots = [shot for shots in self.sections.values() for shot in shots]
        entry = Entry("", [], list(outline.product.parts), None, (), False)
        self.whole = self._shot(entry, self.stage, None)

    def _shots(self, section: Section) -> Iterator[Shot]:
        work = self.stage.centred_on(section.parts) if self.outline.at_bench else self.stage
        up = None
        for entry in section.entries:
            turn = None
            if entry.up != up and entry.up:
                rotation = rotation_to(entry.up, work)
                turn = Turn.of(work.pick(entry.around), rotation) if entry.turned_from else None
                turned = work.turned(rotation.as_matrix())
                if entry.moves and entry.moves[0].stands_alone:  # The work stays as it lies.
                    yield self._shot(entry, turned, None)
                    continue
                work, up = turned, entry.up
            yield self._shot(entry, work, turn)

    def _shot(self, entry: Entry, stage: Stage, turn: Turn | None) -> Shot:
        around, parts_of = stage.pick(entry.around), self.outline.parts_of
        travels = self._travels(entry, stage, around)
        met = [hit.against for move in entry.moves for hit in move.forced]
        met += [label for move in entry.moves for label in move.cramped_by]

        def standing(labels: list[str]) -> list[Body]:
            parts = {part for label in labels for part in parts_of(label)}
            return [body for body in around if body.part.id in parts]

        bench = None
        if entry.up:
            work = extremes([*around, *(body for x in travels for body in x.bodies)])
            floor = np.vstack([work, *(travel.reach for travel in travels)])[:, 1].min()
            bench = bench_under(turn.reach if turn else work, floor, len(self.stage.bodies))
        held = standing(list(entry.held))
        tightened = standing([screw for move in entry.moves for screw in move.tightens])
        return Shot(entry, stage, travels, around, standing(met), held, tightened, bench, turn)

    def _travels(self, entry: Entry, stage: Stage, around: list[Body]) -> list[Travel]:
        # The innermost comes first, so that each of a stack is shown beyond the one before.
        way = -1 if self.reverse else 1
        travels: list[Travel] = []
        for move in entry.moves[::way]:
            travels.append(travel_of(move, stage, around, travels, self.reverse))
        return travels[::way]

"""What is seen of each part before it is judged: its outline, and the holes that it sits in."""

from collections import defaultdict

import numpy as np

from .outlines import SLEEVE, Outline, outline_of
from .places import Passage, Places, Stretch


class Evidence:
    """The shapes and places of a product's parts, which are known by number."""

    def __init__(self, places: Places) -> None:
        self.places = places
        #: The largest part is no fastener, whatever it looks like or is called.
        self.largest = places.largest(range(len(places.parts)))
        #: The outlines of the other parts that have one.
        self.outlines: dict[int, Outline] = {
            number: outline
            for number, part in enumerate(places.parts)
            if number != self.largest and (outline := outline_of(part.mesh))
        }
        #: For each headed part and each rod, what its shank passes through, from the head on.
        self.passages = {
            part: self._along_shank(part)
            for part, outline in self.outlines.items()
            if outline.family != SLEEVE
        }
        #: The kind of each fastener, once `kinds.judged` has filled it in.
        self.kinds: dict[int, str] = {}
        #: For each part, the shanks that pass through it.
        self.shanks_in: dict[int, list[int]] = defaultdict(list)
        for part, passages in self.passages.items():
            for passage in passages:
                self.shanks_in[passage.part].append(part)

    def stretch(self, part: int) -> Stretch:
        """The axis of a part that has an outline, from its head to its tip."""
        outline, placement = self.outlines[part], self.places.parts[part].placement
        turn, shift = placement[:3, :3], placement[:3, 3]
        return Stretch(turn @ outline.head + shift, turn @ outline.axis, outline.length)

    def shank(self, part: int) -> Stretch:
        """The stretch from which a part's passages are measured: all that is under its head."""
        outline = self.outlines[part]
        start = 0.0 if outline.is_countersunk else outline.head_height
        return self.stretch(part).between(start, outline.length)

    def hosts(self, part: int, reach: float = 1.1) -> list[Passage]:
        """The parts round a sleeve and within so many of its outer radii, but for its shanks."""
        reach *= self.outlines[part].outer_radius
        around = self.places.passages(part, self.stretch(part), reach)
        return [each for each in around if each.part not in self.shanks_in[part]]

    def ends_within(self, part: int) -> bool:
        """Whether the last part on a shank goes on beyond its tip."""
        outline = self.outlines[part]
        beyond = self.stretch(part).between(outline.length, outline.length + outline.radius)
        further = self.places.passages(part, beyond, 1.8 * outline.radius)
        return any(each.part == self.passages[part][-1].part for each in further)

    def lies_in_groove(self, part: int) -> bool:
        """Whether a shaft in a sleeve, or a bore round it, stands out over it on both sides."""
        outline, stretch = self.outlines[part], self.stretch(part)
        bore, rim = outline.radius, outline.outer_radius
        heights = outline.length * np.array([-0.4, 0.5, 1.4])
        middle, lip = (bore + rim) / 2, 0.1 * (rim - bore)
        for other in set(self.places.near(stretch, rim)) - {part}:
            radii = self.places.radii(part, stretch, other, heights)
            hole, shaft = (np.median(each, axis=1) for each in radii)
            if 0.8 * bore < shaft[1] < middle and shaft[::2].min() > max(shaft[1], bore) + lip:
                return True
            if middle < hole[1] < 1.2 * rim and hole[::2].max() < min(hole[1], rim) - lip:
                return True
        return False

    def _along_shank(self, part: int) -> list[Passage]:
        outline = self.outlines[part]
        reach = min(max(outline.flare, 1.8), 2.5) * outline.radius
        return self.places.passages(part, self.shank(part), reach)

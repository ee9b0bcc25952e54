"""Which kind of fastener each part is, from its shape, its place and its name."""

from collections import Counter, defaultdict
from collections.abc import Callable

import numpy as np

from ..tolerances import SUNK_BORE, TIGHT_BORE
from .fixings import INSERT, NUT, PIN, RING, SCREW, SET_SCREW, SHANKS, STUD, WASHER
from .layout import Layout, Passage, Stretch
from .names import named_fastener
from .outlines import HEADED, ROD, SLEEVE, Outline, outline_of

# The shapes that a name needs before it is believed.
_FAMILIES = {STUD: (ROD,), PIN: (ROD, HEADED, SLEEVE), INSERT: (SLEEVE,), RING: (SLEEVE,)}


class Evidence:
    """What is seen of each part. ``kinds`` has those that are taken for fasteners."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.outlines = [outline_of(part.mesh) for part in layout.parts]
        # The largest part is no fastener, whatever it looks like or is called.
        self._largest = largest = layout.largest(range(len(layout.parts)))
        self._outlined = {n: o for n, o in enumerate(self.outlines) if o and n != largest}
        names = {name: named_fastener(name) for name in {part.name for part in layout.parts}}
        self._named = [names[part.name] for part in layout.parts]
        self._named[largest] = None
        #: For each headed part and each rod, what its shank passes through.
        self.passages = {
            part: self._along_shank(part, outline)
            for part, outline in self._outlined.items()
            if outline.family != SLEEVE
        }
        #: For each part, the shanks that pass through it.
        self.shanks_in: dict[int, list[int]] = defaultdict(list)
        for part, passages in self.passages.items():
            for passage in passages:
                self.shanks_in[passage.part].append(part)
        self.kinds: dict[int, str] = {}
        for judge in (self._by_shape, self._by_name, self._nut, self._shank, self._sleeve):
            self._decide(judge)

    def stretch(self, part: int) -> Stretch:
        """The axis of a part that has an outline, from its head to its tip."""
        outline, placement = self._outlined[part], self.layout.parts[part].placement
        turn, shift = placement[:3, :3], placement[:3, 3]
        return Stretch(turn @ outline.head + shift, turn @ outline.axis, outline.length)

    def hosts(self, part: int, reach: float = 1.1) -> list[Passage]:
        """The parts round a sleeve and within so many of its outer radii, but for its shanks."""
        reach *= self._outlined[part].outer_radius
        around = self.layout.passages(part, self.stretch(part), reach)
        return [each for each in around if each.part not in self.shanks_in[part]]

    def _along_shank(self, part: int, outline: Outline) -> list[Passage]:
        start = 0.0 if outline.is_countersunk else outline.head_height
        shank = self.stretch(part).between(start, outline.length)
        reach = min(max(outline.outer_radius, 1.8 * outline.radius), 2.5 * outline.radius)
        return self.layout.passages(part, shank, reach)

    def _decide(self, judge: Callable[[int], str | None]) -> None:
        """Judge the parts that have no kind yet. Copies follow, if a quarter of them are alike."""
        copies = defaultdict(list)
        for number, part in enumerate(self.layout.parts):
            if number not in self.kinds:
                copies[part.mesh].append(number)
        for parts in copies.values():
            found = {part: kind for part in parts if (kind := judge(part))}
            for kind, count in Counter(found.values()).most_common(1):
                if 4 * count >= len(parts) and judge != self._by_name:
                    found = {part: kind for part in parts if part != self._largest} | found
            self.kinds |= found

    def _by_shape(self, part: int) -> str | None:
        """Only fasteners have a drive on a shank, or six flats round a bore."""
        outline = self._outlined.get(part)
        if not outline or not outline.drive:
            return None
        if outline.family == SLEEVE:
            return NUT if 1.3 < outline.flare < 3.3 and 0.2 < outline.slenderness < 2.2 else None
        if outline.family == ROD:
            is_short = outline.slenderness < 8 and bool(self.passages[part])
            return SET_SCREW if is_short and outline.drive_width else None
        # A square head, unlike any other drive, is as likely to be a plain block.
        return SCREW if outline.slenderness > 0.5 and outline.flats != 4 else None

    def _by_name(self, part: int) -> str | None:
        """A name counts unless the shape speaks against it."""
        kind, outline = self._named[part], self._outlined.get(part)
        family = outline.family if outline else None
        if kind in _FAMILIES:
            return kind if outline and family in _FAMILIES[kind] and outline.flare < 2.5 else None
        if kind in (SCREW, SET_SCREW) and outline:
            if family == SLEEVE:
                return SCREW if outline.length > 2 * outline.outer_radius else None
            return SCREW if family == HEADED else kind
        return None if kind in (NUT, WASHER) and family == HEADED else kind

    def _nut(self, part: int) -> str | None:
        """A square or T nut is a small block that fits a shank, beyond a larger part."""
        outline, extents = self.outlines[part], 2 * self.layout.halves[part]
        if outline and (outline.is_round or outline.family != SLEEVE):
            return None
        for shank in self.shanks_in[part]:
            own, passages = self._outlined[shank], self.passages[shank]
            place = [each.part for each in passages].index(part)
            passage, width = passages[place], 2 * own.radius
            stretch = self.stretch(shank)
            aside = np.linalg.norm(
                np.cross(self.layout.centres[part] - stretch.origin, stretch.axis)
            )
            beside = [self.layout.sizes[each.part] for each in passages[:place]]
            if (
                own.family == HEADED
                and passage.is_round
                and 0.7 < passage.bore / own.radius < 1.15
                and passage.end - passage.start < 1.8 * width
                and extents.max() < 5 * width
                and np.median(extents) < 3.6 * width
                and aside < 0.5 * width
                and max(beside, default=0) > 2 * self.layout.sizes[part]
                and len(self.shanks_in[part]) == 1
                and all(each.bore > TIGHT_BORE * own.radius for each in passages[place + 1 :])
            ):
                return NUT
        return None

    def _shank(self, part: int) -> str | None:
        """Without a drive, it is its nut, its thread or its holes that make a screw or a pin."""
        if not (passages := self.passages.get(part)):
            return None
        outline = self._outlined[part]
        bores = np.array([each.bore for each in passages]) / outline.radius
        has_nut = any(self.kinds.get(each.part) == NUT for each in passages)
        is_tapped = bool(bores[-1] < SUNK_BORE and passages[-1].is_round)
        is_pin = len(passages) > 1 and bool(((bores > 0.9) & (bores < 1.1)).all())
        is_pin &= 1.2 < outline.slenderness < 15 and self._is_small(part, passages)
        if outline.family == ROD:
            if has_nut:
                return STUD
            if outline.drive and outline.slenderness < 8 and (is_tapped or outline.is_ribbed):
                return SET_SCREW
            if outline.is_ribbed and 2 < outline.slenderness < 8:
                return STUD if len(passages) > 1 else SET_SCREW
            return PIN if is_pin else None
        if has_nut or (outline.is_ribbed and outline.slenderness > 1):
            return SCREW
        if any(self._is_screwed_into(part, other) for other in self.shanks_in[part]):
            return SCREW  # It is the barrel of a binding post.
        height = outline.head_height / (2 * outline.radius)
        is_usual = 1.35 < outline.flare < 2.4 and 0.25 < height < 1.2 and outline.slenderness > 1.2
        is_seated = passages[0].start < outline.head_height + outline.radius
        clamps = len(passages) > 1 and is_seated and self._is_small(part, passages)
        if (
            clamps
            and (is_tapped or bores[0] > TIGHT_BORE)
            and (is_usual or (is_tapped and bores[-1] > 0.7))
        ):
            return SCREW
        if clamps and is_usual and (height > 0.8 or outline.is_countersunk):
            return SCREW
        return PIN if is_pin else None

    def _is_screwed_into(self, part: int, other: int) -> bool:
        """Whether a screw nearly as thick enters a part's tip, along its axis."""
        is_opposed = self.stretch(part).axis @ self.stretch(other).axis < -0.99
        is_alike = 0.6 < self._outlined[other].radius / self._outlined[part].radius < 1
        return bool(self.kinds.get(other) == SCREW and is_opposed and is_alike)

    def _is_small(self, part: int, passages: list[Passage]) -> bool:
        sizes = self.layout.sizes
        return bool(3 * sizes[part] < max(sizes[each.part] for each in passages))

    def _sleeve(self, part: int) -> str | None:
        """A washer is thin and on a shank; an insert is set in a part; a ring lies in a groove."""
        outline = self._outlined.get(part)
        if not outline or outline.family != SLEEVE or not outline.is_round:
            return None
        shanks = [
            s for s in self.shanks_in[part] if self._outlined[s].radius > 0.7 * outline.radius
        ]
        is_screwed = any(self.kinds.get(shank) in SHANKS for shank in shanks)
        is_thin = outline.length < 0.45 * outline.outer_radius
        if is_thin and outline.flare < 1.7 and not is_screwed and self._lies_in_groove(part):
            return RING
        # A spring washer is split, and twice as high as it is thick.
        is_flat = (
            outline.slenderness < 0.6 if outline.is_open else is_thin and outline.slenderness < 0.35
        )
        if shanks and is_flat:
            return WASHER if (1.25 if is_screwed else 1.6) < outline.flare < 4.5 else None
        if 1.25 < outline.flare < 2.3 and 0.7 < outline.slenderness < 3.5:
            is_last = any(
                self.kinds.get(shank) == SCREW
                and outline.radius < TIGHT_BORE * self._outlined[shank].radius
                and all(
                    each.part == part or each.bore > outline.radius for each in self.passages[shank]
                )
                for shank in shanks
            )
            if is_last or outline.is_ribbed:
                bores = [each.bore for each in self.hosts(part) if each.is_round]
                is_sunk = min(bores, default=np.inf) < SUNK_BORE * outline.outer_radius
                if bores and is_last + is_sunk + outline.is_ribbed >= 2:
                    return INSERT
        return None

    def _lies_in_groove(self, part: int) -> bool:
        """Whether one part stands out over it on both sides, from within or from without."""
        outline, stretch = self._outlined[part], self.stretch(part)
        heights = outline.length * np.array([-0.4, 0.5, 1.4])
        middle = (outline.radius + outline.outer_radius) / 2
        margin = 0.1 * (outline.outer_radius - outline.radius)
        for other in self.layout.near(stretch, outline.outer_radius):
            if other != part:
                radii = self.layout.radii(part, stretch, other, heights)
                inner, outer = (np.median(each, axis=1) for each in radii)
                if (
                    0.8 * outline.radius < outer[1] < middle
                    and outer[::2].min() > max(outer[1], outline.radius) + margin
                ):
                    return True
                if (
                    middle < inner[1] < 1.2 * outline.outer_radius
                    and inner[::2].max() < min(inner[1], outline.outer_radius) - margin
                ):
                    return True
        return False

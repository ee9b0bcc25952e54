"""Which kind of fastener each part is, from its shape, its name and its place, in that order.

The ratios are those of the standards, a little widened. A *flare* is the greatest radius in radii
of the shank or the bore, and a *slenderness* is the length in diameters.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from ...kernels.arrays import Floats
from ...model.assembly import Part
from ..tolerances import SUNK_BORE, TIGHT_BORE
from .evidence import Evidence
from .fixings import INSERT, NUT, PIN, RING, RIVET, SCREW, SET_SCREW, SHANKS, STUD, WASHER
from .names import named_fastener
from .outlines import HEADED, ROD, SLEEVE
from .places import Places

# The outlines that a name needs before it is believed.
_FAMILIES = {STUD: (ROD,), PIN: (ROD, HEADED, SLEEVE), INSERT: (SLEEVE,), RING: (SLEEVE,)}


def judged(parts: Sequence[Part]) -> Evidence:
    """The evidence on some parts, with the kind of each that is a fastener."""
    evidence = Evidence(Places(parts))
    judge = _Judge(evidence)
    judge.decide(judge.by_shape)
    judge.decide(judge.by_name, for_copies=False)
    # Nuts tell which shanks are screws, and screws tell which sleeves are washers.
    for by_place in (judge.block_by_place, judge.shank_by_place, judge.sleeve_by_place):
        judge.decide(by_place)
    evidence.kinds = dict(sorted(judge.kinds.items()))
    return evidence


class _Judge:
    """The rules, each of which gives a part's kind or None, and the ``kinds`` found so far."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence, self._places = evidence, evidence.places
        self._outlines, self._passages = evidence.outlines, evidence.passages
        self._named = {name: named_fastener(name) for name in {p.name for p in self._places.parts}}
        self.kinds: dict[int, str] = {}

    def decide(self, rule: Callable[[int], str | None], for_copies: bool = True) -> None:
        """Judge the parts that have no kind yet. Copies follow, if a quarter of them are alike."""
        copies = defaultdict(list)
        for number, part in enumerate(self._places.parts):
            if number not in self.kinds and number != self._evidence.largest:
                copies[part.mesh].append(number)
        decided: dict[int, str] = {}
        for parts in copies.values():
            found = {part: kind for part in parts if (kind := rule(part))}
            for kind, count in Counter(found.values()).most_common(1):
                if for_copies and 4 * count >= len(parts):
                    decided |= dict.fromkeys(parts, kind)
            decided |= found
        self.kinds |= decided

    def by_shape(self, part: int) -> str | None:
        """Only fasteners have a drive on a shank, or six flats round a bore."""
        outline = self._outlines.get(part)
        if not outline or not outline.drive:
            return None
        if outline.family == SLEEVE:
            return NUT if 1.3 < outline.flare < 3.3 and 0.2 < outline.slenderness < 2.2 else None
        if outline.family == ROD:
            is_short = outline.slenderness < 8 and bool(self._passages[part])
            return SET_SCREW if is_short and outline.drive_width else None
        # A square head, unlike any other drive, is as likely to be a plain block.
        return SCREW if outline.slenderness > 0.5 and outline.flats != 4 else None

    def by_name(self, part: int) -> str | None:
        """A name counts unless the shape speaks against it."""
        kind, outline = self._named[self._places.parts[part].name], self._outlines.get(part)
        if not outline:
            return None if kind in _FAMILIES else kind
        if kind in _FAMILIES:
            return kind if outline.family in _FAMILIES[kind] and outline.flare < 2.5 else None
        if kind in (SCREW, SET_SCREW):
            if outline.family == SLEEVE:
                return SCREW if outline.length > 2 * outline.outer_radius else None
            return SCREW if outline.family == HEADED else kind
        return None if kind in (NUT, WASHER) and outline.family == HEADED else kind

    def block_by_place(self, part: int) -> str | None:
        """A square or T nut is a small block on the end of one screw, beyond a large part."""
        outline, shanks = self._outlines.get(part), self._evidence.shanks_in[part]
        if len(shanks) != 1 or (outline and (outline.is_round or outline.family != SLEEVE)):
            return None
        places, (shank,) = self._places, shanks
        screw, passages = self._outlines[shank], self._passages[shank]
        place = [each.part for each in passages].index(part)
        hole, width = passages[place], 2 * screw.radius
        origin, axis, _ = self._evidence.stretch(shank)
        fits = hole.is_round and 0.7 < hole.bore / screw.radius < 1.15
        is_central = np.linalg.norm(np.cross(places.centres[part] - origin, axis)) < 0.5 * width
        is_small = hole.end - hole.start < 1.8 * width
        is_small &= bool((np.sort(2 * places.halves[part])[1:] < (3.6 * width, 5 * width)).all())
        clamps = any(places.sizes[each.part] > 2 * places.sizes[part] for each in passages[:place])
        is_last = all(each.bore > TIGHT_BORE * screw.radius for each in passages[place + 1 :])
        is_nut = screw.family == HEADED and fits and is_central and is_small and clamps and is_last
        return NUT if is_nut else None

    def shank_by_place(self, part: int) -> str | None:
        """Without a drive, it is its nut, its thread or its holes that make a screw or a pin."""
        if not self._passages.get(part):
            return None
        outline, bores = self._outlines[part], self._bores(part)
        if outline.has_tail:
            return RIVET if self._joins(part) and outline.slenderness < 6 else None
        kind = self._threaded_rod(part) if outline.family == ROD else self._plain_screw(part)
        fits = bool(((bores > 0.9) & (bores < 1.1)).all())
        is_pin = fits and self._joins(part) and 1.2 < outline.slenderness < 15
        return kind or (PIN if is_pin else None)

    def _threaded_rod(self, part: int) -> str | None:
        outline = self._outlines[part]
        if self._has_nut(part):
            return STUD
        if outline.slenderness > 8:
            return None  # It may be a lead screw.
        if outline.drive and (self._is_tapped(part) or outline.is_ribbed):
            return SET_SCREW
        if outline.is_ribbed and outline.slenderness > 2:
            return STUD if self._joins(part) else SET_SCREW
        return None

    def _plain_screw(self, part: int) -> str | None:
        outline, bores = self._outlines[part], self._bores(part)
        if self._has_nut(part):
            # An axle, which no tool turns, is stepped down for its nut.
            return STUD if outline.is_stepped and not outline.drive else SCREW
        if (outline.is_ribbed and outline.slenderness > 1) or self._is_barrel(part):
            return SCREW
        is_seated = self._passages[part][0].start < outline.radius
        if not (is_seated and self._joins(part)):
            return None
        if self._is_tapped(part) and bores[-1] > 0.7:
            return SCREW
        height = outline.head_height / (2 * outline.radius)
        if not (1.35 < outline.flare < 2.4 and 0.25 < height < 1.2 and outline.slenderness > 1.2):
            return None
        # A pin with such a head would fit its holes, and go right through them.
        is_loose = bores[0] > TIGHT_BORE or self._is_tapped(part)
        has_screws_head = height > 0.8 or outline.is_countersunk
        return SCREW if is_loose or has_screws_head or self._evidence.ends_within(part) else None

    def sleeve_by_place(self, part: int) -> str | None:
        """A ring lies in a groove; a washer is thin and on a shank; an insert is set in a part."""
        outline = self._outlines.get(part)
        if not outline or outline.family != SLEEVE or not outline.is_round:
            return None
        shanks = self._evidence.shanks_in[part]
        shanks = [each for each in shanks if self._outlines[each].radius > 0.7 * outline.radius]
        is_screwed = any(self.kinds.get(shank) in SHANKS for shank in shanks)
        is_thin = outline.length < 0.45 * outline.outer_radius
        may_be_ring = is_thin and outline.flare < 1.7 and not is_screwed
        if may_be_ring and self._evidence.lies_in_groove(part):
            return RING
        # A spring washer is split, and twice as high as it is thick.
        is_flat = (is_thin and outline.slenderness < 0.35) or (
            outline.is_open and outline.slenderness < 0.6
        )
        if shanks and is_flat:
            return WASHER if (1.25 if is_screwed else 1.6) < outline.flare < 4.5 else None
        return INSERT if self._is_insert(part, shanks) else None

    def _is_insert(self, part: int, shanks: list[int]) -> bool:
        """Two signs of three: it is knurled, it is sunk in its host, and it alone grips a screw."""
        outline = self._outlines[part]
        if not (1.25 < outline.flare < 2.3 and 0.7 < outline.slenderness < 3.5):
            return False
        grips = any(
            self.kinds.get(shank) == SCREW
            and outline.radius < TIGHT_BORE * self._outlines[shank].radius
            and all(p.part == part or p.bore > outline.radius for p in self._passages[shank])
            for shank in shanks
        )
        if not (grips or outline.is_ribbed):
            return False
        bores = [host.bore for host in self._evidence.hosts(part) if host.is_round]
        is_sunk = bool(bores) and min(bores) < SUNK_BORE * outline.outer_radius
        return bool(bores) and grips + is_sunk + outline.is_ribbed >= 2

    def _bores(self, part: int) -> Floats:
        """The radii of the holes on a shank, in its own."""
        return np.array([each.bore for each in self._passages[part]]) / self._outlines[part].radius

    def _has_nut(self, part: int) -> bool:
        return any(self.kinds.get(each.part) == NUT for each in self._passages[part])

    def _is_tapped(self, part: int) -> bool:
        return bool(self._bores(part)[-1] < SUNK_BORE and self._passages[part][-1].is_round)

    def _joins(self, part: int) -> bool:
        """Whether a shank passes through two parts or more, of which one is much larger."""
        sizes = self._places.sizes[[each.part for each in self._passages[part]]]
        return len(sizes) > 1 and bool(sizes.max() > 3 * self._places.sizes[part])

    def _is_barrel(self, part: int) -> bool:
        """Whether a screw nearly as thick enters its tip, as in a binding post."""
        evidence, radius = self._evidence, self._outlines[part].radius
        return any(
            self.kinds.get(other) == SCREW
            and evidence.stretch(part).axis @ evidence.stretch(other).axis < -0.99
            and 0.6 * radius < self._outlines[other].radius < radius
            for other in evidence.shanks_in[part]
        )

"""What fastens parts to each other: screw joints and tight fits."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...model.assembly import Part
from ..measuring.survey import Pair, Survey
from ..recognition import Hardware
from ..recognition.fixings import (
    INSERT,
    NUT,
    PIN,
    RING,
    RIVET,
    SCREW,
    SET_SCREW,
    STUD,
    WASHER,
    Joint,
)
from ..sets import set_of
from ..tolerances import BLOCKING, OPPOSITE
from .patches import EXACT, OVERLAP, Patch

#: What can keep a part in place. Where several do, the last is named.
JOINTS = LOOSE, SCREWED, PRESSED, BONDED = "loose", "screwed", "pressed", "bonded"
# These are made to pass through their holes, however tightly those are drawn.
_PASSING = (SCREW, STUD, SET_SCREW, RIVET, WASHER)


class Tie(NamedTuple):
    """Once all of ``needs`` are in place, they and the ``members`` in place are one piece.

    These are sets of parts. The ``owners`` are those of which it is said that they are so joined.
    """

    kind: str
    needs: int
    members: int
    owners: int

    @classmethod
    def between(cls, kind: str, owner: int, other: int) -> "Tie":
        """A tie of two parts."""
        both = 1 << owner | 1 << other
        return cls(kind, both, both, 1 << owner)


def screw_ties(survey: Survey, patches: Mapping[Pair, Patch]) -> Iterator[Tie]:
    """For each part that holds a screw's thread, all that the screw clamps to it."""
    hardware = survey.hardware
    yield from _lone_threads(hardware, patches)
    for joint in hardware.joints:
        screw, stack, kind = joint.screw, joint.stack, hardware.kinds[joint.screw]
        holders = [
            place
            for place, part in enumerate(stack)
            if part == joint.anchor or (screw, part) in hardware.threaded
        ]
        if not holders and kind == SCREW and _ends_in_slot(joint, survey):
            holders = [len(stack) - 1]
        for place in holders:
            needs = set_of([screw, stack[place]])
            if kind == STUD:  # It has no head, so it clamps only between two holders.
                yield Tie(SCREWED, needs, needs, needs)
                needs |= 1 << stack[holders[0]]
            members = needs | set_of(stack[holders[0] if kind == STUD else 0 : place])
            if kind == SET_SCREW:
                members |= set_of(_at_tip(joint, hardware, patches))
            yield Tie(SCREWED, needs, members, members)


def _ends_in_slot(joint: Joint, survey: Survey) -> bool:
    """Whether a screw clamps something and ends within the next part, whose nut is not drawn."""
    if len(joint.clamped) < 2:
        return False
    arrangement, last = survey.arrangement, joint.stack[-1]
    offset = survey.hardware.fasteners[joint.screw].tip - arrangement.centres[last]
    return bool((abs(offset @ arrangement.rotations[last]) < arrangement.extents[last] / 2).all())


def _lone_threads(hardware: Hardware, patches: Mapping[Pair, Patch]) -> Iterator[Tie]:
    """A screw or nut that is in no joint, as on a spindle, is threaded at its longest tight fit."""
    jointed = {part for joint in hardware.joints for part in (joint.screw, *joint.nuts)}
    mates: dict[int, int] = {}
    for pair, patch in sorted(patches.items(), key=lambda item: item[1].area):
        if patch.fit >= EXACT and patch.is_round:
            inner, outer = pair[patch.inner], pair[1 - patch.inner]
            if hardware.kinds.get(inner) == SCREW:
                mates[inner] = outer
            if hardware.kinds.get(outer) == NUT:
                mates[outer] = inner
    return (Tie.between(SCREWED, *pair) for pair in mates.items() if pair[0] not in jointed)


def _at_tip(joint: Joint, hardware: Hardware, patches: Mapping[Pair, Patch]) -> Iterator[int]:
    """What a set screw presses on."""
    axis = hardware.fasteners[joint.screw].axis
    for pair, patch in patches.items():
        if joint.screw in pair and (abs(patch.normals @ axis) > OPPOSITE).any():
            yield sum(pair) - joint.screw


def fit_ties(
    hardware: Hardware, patches: Mapping[Pair, Patch], bearings: int, sizes: list[float]
) -> Iterator[Tie]:
    """The fits that are surely tight: overlaps, and the exact seats of what is made to be pressed.

    Designers draw sliding fits exact too, so any other exact fit counts only if nothing else holds,
    or if a collar is pushed home against a shoulder and touches nothing else.
    """
    kinds, touched = hardware.kinds, Counter(part for pair in patches for part in pair)
    for screw, host in sorted(hardware.threaded):
        if kinds.get(screw) == INSERT:
            yield Tie.between(PRESSED, screw, host)
    for pair, patch in patches.items():
        if not can_grip(pair, patch, hardware):
            continue
        inner, outer = pair[patch.inner], pair[1 - patch.inner]
        is_made_for_it = kinds.get(inner) in (PIN, INSERT) or bearings >> inner & 1
        is_collar = touched[outer] == 1 and sizes[outer] < sizes[inner] and _has_one_shoulder(patch)
        is_ring = RING in map(kinds.get, pair)
        if patch.fit == OVERLAP or is_ring or is_made_for_it or is_collar:
            yield Tie.between(PRESSED, *sorted(pair, key=sizes.__getitem__))


def _has_one_shoulder(patch: Patch) -> bool:
    """Whether some contact has none that opposes it."""
    return bool(((patch.normals @ patch.normals.T).min(axis=1, initial=0) > -BLOCKING).any())


def can_grip(pair: Pair, patch: Patch, hardware: Hardware) -> bool:
    """Whether one part is tight all round the other, and neither is made to slip in.

    An exact fit grips only if it is round: a tenon or a nut that is drawn so still needs fixing.
    """
    kinds = [hardware.kinds.get(part) for part in pair]
    is_tight = patch.fit >= (EXACT if patch.is_round and NUT not in kinds else OVERLAP)
    return is_tight and kinds[1 - patch.inner] != NUT and not set(kinds) & set(_PASSING)


_BEARING = re.compile(
    r"bearing|bush(ing)?\b|lager|buchse|roulement|rodamiento|cuscinetto|轴承|ベアリング|dowel|magnet"
    r"|\b(f|mr|mf)?6\d{2,3}[ -]?(zz|2z|2?rs)\b|\blm\d+l?uu\b"
)
_NO_BEARING = re.compile(r"holder|housing|mount|block|cap|cover|spacer|shaft|support|retainer")


def bearings_among(parts: Sequence[Part], unit_of: Sequence[int]) -> int:
    """The set of the parts that their name, or their unit's, shows to be made for a tight seat."""

    def is_named(name: str) -> bool:
        plain = name.casefold().replace("_", " ")
        return bool(_BEARING.search(plain)) and not _NO_BEARING.search(plain)

    return set_of(
        number
        for number, (part, unit) in enumerate(zip(parts, unit_of, strict=True))
        if is_named(part.name) or (unit.bit_count() > 1 and any(map(is_named, part.within[-1:])))
    )

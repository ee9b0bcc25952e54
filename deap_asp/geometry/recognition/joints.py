"""Placing the fasteners, and finding what each screw joins."""

from dataclasses import replace

import numpy as np

from ...kernels.arrays import Floats
from ..tolerances import SUNK_BORE, TAPPED_BORE, TIGHT_BORE
from .evidence import Evidence
from .fixings import INSERT, NUT, RIVET, SCREW, SET_SCREW, SHANKS, STUD, WASHER, Fixing, Joint
from .names import HAND, named_drive
from .outlines import HEADED, SCREWDRIVER, SLEEVE, SPANNER
from .places import Passage

Pair = tuple[int, int]


class Joinery:
    """Each fastener's ``fixings``, the ``joints``, and the pairs that are ``threaded`` together."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence, self._kinds = evidence, evidence.kinds
        placed = {part: self._fixing(part) for part in sorted(self._kinds)}
        self.fixings = {part: fixing for part, fixing in placed.items() if fixing}
        self.joints: list[Joint] = []
        self.threaded: set[Pair] = set()
        for part, fixing in list(self.fixings.items()):
            if fixing.kind in SHANKS and evidence.passages.get(part):
                self._join(part)
            elif fixing.kind == INSERT:
                self.threaded |= {(part, host.part) for host in evidence.hosts(part)}

    def _fixing(self, part: int) -> Fixing | None:
        evidence, kind = self._evidence, self._kinds[part]
        if not (outline := evidence.outlines.get(part)):
            return self._on_shank(part) if kind in (NUT, WASHER) else None
        head, axis, length = evidence.stretch(part)
        drive = outline.drive
        if kind in (SCREW, SET_SCREW):
            name = evidence.places.parts[part].name
            drive = drive or (HAND if outline.is_knurled else named_drive(name) or SCREWDRIVER)
        elif kind != NUT or self._is_captive(part):
            drive = {RIVET: "riveter", INSERT: "press"}.get(kind)
        return Fixing(
            kind,
            head,
            head + length * axis,
            outline.radius,
            outline.outer_radius,
            outline.head_height,
            outline.family == HEADED or (outline.family != SLEEVE and bool(outline.drive)),
            drive or HAND,
            outline.drive_width if drive == outline.drive else None,
            outline.is_countersunk,
        )

    def _is_captive(self, nut: int) -> bool:
        """Whether a pocket or a slot keeps a nut from turning, so that it needs no spanner."""
        outline = self._evidence.outlines.get(nut)
        if not outline or outline.drive != SPANNER or not outline.drive_width:
            return False
        corner = outline.drive_width / 3**0.5
        hosts = self._evidence.hosts(nut, corner / outline.outer_radius)
        return any(
            h.bore > outline.radius and h.end - h.start > 0.4 * outline.length for h in hosts
        )

    def _on_shank(self, part: int) -> Fixing | None:
        """A nut that is not round, such as a T nut, takes its axis from the screw in it."""
        evidence = self._evidence
        for shank in evidence.shanks_in[part]:
            passage = next(each for each in evidence.passages[shank] if each.part == part)
            origin, axis, _ = evidence.stretch(shank)
            own = evidence.places.parts[part]
            points = own.mesh.vertices @ own.placement[:3, :3].T + own.placement[:3, 3] - origin
            heights, widest = points @ axis, np.linalg.norm(np.cross(points, axis), axis=1).max()
            if np.ptp(heights) > 0:
                head, tip = origin + heights.min() * axis, origin + heights.max() * axis
                return Fixing(self._kinds[part], head, tip, passage.bore, float(widest))
        return None

    def _join(self, screw: int) -> None:
        passages = self._stack(screw)
        fixing, kinds = self.fixings[screw], self._kinds
        stack = tuple(each.part for each in passages)
        anchor = self._anchor(screw, passages)
        nuts = tuple(part for part in stack if kinds.get(part) == NUT)
        washers = tuple(part for part in stack if kinds.get(part) == WASHER)
        clamped = tuple(part for part in stack if part not in (anchor, *nuts, *washers))
        self.joints.append(Joint(screw, stack, clamped, washers, nuts, anchor))
        if fixing.kind != RIVET:
            sunk = [each.part for each in passages if each.bore < SUNK_BORE * fixing.radius]
            held = (anchor, *nuts, *(part for part in sunk if part not in washers))
            self.threaded |= {(screw, part) for part in held if part is not None}

        borne = [place for place, part in enumerate(stack) if part not in nuts + washers]
        for place, part in enumerate(stack):
            if part in self.fixings and part in nuts + washers:
                is_first = bool(borne) and place < borne[0]
                is_directed = part in nuts or is_first or not borne or place > borne[-1]
                self._point(part, fixing.axis * (1 if is_first else -1), is_directed)

    def _stack(self, screw: int) -> list[Passage]:
        """What is on a screw, from its head on. A stud's head is the end that has the nut."""
        fixing, passages = self.fixings[screw], self._evidence.passages[screw]
        kinds = [self._kinds.get(each.part) for each in passages]
        if fixing.kind == STUD and not fixing.head_height and NUT in kinds:
            borne = [place for place, kind in enumerate(kinds) if kind not in (NUT, WASHER)] or [0]
            before, after = NUT in kinds[: borne[0]], NUT in kinds[borne[-1] :]
            self._point(screw, fixing.axis * (-1 if after and not before else 1), before != after)
            return passages[::-1] if after and not before else passages
        # What lies beyond the last nut is passed, and not clamped.
        last = max((place for place, kind in enumerate(kinds) if kind == NUT), default=len(kinds))
        return passages[: last + 1]

    def _anchor(self, screw: int, passages: list[Passage]) -> int | None:
        """What holds the thread: a nut, an insert, or else the last hole that is narrow enough."""
        fixing, kinds = self.fixings[screw], self._kinds
        holder = next((p.part for p in passages if kinds.get(p.part) in (NUT, INSERT)), None)
        holes = [each for each in passages if kinds.get(each.part) not in (NUT, WASHER)]
        is_set_in = fixing.kind == STUD and fixing.directed and not fixing.head_height
        if not holes or (holder is not None and not is_set_in):
            return holder
        last, tight = holes[-1], [p.part for p in holes if p.bore < TIGHT_BORE * fixing.radius]
        # A tapped hole may be drawn too wide, but a screw that stands out of it wants a nut.
        is_flush = last.end > self._evidence.shank(screw).length - fixing.radius
        is_tapped = is_flush and last.is_round and last.bore < TAPPED_BORE * fixing.radius
        # One that ends in a round hole has lost its insert, or else nothing could hold it.
        is_tapped |= last.is_round and fixing.kind == SCREW and self._evidence.ends_within(screw)
        if fixing.kind == RIVET or (is_tapped and not tight):
            return last.part
        return tight[-1] if tight else holder

    def _point(self, part: int, way: Floats, is_directed: bool) -> None:
        fixing = self.fixings[part]
        ends = (fixing.head, fixing.tip) if fixing.axis @ way > 0 else (fixing.tip, fixing.head)
        self.fixings[part] = replace(fixing, head=ends[0], tip=ends[1], directed=is_directed)

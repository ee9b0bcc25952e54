"""When each part is in sight, and where, as the whole plan plays."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from ...kernels.arrays import Floats
from .stage import UP
from .storyboard import Shot, Storyboard
from .travel import Travel

_MOVE_SECONDS = 1.0
_TURN_SECONDS = 2.0
_REST_SECONDS = 0.25


@dataclass
class Track:
    """One part's key frames, by time. It glides between ``offsets``, which are in the assembly's
    axes. ``shown`` and ``held`` keep their values until the next key."""

    offsets: dict[float, Floats] = field(default_factory=lambda: {0.0: np.zeros(3)})
    shown: dict[float, bool] = field(default_factory=dict)
    held: dict[float, bool] = field(default_factory=lambda: {0.0: False})


class Placing(NamedTuple):
    """How the work lies on a bench whose top is at height zero: it is turned, and then shifted."""

    upright: Floats
    shift: Floats


class Timeline:
    """The key frames of a whole plan. Its sections play in turn, each alone, and its moves singly.

    ``tracks`` are by the parts' ids. ``placings``, by time, is empty without a bench. ``starts``
    has the time at which each shot begins.
    """

    def __init__(self, board: Storyboard) -> None:
        self.tracks = {label: Track() for label in board.stage.bodies}
        self.placings: dict[float, Placing] = {}
        self.starts: dict[Shot, float] = {}
        self._now = 0.0
        for section, shots in board.sections.items():
            standing = set(section.parts if board.reverse else [])
            for label, track in self.tracks.items():
                track.shown[self._now] = label in standing
            if shots[0].bench:
                self.placings[self._now] = _placing(shots[0])
            for shot in shots:
                self._play(shot)
            self._now += _MOVE_SECONDS
            if self.placings:  # The work lies still until the next section takes its place.
                self.placings[self._now - _REST_SECONDS / 8] = self.placings[max(self.placings)]
        for track in self.tracks.values():
            track.shown[self._now] = track.shown[max(track.shown)]

    def _play(self, shot: Shot) -> None:
        self.starts[shot] = start = self._now
        if shot.turn:
            self._turn(shot, shot.turn.rises)
        for travel in shot.travels:
            self._move(travel, shot.stage.upright)
        if shot.bench and not shot.turn:
            self.placings[start + _REST_SECONDS] = self.placings[self._now] = _placing(shot)
        for body in shot.held:
            self.tracks[body.part.id].held |= {start: True, self._now: False}

    def _turn(self, shot: Shot, rises: Floats) -> None:
        start = self._now + _REST_SECONDS
        self._now = start + _TURN_SECONDS
        for share, rise in zip(np.linspace(0, 1, len(rises)).tolist(), rises, strict=True):
            self.placings[start + share * _TURN_SECONDS] = _placing(shot, share, rise)

    def _move(self, travel: Travel, upright: Floats) -> None:
        before, start = self._now, self._now + _REST_SECONDS
        self._now = end = start + _MOVE_SECONDS
        path, home = travel.path @ upright, np.zeros(3)
        corners = path if travel.is_outwards else path[::-1]
        # Each leg takes as long as the others, so that a short one can be seen too.
        keys = dict(zip(np.linspace(start, end, len(corners)).tolist(), corners, strict=True))
        for body in travel.bodies:
            track = self.tracks[body.part.id]
            # Between its place and the end of its path, a part goes back unseen.
            if travel.is_outwards:
                track.offsets |= keys | {end + _REST_SECONDS: home}
                track.shown[end] = False
            else:
                track.offsets |= {before: home} | keys
                track.shown[start] = True


def _placing(shot: Shot, share: float = 1.0, rise: float = 0.0) -> Placing:
    """How the work lies in the shot, or once a share of its turn is made."""
    assert shot.bench is not None
    upright = shot.stage.upright
    if shot.turn:
        back = Rotation.from_rotvec((share - 1) * shot.turn.angle * shot.turn.axis)
        upright = back.as_matrix() @ upright
    floor = shot.bench.extremes[:, 1].max()
    return Placing(upright, (rise - floor) * UP - upright @ shot.stage.pivot)

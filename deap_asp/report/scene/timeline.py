"""When each part is in sight, and where, as the whole plan plays."""

from dataclasses import dataclass, field

import numpy as np

from ...kernels.arrays import Floats
from .stage import Body
from .storyboard import Storyboard

_MOVE_SECONDS = 1.0
_REST_SECONDS = 0.25


@dataclass
class Track:
    """One body's keys by time. It glides between ``offsets``; ``shown`` holds until the next."""

    offsets: dict[float, Floats] = field(default_factory=lambda: {0.0: np.zeros(3)})
    shown: dict[float, bool] = field(default_factory=dict)


def tracks_of(board: Storyboard) -> dict[Body, Track]:
    """The sections play in turn, each alone on the stage, and the moves one at a time."""
    tracks = {body: Track() for body in board.stage.bodies.values()}
    now = 0.0
    for section in board.sections:
        standing = set(section.bodies if board.reverse else [])
        for body, track in tracks.items():
            track.shown[now] = body in standing
        for travel in (travel for shot in section.shots for travel in shot.travels):
            start, end = now + _REST_SECONDS, now + _REST_SECONDS + _MOVE_SECONDS
            home = np.zeros(3)
            for body in travel.bodies:
                offsets, shown = tracks[body].offsets, tracks[body].shown
                # Between its place and the end of its way, a body goes back unseen.
                if board.reverse:
                    offsets |= {start: home, end: travel.offset, end + _REST_SECONDS: home}
                    shown[end] = False
                else:
                    offsets |= {now: home, start: travel.offset, end: home}
                    shown[start] = True
            now = end
        now += _MOVE_SECONDS
    for track in tracks.values():
        track.shown[now] = track.shown[max(track.shown)]
    return tracks

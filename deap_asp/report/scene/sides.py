"""Choosing the side from which to show each step, by testing what can be seen from each."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Floats
from .bench import Turn
from .camera import HOME, Side, View
from .canvas import Canvas
from .stage import Body, extremes
from .storyboard import Shot
from .travel import Travel

SIDES = [
    *(Side(yaw, pitch) for pitch in (28, -28) for yaw in (35, 60, 120, 145, 215, 240, 300, 325)),
    *(Side(yaw, pitch) for pitch in (62, -62) for yaw in (35, 125, 215, 305)),
]
_SIZE = (320, 320)
# A part counts as shown if this share of it is in sight.
_ENOUGH = 0.5
_MOST_PICTURES = 3
_MOST_AT_A_BENCH = 6  # There, equal parts from all six sides may be one step.
# A picture is at most this many times as large as the part's way, so that small parts show.
_CONTEXT = 3.6
# Parts smaller than this share of their picture get a close-up as well.
_TINY = 0.045


class Sight(NamedTuple):
    """One picture of a step, before it is drawn: its view, and the travels that get an arrow."""

    view: View
    travels: list[Travel]
    is_close: bool = False


def sights_of(shots: Sequence[Shot], reverse: bool) -> dict[Shot, list[Sight]]:
    """One sight for each shot of a section, and more where no one side shows all its parts well."""
    sights, last = {}, HOME
    for _, run in groupby(shots[:: -1 if reverse else 1], lambda shot: shot.stage):
        alike = list(run)
        bodies = {body for shot in alike for body in shot.around}
        reach = [travel.reach for shot in alike for travel in shot.travels]
        points = np.vstack([*(body.extremes for body in bodies), *reach])
        canvases = [Canvas(View.of(points, side), _SIZE) for side in SIDES]
        drawn: set[Body] = set()
        for shot in alike:
            if shot.turn:
                sights[shot] = [_of_turn(shot.turn)]
                eye = sights[shot][0].view.side.axes[2]
                last = max(SIDES, key=lambda side: side.axes[2] @ eye)
                continue
            # In the order of assembly the work only grows, so a body is drawn once from each side.
            for body in [body for body in shot.around if body not in drawn]:
                drawn.add(body)
                for canvas in canvases:
                    canvas.draw(body)
            sights[shot] = _sights(shot, np.array([_seen(shot, each) for each in canvases]), last)
            sights[shot] += _close_up(sights[shot][0])
            last = sights[shot][0].view.side
    return sights


def _of_turn(turn: Turn) -> Sight:
    """A view from nearly along the turn's axis, in which the work rolls to the right."""
    return Sight(View.of(turn.reach, Side(Side.facing(-turn.axis).yaw + 22, 24)), [])


def _seen(shot: Shot, canvas: Canvas) -> Floats:
    """For each travel, the share in sight of the part as held, and of the part in its place."""
    hand = Canvas(canvas.view, (96, 96))
    for travel in shot.travels if len(shot.travels) > 1 else []:
        for body in travel.bodies:
            hand.draw(body, travel.offset)
    shares = []
    for travel in shot.travels:
        placed = np.vstack([body.samples for body in travel.bodies])
        held, own = placed + travel.offset, [body.index for body in travel.bodies]
        is_hidden = canvas.covers(held) | hand.covers(held, but_for=own)
        shares.append([1 - is_hidden.mean(), 1 - canvas.covers(placed).mean()])
    return np.array(shares)


def _sights(shot: Shot, seen: Floats, last: Side) -> list[Sight]:
    """The best side, then the best for the parts that it hides, and so on."""
    held, placed = seen[..., 0], seen[..., 1]
    ways = np.array([travel.offset / np.linalg.norm(travel.offset) for travel in shot.travels])
    facing = np.array([side.axes[2] for side in SIDES]) @ ways.T
    arrow_length = np.sqrt((1 - facing**2).clip(0))
    # Little of a sunken screw shows from any side, so its place is judged against the best.
    worth = 1.5 * held + 0.7 * placed / (placed.max(axis=0) + 0.05) + 0.2 * facing
    worth += 1.5 * np.minimum(arrow_length, 0.7)
    # Each turn of the product costs the reader a moment.
    from_above = 0.6 if shot.bench else 0.25  # Nobody looks up through a bench by choice.
    habit = [0.15 * (x == last) + 0.05 * (x == HOME) + from_above * (x.pitch > 0) for x in SIDES]
    is_shown = held >= np.minimum(_ENOUGH, held.max(axis=0))
    sights: list[Sight] = []
    left = np.ones(len(shot.travels), bool)
    while left.any() and len(sights) < (_MOST_AT_A_BENCH if shot.bench else _MOST_PICTURES):
        best = np.argmax((worth + 2 * is_shown)[:, left].mean(axis=1) + habit)
        if not (left & is_shown[best]).any():
            break
        travels = [shot.travels[index] for index in np.flatnonzero(is_shown[best])]
        sights.append(Sight(_framed(shot, SIDES[best]), travels))
        left &= ~is_shown[best]
    return sights


def _close_up(sight: Sight) -> list[Sight]:
    """A close view of the part with the shortest path, if the parts are too small to make out."""
    view, travel = sight.view, min(sight.travels, key=lambda each: np.linalg.norm(each.offset))
    close, width = view.closer(travel.reach, _CONTEXT / 2), view.span.max()
    is_tiny = View.of(extremes(travel.bodies), view.side).span.max() < _TINY * width
    return [Sight(close, [travel], True)] if is_tiny and close.span.max() < width / 2 else []


def _framed(shot: Shot, side: Side) -> View:
    reach = np.vstack([x for travel in shot.travels for x in (travel.reach, travel.arrow(side))])
    whole = View.of(np.vstack([reach, *(body.extremes for body in shot.around)]), side)
    return whole.closer(reach, _CONTEXT)

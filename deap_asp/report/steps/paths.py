"""A move's path in words, as someone at the bench sees it."""

import math

import numpy as np

from ...model.assembly import Leg, Move, Vector

# A path within this angle of plumb or of level is called so.
_STRAIGHT = math.sin(math.radians(15))
_PLUMB = math.cos(math.radians(15))

# By the way of travel: how a part comes in, how it leaves, and a leg of a given length.
_WORDS = {
    "down": ("from above", "downwards", "lower it {}"),
    "sloping down": ("from above at a slant", "downwards at a slant", "lower it {} at a slant"),
    "level": ("from the side", "to the side", "slide it {} sideways"),
    "sloping up": ("from below at a slant", "upwards at a slant", "lift it {} at a slant"),
    "up": ("from below", "upwards", "lift it {}"),
}


def legs_of(move: Move) -> tuple[Leg, ...]:
    """The move's legs in order of travel. A move that lists none has one."""
    return move.legs or (Leg(move.vector),)


def path_text(move: Move, reverse: bool) -> str:
    """``from above``, or ``bring it in from the side, then lower it 12 mm``; empty off a bench."""
    if move.up is None:
        return ""
    legs = legs_of(move)
    words = [_WORDS[_slope(leg.vector, move.up)] for leg in legs]
    if len(legs) == 1:
        return words[0][reverse]
    texts = [
        (f"take it away {leaving}" if reverse else f"bring it in {coming}")
        if leg.length is None
        else measured.format(f"{rough(leg.length)} mm")
        for leg, (coming, leaving, measured) in zip(legs, words, strict=True)
    ]
    return f"{', '.join(texts[:-1])}, then {texts[-1]}"


def rough(length: float) -> str:
    """``12`` or ``1.5``: a length as exactly as anyone would judge it at the bench."""
    return f"{round(length) if length >= 10 else float(f'{length:.2g}'):g}"


def _slope(vector: Vector, up: Vector) -> str:
    rise = np.dot(vector, up) / (np.linalg.norm(vector) * np.linalg.norm(up))
    if abs(rise) < _STRAIGHT:
        return "level"
    return "sloping " * bool(abs(rise) < _PLUMB) + ("up" if rise > 0 else "down")

"""Directions, however they are typed: the six axes, and vectors."""

import math
import re
from collections.abc import Iterable

DIRECTION = "direction"

_MINUS_SIGNS = str.maketrans(dict.fromkeys("−‐‑‒–—﹣－", "-") | {"＋": "+"})
_AXIS = re.compile(r"['’]?(?:([+-]?)([xyz])|([xyz])([+-]))")
_NUMBER = r"\s*([+-]?(?:\d{1,9}(?:\.\d*)?|\.\d+))\s*"
_VECTOR = re.compile(rf"\s*\({_NUMBER},{_NUMBER},{_NUMBER}\)\s*")


def axis_direction(text: str) -> str | None:
    """The standard spelling, ``+x`` to ``-z``, or None if the text names no axis."""
    match = _AXIS.fullmatch("".join(text.translate(_MINUS_SIGNS).lower().split()))
    if match is None:
        return None
    return (match[1] or match[4] or "+") + (match[2] or match[3])


def direction_name(vector: Iterable[float], digits: int = 2) -> str:
    """A vector as an axis, or else as its rounded components: ``(0.71, 0, -0.71)``."""
    parts = [round(float(part), digits) + 0.0 for part in vector]
    along = [(part, axis) for part, axis in zip(parts, "xyz", strict=True) if part]
    if len(along) == 1:
        return ("+" if along[0][0] > 0 else "-") + along[0][1]
    return f"({', '.join(f'{part:.{digits}f}'.rstrip('0').rstrip('.') for part in parts)})"


def standard_direction(text: str) -> str | None:
    """The standard spelling of an axis or a vector, or None if the text is neither."""
    vector = _vector(text)
    return direction_name(vector, digits=6) if vector else axis_direction(text)


def opposite(text: str) -> str:
    """The direction flipped. A value that is no direction stays as it is."""
    if vector := _vector(text):
        return direction_name([-part for part in vector], digits=6)
    axis = axis_direction(text)
    return text if axis is None else {"+": "-", "-": "+"}[axis[0]] + axis[1]


def direction_vector(text: str) -> list[float] | None:
    """The components of an axis or a vector, or None if the text is neither."""
    axis = axis_direction(text)
    return [float(axis[0] + "1") * (axis[1] == each) for each in "xyz"] if axis else _vector(text)


def _vector(text: str) -> list[float] | None:
    match = _VECTOR.fullmatch(text.translate(_MINUS_SIGNS))
    parts = [float(part) for part in match.groups()] if match else []
    return parts if math.hypot(*parts) > 1e-3 else None

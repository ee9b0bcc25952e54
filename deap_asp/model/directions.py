"""The six axis directions, however they are typed."""

import re

DIRECTION = "direction"

_MINUS_SIGNS = str.maketrans(dict.fromkeys("−‐‑‒–—﹣－", "-") | {"＋": "+"})
_AXIS = re.compile(r"['’]?(?:([+-]?)([xyz])|([xyz])([+-]))")


def axis_direction(text: str) -> str | None:
    """The standard spelling, ``+x`` to ``-z``, or None if the text names no axis."""
    match = _AXIS.fullmatch("".join(text.translate(_MINUS_SIGNS).lower().split()))
    if match is None:
        return None
    return (match[1] or match[4] or "+") + (match[2] or match[3])


def opposite(text: str) -> str:
    """The direction flipped. A value that is no axis stays as it is."""
    axis = axis_direction(text)
    return text if axis is None else {"+": "-", "-": "+"}[axis[0]] + axis[1]

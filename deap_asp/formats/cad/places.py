"""Parts out of place: exported one by one and so all piled at the origin, or drawn twice."""

from collections.abc import Sequence

import numpy as np

from ...model import InputError
from ...model.assembly import Mesh, Part
from ...model.errors import some_of
from .meshes import diagonal, moved
from .source import Source

_MOST_PARTS = 16
# More of a part's volume than a screw has in the wall of its tapped hole.
_SUNK = 0.35
# Shares of the parts. When piled at the origin, most reach it, and many are sunk in others.
_MOST, _MANY = 0.7, 0.4
_ADVICE = "export them from the assembly, in its coordinates"


def check_places(parts: Sequence[Part], source: Source) -> None:
    """Refuse parts that are piled at the origin, and warn of those that are drawn twice.

    A part has no depth in its double, so the overlaps at rest would not show it.
    """
    first: dict[tuple[Mesh, bytes], Part] = {}
    doubles = []
    for part in parts:
        place = (part.placement.round(6) + 0.0).tobytes()
        if (other := first.setdefault((part.mesh, place), part)) is not part:
            doubles.append(f"{part.id} on {other.id}")
    _refuse_pile(list(first.values()) if len(first) > 2 else parts, source)
    if doubles:
        source.warn(f"equal parts lie in the same place, and each is planned: {some_of(doubles)}")


def _refuse_pile(parts: Sequence[Part], source: Source) -> None:
    """Parts may surround the origin, as a bearing's do. Piled there, they also fill each other."""
    central = [part for part in parts if _reaches_origin(part)]
    if len(central) < _MOST * len(parts):
        return
    from .sunk_volume import sunk_shares  # Telling a file's format must not wait for Numba.

    shares = sunk_shares(central[:: 1 + (len(central) - 1) // _MOST_PARTS])
    if np.mean(np.greater(shares, _SUNK)) < _MANY:
        return
    if len(parts) > 2:
        raise InputError(
            f"its parts lie inside one another at the origin, not in assembled position; {_ADVICE}"
        )
    source.warn(f"its two parts lie inside one another at the origin; if not meant, {_ADVICE}")


def _reaches_origin(part: Part) -> bool:
    vertices = moved(part.mesh, part.placement).vertices
    gap = np.maximum(vertices.min(axis=0), -vertices.max(axis=0)).max()
    return bool(gap <= 0.05 * diagonal(vertices))

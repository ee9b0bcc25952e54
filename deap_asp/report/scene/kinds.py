"""Which parts count as equal, and what they are called together."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from scipy.cluster.hierarchy import DisjointSet

from ...model.assembly import Mesh, Part

# Such as the ends of "nut_2", "nut (2)", "nut:2", "nut<2>" and "nut.002"; but not of "nut M6".
_COPY_NUMBER = re.compile(r"(?<=\S)(?:\s?[_:#.-]\s?\d+|\s\d+|\s?[(<]\d+[)>]|(?<![A-Z\d])\d+)$")


class Title(NamedTuple):
    """What equal parts are called, and their own names if those differ."""

    text: str
    names: list[str]


def kinds_of(parts: Collection[Part], areas: Mapping[Mesh, float]) -> dict[str, int]:
    """The same number for equal parts, by id.

    A name is not enough, for some files call every part Solid; nor is a shape, for the material
    may differ. Names that differ in a copy's number take the very same mesh.
    """
    keys = [((x.name, f"{areas[x.mesh]:.3g}"), (_stem(x.name), x.mesh)) for x in parts]
    equals = DisjointSet(key for pair in keys for key in pair)
    for pair in keys:
        equals.merge(*pair)
    numbers: dict[object, int] = {}
    return {
        part.id: numbers.setdefault(equals[key], len(numbers))
        for part, (key, _) in zip(parts, keys, strict=True)
    }


def title_of(names: Iterable[str]) -> Title:
    """``nut_1`` and ``nut_2`` are ``nut``."""
    first, *others = dict.fromkeys(names)
    return Title(_stem(first), [first, *others]) if others else Title(first, [])


def _stem(name: str) -> str:
    return _COPY_NUMBER.sub("", name)

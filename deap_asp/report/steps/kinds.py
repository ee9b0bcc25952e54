"""Which parts count as equal, and what they are called together."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from ...model.assembly import Fastener, Mesh, Part

# Such as the ends of "nut_2", "nut (2)", "nut:2", "nut<2>" and "nut.002"; but not of "nut M6".
_COPY_NUMBER = re.compile(r"(?<=\S)(?:\s?[_:#.-]\s?\d+|\s\d+|\s?[(<]\d+[)>]|(?<![A-Z\d])\d+)$")


class Title(NamedTuple):
    """The name that equal parts go by, and their names in the drawing if those differ from it."""

    text: str
    names: list[str]


def kinds_of(parts: Collection[Part], by_size: bool = False) -> dict[str, int]:
    """The same number for equal parts, by id.

    A name is not enough, for some files call every part Solid; nor is a shape, for the material
    may differ. Names that differ in a copy's number take the very same mesh. With ``by_size``,
    fasteners of one size and shape are equal whatever they are called.
    """
    areas = {mesh: f"{_area(mesh):.3g}" for mesh in {part.mesh for part in parts}}
    keys = [((x.name, areas[x.mesh]), (_stem(x.name), x.mesh)) for x in parts]
    equals = DisjointSet(key for pair in keys for key in pair)
    for part, pair in zip(parts, keys, strict=True):
        equals.merge(*pair)
        if by_size and fastener_name(part.fastener):
            equals.add(size := (part.fastener, areas[part.mesh]))
            equals.merge(size, pair[0])
    numbers: dict[object, int] = {}
    return {
        part.id: numbers.setdefault(equals[key], len(numbers))
        for part, (key, _) in zip(parts, keys, strict=True)
    }


def title_of(names: Iterable[str]) -> Title:
    """The title of equal parts with these names: ``nut_1`` and ``nut_2`` are called ``nut``."""
    first, *others = dict.fromkeys(names)
    return Title(_stem(first), [first, *others]) if others else Title(first, [])


def fastener_name(fastener: Fastener | None) -> str:
    """``M3×10 screw`` or ``M3 nut``; empty unless its size is known."""
    if fastener is None or fastener.size is None:
        return ""
    length = "" if fastener.length is None else f"×{fastener.length:g}"
    return f"{fastener.size}{length} {fastener.kind}"


def _area(mesh: Mesh) -> float:
    a, b, c = mesh.vertices[mesh.triangles.T].astype(float)
    return float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2)


def _stem(name: str) -> str:
    return _COPY_NUMBER.sub("", name)

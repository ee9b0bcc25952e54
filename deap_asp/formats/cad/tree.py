"""The product tree that every format is read into, and the parts that it comes to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Floats
from ...model.assembly import Mesh, Part, Vector
from ..tables.cells import folded
from .meshes import Placer


@dataclass(eq=False)
class Node:
    """A part, a sub-assembly or both. One that is repeated may be the child of several."""

    name: str
    mesh: Mesh | None = None
    colour: Vector | None = None
    children: list[tuple[Node, Floats]] = field(default_factory=list)

    def add(self, child: Node, placement: Floats | None = None) -> None:
        """Place a child in this node's frame."""
        self.children.append((child, np.eye(4) if placement is None else placement))


class _Instance(NamedTuple):
    name: str
    mesh: Mesh
    colour: Vector | None
    placement: Floats
    within: tuple[int, ...]


def parts_of(root: Node) -> list[Part]:
    """The tree's parts, depth first."""
    groups: list[str] = []
    instances = list(_instances(root, np.eye(4), (), None, groups))
    # What holds every part is the product, and no sub-assembly.
    sizes = Counter(group for each in instances for group in each.within)
    inner = [group for group, size in sizes.items() if size < len(instances)]
    ids = numbered([each.name for each in instances])
    labels = dict(zip(inner, numbered([groups[group] for group in inner], ids), strict=True))
    placer, parts = Placer(), []
    for label, each in zip(ids, instances, strict=True):
        within = tuple(labels[group] for group in each.within if group in labels)
        mesh, placement = placer.rigid(each.mesh, each.placement)
        parts.append(Part(label, each.name, mesh, placement, within, each.colour))
    return parts


def numbered(names: Sequence[str], taken: Collection[str] = ()) -> list[str]:
    """The names, numbered where they would otherwise be mistaken for another, or for one taken."""
    uses = Counter(folded(name) for name in [*names, *taken])
    last: Counter[str] = Counter()
    labels = []
    for name in names:
        key, label = folded(name), name
        while uses[key] > 1 and folded(label) in uses:
            last[key] += 1
            label = f"{name}:{last[key]}"
        labels.append(label)
    return labels


def _instances(
    node: Node, placement: Floats, within: tuple[int, ...], colour: Vector | None, groups: list[str]
) -> Iterator[_Instance]:
    name, colour = _printable(node.name), node.colour or colour
    if node.children:
        within = (*within, len(groups))
        groups.append(name or "assembly")
    if node.mesh:
        yield _Instance(name or "part", node.mesh, colour, placement, within)
    for child, offset in node.children:
        yield from _instances(child, placement @ offset, within, colour, groups)


def _printable(name: str) -> str:
    return " ".join("".join(sign if sign.isprintable() else " " for sign in name).split())

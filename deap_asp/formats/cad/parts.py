"""From a product tree to its parts, each with an id and a place."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.assembly import Mesh, Part, Vector
from ..tables.cells import folded
from .limits import limit_parts
from .meshes import joined
from .sharing import Shapes
from .source import Source
from .tree import Node, count_parts, is_body_name


class _Instance(NamedTuple):
    name: str
    node: Node
    colour: Vector | None
    placement: Floats
    within: tuple[int, ...]


def parts_of(root: Node, source: Source) -> list[Part]:
    """The tree's parts, depth first."""
    if not count_parts(root):
        raise InputError("it holds no solid part; export the assembly with its solids")
    groups: list[str] = []
    instances = list(_instances(root, np.eye(4), (), None, groups))
    if len(instances) == 1:
        instances = _bodies_as_parts(instances[0], source)

    # Neither the whole product nor a wrapper around one part is a sub-assembly.
    sizes = Counter(group for each in instances for group in each.within)
    inner = [group for group, size in sizes.items() if 1 < size < len(instances)]
    ids = _numbered([each.name for each in instances])
    labels = dict(zip(inner, _numbered([groups[group] for group in inner], ids), strict=True))

    nodes = {each.node for each in instances}
    meshes = {node: _mesh_of(node) for node in nodes}
    shapes, parts = Shapes(), []
    for label, each in zip(ids, instances, strict=True):
        try:
            mesh, placement = shapes.place(meshes[each.node], each.placement)
        except InputError as error:
            raise InputError(f"{label}: {error}") from None
        within = tuple(labels[group] for group in each.within if group in labels)
        parts.append(Part(label, each.name, mesh, placement, within, each.colour))
    return parts


def _instances(
    node: Node, placement: Floats, within: tuple[int, ...], colour: Vector | None, groups: list[str]
) -> Iterator[_Instance]:
    name, colour = _printable(node.name), node.colour or colour
    if node.children:
        within = (*within, len(groups))
        groups.append(name or "assembly")
    if node.bodies:
        largest = max(node.bodies, key=lambda body: np.ptp(body.mesh.vertices, axis=0).sum())
        yield _Instance(name or "part", node, largest.colour or colour, placement, within)
    for child, offset in node.children:
        yield from _instances(child, placement @ offset, within, colour, groups)


def _bodies_as_parts(only: _Instance, source: Source) -> list[_Instance]:
    bodies = only.node.bodies
    if len(bodies) == 1:
        raise InputError(
            f"it holds a single part, {only.name}, so there is nothing to plan; give the whole "
            "assembly, or a folder with an STL or OBJ file for each part"
        )
    limit_parts(len(bodies))
    source.warn(f"it holds one product, so each of its {len(bodies):,} solids is read as a part")
    return [
        only._replace(
            name=only.name if is_body_name(_printable(body.name)) else _printable(body.name),
            node=Node(bodies=[body]),
            colour=body.colour or only.node.colour,
        )
        for body in bodies
    ]


def _mesh_of(node: Node) -> Mesh:
    meshes = [body.mesh for body in node.bodies]
    return joined(meshes) if len(meshes) > 1 else meshes[0]


def _numbered(names: Sequence[str], taken: Collection[str] = ()) -> list[str]:
    """The names, numbered where they would otherwise be mistaken for another, or for one taken."""
    uses = Counter(folded(name) for name in [*names, *taken])
    last: Counter[str] = Counter()
    labels = []
    for name in names:
        key, label = folded(name), name
        while uses[key] > 1 and folded(label) in uses:
            last[key] += 1
            label = f"{name}:{last[key]}"
        uses[folded(label)] += label != name
        labels.append(label)
    return labels


def _printable(name: str) -> str:
    return " ".join("".join(sign if sign.isprintable() else " " for sign in name).split())

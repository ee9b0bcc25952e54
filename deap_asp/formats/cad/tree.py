"""The product tree that every format is read into."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.assembly import Mesh, Vector
from .limits import limit_parts, limit_tree, limit_triangles

# What CAD systems call the bodies of a part.
_BODY = re.compile(r"((part)?body|solid|mesh|körper|corps|实体)[ _-]?\d*", re.IGNORECASE)


class Body(NamedTuple):
    """One solid of a part, with what the file says of it."""

    mesh: Mesh
    colour: Vector | None = None
    name: str = ""
    is_hidden: bool = False


@dataclass(eq=False)
class Node:
    """A part, a sub-assembly or both. One that is repeated may be the child of several."""

    name: str = ""
    bodies: list[Body] = field(default_factory=list)
    children: list[tuple[Node, Floats]] = field(default_factory=list)
    colour: Vector | None = None  # For what has none of its own.
    has_units: bool = True  # Of the root: whether its lengths are known to be millimetres.
    #: Whether the file says that it, with all below it, is no part of the product.
    is_hidden: bool = False
    #: The name of the one part that release 0.2 read this node as, if that was another.
    former_name: str | None = None

    def add(self, child: Node, placement: Floats | None = None) -> None:
        """Place a child in this node's frame."""
        self.children.append((child, np.eye(4) if placement is None else placement))

    def absorb_bodies(self) -> None:
        """Become one part, if the children are only its bodies.

        Mesh formats have nodes for both, so bodies are known by their plain names.
        """
        is_only_child = len(self.children) == 1
        if self.name and all(
            not child.children
            and child.former_name is None
            and (_BODY.fullmatch(child.name) or (is_only_child and not child.name))
            and np.array_equal(placement, np.eye(4))
            for child, placement in self.children
        ):
            self.bodies = self.bodies + [
                body._replace(name=child.name, is_hidden=body.is_hidden or child.is_hidden)
                for child, _ in self.children
                for body in child.bodies
            ]
            self.children = []


def is_body_name(name: str) -> bool:
    """Whether a name says nothing but that this is a solid."""
    return not name or bool(_BODY.fullmatch(name))


def count_parts(
    root: Node, promised: Mapping[Node, int] | None = None, *, leaves: bool = False
) -> int:
    """How many parts the tree unfolds to. One that is beyond a limit is refused, still folded.

    ``promised`` has the numbers of triangles of nodes whose bodies are yet to be read.
    With ``leaves``, each node without children counts as a part.
    """
    sizes: dict[Node, tuple[int, ...] | None] = {}

    def size(node: Node, depth: int) -> tuple[int, ...]:
        limit_tree(depth)
        if node not in sizes:
            sizes[node] = None
            triangles = sum(len(body.mesh.triangles) for body in node.bodies)
            triangles += promised.get(node, 0) if promised else 0
            own = not node.children if leaves else triangles > 0, triangles, 1
            below = [size(child, depth + 1) for child, _ in node.children]
            sizes[node] = tuple(map(sum, zip(own, *below, strict=True)))
        if known := sizes[node]:
            return known
        raise InputError(f"the file is damaged: {node.name or 'a sub-assembly'} contains itself")

    parts, triangles, nodes = size(root, 0)
    limit_parts(parts)
    limit_triangles(triangles)
    limit_tree(0, nodes)
    return parts

"""From a product tree to its parts, each with an id and a place."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.assembly import Mesh, Part, Vector
from ...model.errors import some_of
from ..tables.cells import folded
from .limits import limit_parts
from .meshes import of_bodies
from .sharing import Shapes
from .source import Source
from .tree import Body, Node, count_parts, is_body_name

# What Open CASCADE, and so KiCad and FreeCAD, call a shape that was given no name.
_PLACEHOLDER = re.compile(r"(COMP)?SOLID|COMPOUND|SHELL|Open CASCADE STEP translator.*|=>.*|")


class Drawing(NamedTuple):
    """An assembly's parts, as its file has them."""

    parts: list[Part]
    #: Each id of release 0.2 that has changed, with the parts that it stood for. One that is now
    #: left out has none. Saved plans and tables may still use these ids.
    former_ids: dict[str, tuple[str, ...]]
    #: Whether its lengths are known to be millimetres.
    has_units: bool


class _Instance(NamedTuple):
    """One use of a node, with all that it inherits from the nodes above it."""

    node: Node
    placement: Floats
    name: str = ""
    colour: Vector | None = None
    within: tuple[int, ...] = ()  # Indices of groups.
    is_hidden: bool = False
    former: int | None = None  # An index of the former names.


class _Unfolded:
    """The instances of a tree's parts, depth first, and the groups that they are in."""

    def __init__(self, root: Node) -> None:
        self.group_names: list[str] = []
        self.former_names: list[str] = []
        self.instances = list(self._below(_Instance(root, np.eye(4))))
        self._sizes = Counter(group for each in self.instances for group in each.within)

    @property
    def subassemblies(self) -> list[int]:
        """The groups, but for the whole product and wrappers around one part."""
        return [group for group, size in self._sizes.items() if 1 < size < len(self.instances)]

    def name_of(self, instance: _Instance) -> str:
        """Its own name, or that of the nearest group around it if its own says nothing."""
        for group in reversed(instance.within):
            name, size = self.group_names[group], self._sizes[group]
            is_blank = is_body_name(instance.name) and size == 1
            if size == len(self.instances) or not (
                is_blank or _PLACEHOLDER.fullmatch(instance.name)
            ):
                break
            if not (_PLACEHOLDER.fullmatch(name) or is_body_name(name)):
                return name
        return instance.name or "part"

    def former(self, name: str) -> int:
        """Note a part of release 0.2."""
        self.former_names.append(_printable(name) or "part")
        return len(self.former_names) - 1

    def _below(self, at: _Instance) -> Iterator[_Instance]:
        node = at.node
        at = at._replace(
            name=_printable(node.name),
            colour=node.colour or at.colour,
            is_hidden=at.is_hidden or node.is_hidden,
        )
        if at.former is None and node.former_name is not None:
            at = at._replace(former=self.former(node.former_name))
        if node.children:
            at = at._replace(within=(*at.within, len(self.group_names)))
            self.group_names.append(at.name)
        if node.bodies:
            yield at._replace(
                is_hidden=at.is_hidden or all(body.is_hidden for body in node.bodies),
                former=self.former(node.name) if at.former is None else at.former,
            )
        for child, offset in node.children:
            yield from self._below(at._replace(node=child, placement=at.placement @ offset))


def drawing_of(root: Node, source: Source) -> Drawing:
    """The tree's parts, depth first. Hidden ones are numbered too, so hiding changes no id."""
    if not count_parts(root):
        raise InputError("it holds no solid part; export the assembly with its solids")
    tree = _Unfolded(root)
    instances = [each._replace(name=tree.name_of(each)) for each in tree.instances]
    if len(instances) == 1:
        instances = _bodies_as_parts(instances[0], tree, source)
    ids = _numbered([each.name for each in instances])
    names = [tree.group_names[group] or "assembly" for group in tree.subassemblies]
    labels = dict(zip(tree.subassemblies, _numbered(names, ids), strict=True))
    shown = _shown(dict(zip(ids, instances, strict=True)), source)
    sizes = Counter(group for each in shown.values() for group in each.within)
    labels = {group: label for group, label in labels.items() if 1 < sizes[group] < len(shown)}

    looks = {node: _looks(node) for node in {each.node for each in shown.values()}}
    shapes, parts = Shapes(), []
    for label, each in shown.items():
        mesh, colour = looks[each.node]
        try:
            mesh, placement = shapes.place(mesh, each.placement)
        except InputError as error:
            raise InputError(f"{label}: {error}") from None
        within = tuple(labels[group] for group in each.within if group in labels)
        parts.append(Part(label, each.name, mesh, placement, within, colour or each.colour))
    return Drawing(parts, _former_ids(tree.former_names, shown), root.has_units)


def _bodies_as_parts(only: _Instance, tree: _Unfolded, source: Source) -> list[_Instance]:
    bodies = only.node.bodies
    if len(bodies) == 1:
        raise InputError(
            f"it holds a single part, {only.name}, so there is nothing to plan; give the whole "
            "assembly, or a folder with an STL or OBJ file for each part"
        )
    limit_parts(len(bodies))
    source.warn(f"it holds one product, so each of its {len(bodies):,} solids is read as a part")
    names = [_printable(body.name) for body in bodies]
    names = [only.name if is_body_name(name) else name for name in names]
    tree.former_names.clear()
    return [
        only._replace(
            name=name,
            node=Node(bodies=[body]),
            colour=only.node.colour,
            is_hidden=only.is_hidden or body.is_hidden,
            former=tree.former(name),
        )
        for name, body in zip(names, bodies, strict=True)
    ]


def _shown(instances: dict[str, _Instance], source: Source) -> dict[str, _Instance]:
    """The instances that are not hidden. A file that hides all says nothing by it."""
    hidden = [label for label, each in instances.items() if each.is_hidden]
    if len(hidden) == len(instances):
        source.warn("all of its parts are marked as hidden, and are read all the same")
        return instances
    shown = {label: each for label, each in instances.items() if not each.is_hidden}
    if len(shown) == 1:
        raise InputError(
            f"all of its parts but {next(iter(shown))} are hidden ({some_of(hidden)}), so there is "
            "nothing to plan; show them, and export it again"
        )
    if hidden:
        source.warn(f"left out, for being hidden or no part of the product: {some_of(hidden)}")
    if thinned := [
        label for label, each in shown.items() if len(_visible(each.node)) < len(each.node.bodies)
    ]:
        source.warn(f"hidden bodies are left out of: {some_of(thinned)}")
    return shown


def _visible(node: Node) -> list[Body]:
    return [body for body in node.bodies if not body.is_hidden] or node.bodies


def _looks(node: Node) -> tuple[Mesh, Vector | None]:
    """A part's mesh, and the colour of its largest body."""
    bodies = _visible(node)
    largest = max(bodies, key=lambda body: np.ptp(body.mesh.vertices, axis=0).sum())
    return of_bodies([(_printable(body.name), body.mesh) for body in bodies]), largest.colour


def _former_ids(names: list[str], shown: dict[str, _Instance]) -> dict[str, tuple[str, ...]]:
    now: dict[int | None, list[str]] = {}
    for label, each in shown.items():
        now.setdefault(each.former, []).append(label)
    ids = {old: tuple(now.get(index, ())) for index, old in enumerate(_numbered(names))}
    return {old: new for old, new in ids.items() if new != (old,)}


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

"""Taking a component into its bodies, and telling whether they are separate pieces of work."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from ...kernels.arrays import Array
from ...model.assembly import Mesh, Part
from ..tolerances import LARGE_COMPONENT, UNIT_GAP
from .fixings import LOOSE_KINDS
from .kinds import judged
from .names import named_fastener
from .outlines import HEADED, SLEEVE, outline_of
from .places import Places
from .units import sort_of

# What CAD systems call a body that its author has not named: "Body3", "Cut-Extrude2[1]".
_UNNAMED = re.compile(r"((part)?body|solid|mesh|körper|corps|实体)?[ _\d()-]*|.*\[\d+\]", re.I)
# The numbers of a copy's copies: "washer (1) (2)".
_COPY = re.compile(r"( \(\d+\))+$")
_LEAST_COPIES = 4

_BODIES: WeakKeyDictionary[Mesh, list[Mesh]] = WeakKeyDictionary()


def bodies_of(part: Part) -> list[Part]:
    """A part for each body, in a sub-assembly named as the component. Their ids are not unique."""
    mesh = part.mesh
    if mesh not in _BODIES:
        ends = np.cumsum([count for _, count in mesh.bodies])
        _BODIES[mesh] = [_own_mesh(mesh, each) for each in np.split(mesh.triangles, ends[:-1])]
    names = [part.name if _UNNAMED.fullmatch(n) else _COPY.sub("", n) for n, _ in mesh.bodies]
    within = (*part.within, part.id)
    return [
        replace(part, id=name, name=name, mesh=body, within=within)
        for name, body in zip(names, _BODIES[mesh], strict=True)
        if len(body.triangles)
    ]


def fused_components(parts: Sequence[Part], among: Sequence[int], has_units: bool) -> list[int]:
    """Those of some parts whose bodies are separate pieces of work."""
    several = [number for number in among if len(parts[number].mesh.bodies) > 1]
    if not several:
        return []
    places = Places(parts)
    shares = places.diagonals / places.box(range(len(parts))).diagonal
    # Of small components only a pattern of pieces is ever split, so the rest are not measured.
    several = [n for n in several if shares[n] > LARGE_COMPONENT / 2 or _repeats(parts[n].mesh)]
    firsts = {parts[number].mesh: parts[number] for number in reversed(several)}
    signs = {mesh: _signs(part, has_units) for mesh, part in firsts.items()}
    several = [number for number in several if signs[parts[number].mesh] is not None]

    # Some authors draw bodies where others would make components, and then do so throughout.
    large = [number for number in several if shares[number] > LARGE_COMPONENT / 2]
    is_habit = sum(len(parts[number].mesh.bodies) for number in large) > 1.5 * len(parts)

    def is_fused(number: int) -> bool:
        found = signs[parts[number].mesh] or set()
        if is_habit and number in large:
            # One component of many bodies alone may be a printed part that was never united.
            return bool(found if len(large) > 1 else found - {"many"})
        return "pattern" in found or ("fastened" in found and shares[number] > LARGE_COMPONENT)

    return list(filter(is_fused, several))


def _repeats(mesh: Mesh) -> bool:
    """Whether half of the bodies or more may be copies of one, by their counts of triangles."""
    copies = max(Counter(count for _, count in mesh.bodies).values())
    return copies >= max(_LEAST_COPIES, len(mesh.bodies) / 2)


def _signs(part: Part, has_units: bool) -> set[str] | None:
    """The signs that a component's bodies are separate pieces; None if it is one thing to buy."""
    bodies = bodies_of(part)
    everything, places = range(len(bodies)), Places(bodies)
    diagonal = places.box(everything).diagonal
    is_scattered = places.pieces(everything, UNIT_GAP * diagonal) > 1
    outline = outline_of(part.mesh)
    is_screw = outline and outline.family == HEADED and outline.radius < 0.2 * outline.length
    if not is_scattered and (is_screw or named_fastener(part.name)):
        return None
    # A body that only bears the component's name has none, or that name would speak for each.
    evidence = judged([replace(b, name="" if b.name == part.name else b.name) for b in bodies])
    if sort_of(evidence, everything, part.name, has_units):
        return None

    def is_fitted(body: int) -> bool:
        """Whether a round body sits in a hole that is made for it in another."""
        own = evidence.outlines.get(body)
        if not own:
            return False
        is_sleeve = own.family == SLEEVE
        holes = evidence.hosts(body) if is_sleeve else evidence.passages[body]
        radius = own.outer_radius if is_sleeve else own.radius
        return any(each.is_round and 0.75 < each.bore / radius < 1.3 for each in holes)

    turned = places.sizes[[outline_of(body.mesh) is not None for body in bodies]]
    copies = max((np.isclose(turned, size, rtol=1e-2).sum() for size in turned), default=0)
    has_hardware = any(kind in LOOSE_KINDS for kind in evidence.kinds.values())
    fitted = sum(map(is_fitted, everything))
    signs = {
        "scattered": is_scattered,
        "fitted": fitted > 0,
        "many": (places.sizes > 0.1 * places.sizes.max()).sum() > 4,
        "fastened": has_hardware or fitted > 2,
        "pattern": is_scattered and copies >= _LEAST_COPIES and len(turned) == len(bodies),
    }
    return {sign for sign, holds in signs.items() if holds}


def _own_mesh(mesh: Mesh, triangles: Array) -> Mesh:
    used, renumbered = np.unique(triangles, return_inverse=True)
    return Mesh(mesh.vertices[used], renumbered.reshape(-1, 3).astype(np.int32))

"""A product's solid parts, and how a plan moves them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..kernels.arrays import Array, Floats

Vector = tuple[float, float, float]


@dataclass(frozen=True, eq=False)
class Mesh:
    """A shape in its own frame. Repeated parts share one."""

    vertices: Floats  # n × 3, in millimetres where the file has units.
    triangles: Array  # k × 3 indices, int32.


@dataclass(frozen=True, eq=False)
class Part:
    """One part in assembled position. ``within`` names its sub-assemblies, outermost first."""

    id: str
    name: str
    mesh: Mesh
    placement: Floats  # 4 × 4, from the mesh's frame to the assembly's; rigid.
    within: tuple[str, ...] = ()
    colour: Vector | None = None  # sRGB, 0 to 1.


class Collision(NamedTuple):
    """What a forced step passes through, and how deep."""

    against: str
    depth: float


@dataclass(frozen=True)
class Move:
    """One step in space. A sub-assembly lists all its ``parts``, and has ``moves`` unless kept."""

    id: str
    parts: tuple[str, ...]
    vector: Vector  # The unit direction of travel.
    tool: str
    direction: str
    forced: tuple[Collision, ...] = ()
    moves: list[Move] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Assembly:
    """What a problem keeps of the geometry that it was made from."""

    parts: dict[str, Part]

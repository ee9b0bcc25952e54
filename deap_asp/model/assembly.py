"""A product's solid parts, and how a plan moves them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ..kernels.arrays import Array, Floats
from ..pickling import pickled_within, public
from .connector import Connector
from .directions import DIRECTION

if TYPE_CHECKING:
    from .problem import Problem

TOOL, FORCED, PARTS = "tool", "forced", "parts"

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

    @property
    def box(self) -> list[list[float]]:
        """The low and the high corner, in assembled position."""
        placed = self.mesh.vertices @ self.placement[:3, :3].T + self.placement[:3, 3]
        return [(corner.round(9) + 0.0).tolist() for corner in (placed.min(0), placed.max(0))]


class Collision(NamedTuple):
    """What a forced step passes through, and how deep."""

    against: str
    depth: float


def forced_text(collisions: Iterable[Collision]) -> str:
    """Such as ``1.2 deep through piston``; empty for a free move."""
    texts = [f"{float(f'{depth:.2g}'):g} deep through {against}" for against, depth in collisions]
    return ", ".join(texts)


class Findings(NamedTuple):
    """What may be amiss in the drawing."""

    overlaps: tuple[tuple[str, str, float], ...] = ()  # Two parts, and how deep, at rest.
    open_meshes: tuple[str, ...] = ()
    loose: tuple[tuple[str, str], ...] = ()  # A part that hangs on nothing, and the nearest one.


@public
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

    def with_inner(self) -> Iterator[Move]:
        """This move, after all that build it."""
        for move in self.moves:
            yield from move.with_inner()
        yield self

    def to_dict(self) -> dict[str, Any]:
        """The move, ready for JSON."""
        return {
            "id": self.id,
            "parts": list(self.parts),
            "vector": list(self.vector),
            "tool": self.tool,
            "direction": self.direction,
            "forced": [collision._asdict() for collision in self.forced],
            **({"moves": [move.to_dict() for move in self.moves]} if self.moves else {}),
        }


@public
@dataclass(frozen=True, eq=False)
class Assembly:
    """What a problem keeps of the geometry that it was made from.

    A sub-assembly's problem has one of its own, with only its parts.
    """

    parts: dict[str, Part]
    #: Each step's parts: one, or all those of a sub-assembly.
    steps: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: A feasible order of assembly, from the base.
    order: tuple[str, ...] = ()
    #: The exact unit vector behind each direction's name.
    vectors: dict[str, Vector] = field(default_factory=dict)
    #: The parts that a step may pass through, if they are in place at the time.
    forced: dict[str, tuple[Collision, ...]] = field(default_factory=dict)
    #: How to build each step that is a sub-assembly, unless it is kept whole.
    subassemblies: dict[str, Problem] = field(default_factory=dict)
    #: A sentence for each rule of a sensible plan that had to give.
    notes: tuple[str, ...] = ()
    findings: Findings = field(default_factory=Findings)

    @property
    def all_notes(self) -> list[str]:
        """The notes, and those of the sub-assemblies."""
        inner = {step: each.assembly for step, each in self.subassemblies.items()}
        more = [f"In {step}: {n}" for step, each in inner.items() if each for n in each.all_notes]
        return [*self.notes, *more]

    @property
    def labels(self) -> list[str]:
        """The ids of all parts and sub-assemblies, at any depth."""
        inner = [each.assembly for each in self.subassemblies.values()]
        more = [label for each in inner if each for label in each.labels]
        return list(dict.fromkeys([*self.steps, *self.parts, *more]))

    def step_of(self, label: str) -> str | None:
        """The step that is, or holds at any depth, this part or sub-assembly."""
        if label in self.steps:
            return label
        for step, parts in self.steps.items():
            inner = self.subassemblies[step].assembly if step in self.subassemblies else None
            if label in parts or (inner and inner.step_of(label)):
                return step
        return None

    def moves(
        self,
        steps: Iterable[Connector],
        *,
        reverse: bool = False,
        inner: Mapping[str, list[Move]] | None = None,
    ) -> list[Move]:
        """A plan's moves, from its first step on. It may stop early, at a target.

        Parameters
        ----------
        steps
            The plan's connectors in order, each with the one tool and direction that it picked.
        reverse
            Whether it is a disassembly, which begins with every part in place.
        inner
            The moves of the sub-assemblies, by their step.
        """
        moves = []
        moved: set[str] = set()
        for step in steps:
            parts, direction = self.steps[step.id], step.attributes[DIRECTION]
            forced = self.forced.get(step.id, ())
            met = tuple(each for each in forced if (each.against in moved) != reverse)
            tool, own = step.attributes.get(TOOL, ""), list((inner or {}).get(step.id, ()))
            moves.append(Move(step.id, parts, self.vectors[direction], tool, direction, met, own))
            moved.update(parts)
        return moves


for _piece in (Mesh, Part, Collision, Findings):
    pickled_within(Assembly, _piece.__name__)(_piece)

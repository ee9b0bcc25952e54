"""A product's solid parts, and how a plan moves them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from ..kernels.arrays import Array, Floats
from ..pickling import pickled_within, public
from .connector import Connector
from .directions import DIRECTION
from .fittings import Approach, Fitting, Leg, Vector

TOOL, FORCED, PARTS = "tool", "forced", "parts"


class _HasAssembly(Protocol):
    @property
    def assembly(self) -> Assembly | None: ...


#: A sub-assembly's `Problem`. That class holds an assembly, so it cannot be imported here.
InnerProblem = TypeVar("InnerProblem", bound=_HasAssembly)


@dataclass(frozen=True, eq=False)
class Mesh:
    """A shape in its own frame. Repeated parts share one."""

    vertices: Floats  # n × 3, in millimetres where the file has units.
    triangles: Array  # k × 3 indices, int32.
    #: If it was drawn as several bodies, each one's name and how many of the triangles, in order.
    bodies: tuple[tuple[str, int], ...] = ()


@dataclass(frozen=True)
class Fastener:
    """What kind of fastener a part is. A size, length or tool that would be a guess is None."""

    kind: str
    size: str | None = None  # Such as "M3".
    length: float | None = None
    tool: str | None = None  # Such as "2.5 mm hex key".

    def to_dict(self) -> dict[str, Any]:
        """The kind and what is known of the size, ready for JSON."""
        known = {"kind": self.kind, "size": self.size, "length": self.length}
        return {name: value for name, value in known.items() if value is not None}


@dataclass(frozen=True, eq=False)
class Part:
    """One part in assembled position. ``within`` names its sub-assemblies, outermost first."""

    id: str
    name: str
    mesh: Mesh
    placement: Floats  # 4 × 4, from the mesh's frame to the assembly's; rigid.
    within: tuple[str, ...] = ()
    colour: Vector | None = None  # sRGB, 0 to 1.
    fastener: Fastener | None = None

    @property
    def box(self) -> list[list[float]]:
        """The low and the high corner, in assembled position."""
        placed = self.mesh.vertices @ self.placement[:3, :3].T + self.placement[:3, 3]
        return [(corner.round(9) + 0.0).tolist() for corner in (placed.min(0), placed.max(0))]

    def to_dict(self) -> dict[str, Any]:
        """The name, the box and what kind of fastener it is, ready for JSON."""
        fastener = {"fastener": self.fastener.to_dict()} if self.fastener else {}
        return {"name": self.name, "box": self.box, **fastener}


class Collision(NamedTuple):
    """What a forced step passes through, and how deep."""

    against: str
    depth: float


def forced_text(collisions: Iterable[Collision]) -> str:
    """Such as ``1.2 deep through piston``; empty for a free move."""
    texts = [f"{float(f'{depth:.2g}'):g} deep through {against}" for against, depth in collisions]
    return ", ".join(texts)


class Guess(NamedTuple):
    """Something that was taken to be so of a product, and how the user can overrule it."""

    kind: str  # Such as "bought-in", "split" or "bonded".
    ids: tuple[str, ...]
    text: str
    overrule: str

    def to_dict(self) -> dict[str, Any]:
        """The guess, ready for JSON."""
        return self._asdict() | {"ids": list(self.ids)}


class Findings(NamedTuple):
    """What may be amiss in the drawing."""

    overlaps: tuple[tuple[str, str, float], ...] = ()  # Two parts, and how deep, at rest.
    open_meshes: tuple[str, ...] = ()
    loose: tuple[tuple[str, str], ...] = ()  # A part that hangs on nothing, and the nearest one.


@public
@dataclass(frozen=True)
class Move:
    """One step in space. A sub-assembly lists all its ``parts``, and has ``moves`` unless kept.

    The fields from ``legs`` on are filled only in a plan for a workbench.
    """

    id: str
    parts: tuple[str, ...]
    vector: Vector  # The unit direction of travel.
    tool: str
    direction: str
    forced: tuple[Collision, ...] = ()
    moves: list[Move] = field(default_factory=list)
    #: The straight stretches, in order of travel. ``vector`` is the last one's.
    legs: tuple[Leg, ...] = ()
    #: The direction, in the product's axes, that points away from the bench.
    up: Vector | None = None
    #: A step for each piece that must be held once this one is made.
    hold: tuple[str, ...] = ()
    #: Likewise while the work is turned, if this step has another side up than the last.
    hold_in_turn: tuple[str, ...] = ()
    #: What keeps it in place: "loose", "pressed", "screwed" or "bonded".
    joint: str | None = None
    #: The screws that are tightened at this step, or undone in a disassembly.
    tightens: tuple[str, ...] = ()
    #: The parts in place that leave its tool no room.
    cramped_by: tuple[str, ...] = ()
    #: "ring" or "snap fit", if it is forced because it has to flex.
    flexes: str | None = None
    #: Whether it is a product of its own that only lies beside the others, so nothing is fitted.
    stands_alone: bool = False

    def with_inner(self) -> Iterator[Move]:
        """This move, after all that build it."""
        for move in self.moves:
            yield from move.with_inner()
        yield self

    def to_dict(self) -> dict[str, Any]:
        """The move, ready for JSON."""
        at_bench = self.up and {
            "legs": [leg.to_dict() for leg in self.legs],
            "up": list(self.up),
            "hold": list(self.hold),
            "hold_in_turn": list(self.hold_in_turn),
            "joint": self.joint,
            "tightens": list(self.tightens),
            "cramped_by": list(self.cramped_by),
            "flexes": self.flexes,
            "stands_alone": self.stands_alone,
        }
        return {
            "id": self.id,
            "parts": list(self.parts),
            "vector": list(self.vector),
            "tool": self.tool,
            "direction": self.direction,
            "forced": [collision._asdict() for collision in self.forced],
            **(at_bench or {}),
            **({"moves": [move.to_dict() for move in self.moves]} if self.moves else {}),
        }


@public
@dataclass(frozen=True, eq=False)
class Assembly(Generic[InnerProblem]):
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
    subassemblies: dict[str, InnerProblem] = field(default_factory=dict)
    #: A sentence for each rule of a sensible plan that had to give.
    notes: tuple[str, ...] = ()
    findings: Findings = field(default_factory=Findings)
    #: What was taken to be bought in, split or bonded. Only the whole product's assembly has any.
    guesses: tuple[Guess, ...] = ()
    #: A sentence on why the base, each sub-assembly and each forced step was chosen.
    reasons: tuple[str, ...] = ()
    #: In a problem for a workbench, how each step is fitted.
    fittings: dict[str, Fitting] = field(default_factory=dict)
    #: For each id that release 0.2 gave otherwise, the ids that it has now; none if it is left out.
    former_ids: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"fittings": {}, "former_ids": {}} | state)

    @property
    def all_notes(self) -> list[str]:
        """The notes, and those of the sub-assemblies."""
        return self._at_any_depth(lambda each: each.notes)

    @property
    def all_reasons(self) -> list[str]:
        """The reasons, and those of the sub-assemblies."""
        return self._at_any_depth(lambda each: each.reasons)

    def _at_any_depth(self, sentences: Callable[[Assembly], Iterable[str]]) -> list[str]:
        found = list(sentences(self))
        for step, problem in self.subassemblies.items():
            inner = problem.assembly._at_any_depth(sentences) if problem.assembly else []
            found += [f"In {step}: {sentence}" for sentence in inner]
        return found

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


for _piece in (Mesh, Fastener, Part, Collision, Leg, Approach, Fitting, Guess, Findings):
    pickled_within(Assembly, _piece.__name__)(_piece)

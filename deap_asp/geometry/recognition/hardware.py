"""A product's fasteners and joints."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...model.assembly import Fastener, Part
from .fixings import INSERT, NUT, RIVET, SCREW, SET_SCREW, STUD, WASHER, Fixing, Joint
from .joints import Joinery
from .kinds import judged
from .names import HAND, SCREWS, kind_of, named_drive
from .standards import described, thread_of


@dataclass(frozen=True, eq=False)
class Hardware:
    """What was recognised among some parts, which are known by their numbers."""

    #: The kind of each fastener.
    kinds: dict[int, str]
    #: Each part's plain tool: "bolt", "screw", "nut", "washer", "rivet" or "hand".
    tools: list[str]
    #: The fasteners whose axes are known, which are all but some that only a name tells of.
    fasteners: dict[int, Fixing]
    joints: list[Joint]
    #: Pairs of a screw and a part that holds its thread, or of an insert and its host.
    threaded: set[tuple[int, int]]

    def labelled(self, parts: Sequence[Part], has_units: bool = True) -> list[Part]:
        """The same parts, each fastener with its description. Without units it has no sizes."""
        sizes = {n: thread_of(fixing, parts[n].name) for n, fixing in self.fasteners.items()}
        for joint in self.joints:
            of_nut = next(filter(None, map(sizes.get, joint.nuts)), None)
            if of_nut and self.kinds[joint.screw] == STUD:
                sizes[joint.screw] = of_nut  # A stud may be thicker than its thread.
            size = sizes[joint.screw] or of_nut
            for part in joint.members:
                if part == joint.screw or self.kinds.get(part) in (NUT, WASHER, INSERT):
                    sizes[part] = sizes.get(part) or size

        def fastener(part: int) -> Fastener | None:
            kind, fixing = self.kinds.get(part), self.fasteners.get(part)
            if fixing and kind == STUD and fixing.head_height:
                return None  # An axle makes a joint as a stud does, but is no stock part.
            if fixing:
                return (
                    described(fixing, sizes[part])
                    if has_units
                    else Fastener(fixing.kind, tool=fixing.drive)
                )
            tools = {SCREW: named_drive(parts[part].name), NUT: None}
            return Fastener(kind, tool=tools.get(kind, HAND)) if kind else None

        return [replace(part, fastener=fastener(number)) for number, part in enumerate(parts)]


def recognise(parts: Sequence[Part]) -> Hardware:
    """The fasteners among the parts, known by shape, place and name, and the joints they make."""
    evidence = judged(parts)
    joinery, kinds = Joinery(evidence), evidence.kinds
    tools = [_plain_tool(kinds.get(number), part.name) for number, part in enumerate(parts)]
    return Hardware(kinds, tools, joinery.fixings, joinery.joints, joinery.threaded)


def _plain_tool(kind: str | None, name: str) -> str:
    if kind in (SCREW, SET_SCREW):
        return named if (named := kind_of(name)) in SCREWS else SCREW
    return kind if kind in (NUT, WASHER, RIVET) else HAND

"""A plan cut into sections, one for each sub-assembly, with equal parts in a row as one entry."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, groupby, product
from string import ascii_uppercase
from typing import Any

from ...geometry.statics import BONDED, PRESSED
from ...model.assembly import Move, Part, Vector
from ...plans import Plan, Result
from .copies import is_copy
from .kinds import Title, fastener_name, kinds_of, title_of
from .paths import legs_of, path_text


@dataclass(frozen=True, eq=False)
class Entry:
    """One item of an instruction: equal parts that go in one after another, or a turn of the work.

    Without a bench, ``up`` is None and nothing is held or turned.
    """

    number: str  # Such as "3–6", or "A2" in sub-assembly A. A turn has none.
    moves: list[Move]  # A turn has none.
    around: list[str]  # The parts that are in place meanwhile.
    up: Vector | None
    held: tuple[str, ...]  # The steps in place that must be held meanwhile.
    done: bool
    turned_from: Vector | None = None  # The side that was up before a turn.
    is_first: bool = False  # Of its section.


@dataclass(eq=False)
class Section:
    """The entries of one sub-assembly, or of the product, whose ``letter`` and ``name`` are empty.

    ``copies`` is how many are to be made.
    """

    name: str
    parts: Sequence[str]
    moves: Sequence[Move]
    done: int  # How many of the moves are already made.
    stands_alone: bool = False
    copies: int = 0
    letter: str = ""
    entries: list[Entry] = field(default_factory=list)


class Outline:
    """A plan's sections, in the order of work.

    A sub-assembly is built before it goes in, and taken apart after it comes out. At a bench, one
    that repeats has a single section.
    """

    def __init__(
        self, parts: Mapping[str, Part], moves: Sequence[Move], reverse: bool = False, done: int = 0
    ) -> None:
        self.parts, self.reverse = parts, reverse
        self.at_bench = moves[0].up is not None
        self.kinds = kinds_of(parts.values(), by_size=self.at_bench)
        self._moves = {each.id: each for move in moves for each in move.with_inner()}
        self._units = {x: m.id for m in self._moves.values() if not m.moves for x in m.parts}
        self._kinds_by_size = defaultdict(set)
        for part in parts.values():
            self._kinds_by_size[fastener_name(part.fastener)].add(self.kinds[part.id])
        self._counts = Counter(map(self.kind_of, self._moves))
        self._tighteners = {x: move.id for move in self._moves.values() for x in move.tightens}
        self.sections: list[Section] = []
        self._section_of: dict[str, Section] = {}
        present = parts if reverse else [label for move in moves for label in move.parts]
        self.product = self._add(Section("", list(present), moves, done))
        self._count(self.product)
        if reverse:
            self.sections.reverse()
        letters = ("".join(x) for n in count(1) for x in product(ascii_uppercase, repeat=n))
        for section in self.sections:
            section.letter = next(letters) if section.name else ""
        for section in self.sections:
            section.entries = list(self.entries(section))

    def entries(self, section: Section, merged: bool = True) -> Iterator[Entry]:
        """The section's entries. Unless ``merged``, each move has one of its own."""
        moves = section.moves

        def likeness(index: int) -> Any:
            return (self._likeness(moves[index]), index < section.done) if merged else index

        passed, last = set[str](), None
        held: tuple[str, ...] = ()
        apart = {label for move in moves if move.stands_alone for label in move.parts}
        work = [label for label in section.parts if label not in apart]
        for _, run in groupby(range(len(moves)), likeness):
            indices = list(run)
            alike, done = [moves[index] for index in indices], indices[0] < section.done
            ends = dict.fromkeys([indices[0], indices[-1]])
            number, first = "–".join(f"{section.letter}{x + 1}" for x in ends), alike[0]
            if first.stands_alone:
                yield Entry(number, alike, [], first.up, (), done)
                continue
            standing = [label for label in work if (label in passed) != self.reverse]
            if last and last.up != first.up:
                held = first.hold_in_turn
                yield Entry("", [], standing, first.up, held, done, last.up)
            own = {label for move in alike for label in _labels(move)}
            held += tuple(step for move in alike for step in move.hold)
            others = tuple(step for step in dict.fromkeys(held) if step not in own)
            around = [label for label in standing if label not in own]
            yield Entry(number, alike, around, first.up, others, done, is_first=last is None)
            passed, last = passed | own, alike[-1]
            # A sub-assembly's loose parts are held only on its way in.
            inner = own - {move.id for move in alike}
            held = tuple(step for step in last.hold if step not in inner)

    def section_of(self, label: str) -> Section | None:
        """The section that builds a step, if that is a sub-assembly."""
        return self._section_of.get(label)

    def parts_of(self, label: str) -> Sequence[str]:
        """The ids of a step's parts. A part's id stands for that part."""
        return self._moves[label].parts if label in self._moves else [label] * (label in self.parts)

    def piece_of(self, label: str) -> str:
        """The bought-in unit that a part is in, which is all that a fitter sees; else the label."""
        return self._units.get(label, label)

    def kind_of(self, label: str) -> tuple[int, ...]:
        """What equal parts, or equal sets of parts, share."""
        return tuple(sorted(self.kinds[part] for part in self.parts_of(label)))

    def count_of(self, label: str) -> int:
        """How many steps of the whole plan are equal to this one."""
        return self._counts[self.kind_of(label)]

    def title(self, labels: Sequence[str]) -> Title:
        """What equal steps or parts are called. At a bench, a fastener goes by its size."""
        own = title_of(map(self._own_name, labels))
        if not self.at_bench:
            return own
        if section := self.section_of(labels[0]):
            kind = "product" if section.stands_alone else "sub-assembly"
            return Title(f"{kind} {section.letter}", [own.text])
        part = self.parts.get(labels[0])
        sized = part and len(self.parts_of(labels[0])) == 1 and fastener_name(part.fastener)
        if not sized:
            return own
        # Such as a washer and a shim: the size does not tell them apart.
        is_shared = len(self._kinds_by_size[sized]) > 1
        return Title(f"{sized} ({own.text})", []) if is_shared else Title(sized, [own.text])

    def tool_of(self, label: str) -> str:
        """The tool of a step; empty if the plan has no such step."""
        return self._moves[label].tool if label in self._moves else ""

    def tightener_of(self, move: Move) -> str | None:
        """The step that tightens, or undoes, this move's screw, if that is another step."""
        step = self._tighteners.get(move.id)
        return None if step == move.id else step

    def joint_of(self, move: Move) -> str | None:
        """The move's joint, if it changes what the fitter does. A screw is never pressed in."""
        is_screwed = move.id in self._tighteners
        return move.joint if move.joint in (BONDED, PRESSED) and not is_screwed else None

    def _own_name(self, label: str) -> str:
        parts = self.parts_of(label)
        if len(parts) == 1:
            return self.parts[parts[0]].name
        return label if label in self._section_of else re.sub(r":\d+$", "", label)

    def _likeness(self, move: Move) -> Any:
        """Moves in a row that agree in all this can be told in one sentence."""
        what = self.kind_of(move.id), self.section_of(move.id), move.stands_alone
        path = path_text(move, self.reverse) if len(legs_of(move)) > 1 else None
        how = move.tool, move.up, path, self.joint_of(move), move.flexes
        later = self.kind_of(self.tightener_of(move) or "")
        tightens_others = not set(move.tightens) <= set(move.parts)
        held = {step for step in move.hold if self.kind_of(step) != what[0]}
        return what, how, held, later, tightens_others, bool(move.forced), bool(move.cramped_by)

    def _add(self, section: Section) -> Section:
        """List the section after those that it needs, as they are in the order of assembly."""
        for index, move in list(enumerate(section.moves))[:: -1 if self.reverse else 1]:
            if move.moves:
                made = len(move.moves) if index < section.done and not self.reverse else 0
                inner = Section(move.id, move.parts, move.moves, made, move.stands_alone)
                self._section_of[move.id] = self._original(inner) or self._add(inner)
        self.sections.append(section)
        return section

    def _original(self, section: Section) -> Section | None:
        """The section, if there is one yet, of which this would be a copy."""
        parts = [self.parts[label] for label in section.parts]
        for other in self.sections if self.at_bench else []:
            is_like = (other.done, other.stands_alone) == (section.done, section.stands_alone)
            if is_like and is_copy([self.parts[x] for x in other.parts], parts, self.kinds):
                return other
        return None

    def _count(self, section: Section) -> None:
        section.copies += 1
        for move in section.moves:
            if move.moves:
                self._count(self._section_of[move.id])


def _labels(move: Move) -> set[str]:
    """The ids of the move, of the steps that build what it moves, and of its parts."""
    return {*move.parts, *(each.id for each in move.with_inner())}


def outline_of(plan: Plan) -> Outline:
    """The outline of a plan that has geometry."""
    assembly, moves = plan.problem.assembly, plan.moves
    assert assembly is not None
    assert moves is not None
    done = len(plan.done) if isinstance(plan, Result) else 0
    return Outline(assembly.parts, moves, plan.problem.backwards, done)


def is_at_bench(plan: Plan) -> bool:
    """Whether the plan is for a workbench, and so is told as work instructions."""
    return bool(plan.moves and plan.moves[0].up)

"""A plan as it is shown: a section for each sub-assembly, and equal parts in a row as one step."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count, groupby, product
from string import ascii_uppercase
from typing import Any

import numpy as np

from ...model.assembly import Move, Part
from ...plans import Plan, Result
from .kinds import Title, title_of
from .stage import Body, Stage, kind_of
from .travel import Travel, travel_of


@dataclass(frozen=True, eq=False)
class Shot:
    """One step as shown. ``around`` stands still meanwhile, and ``in_the_way`` is passed through.

    ``number`` reads like ``3–6``, or ``A2`` in sub-assembly A; ``unit`` is the letter of the
    sub-assembly that the step moves, if it has a section.
    """

    number: str
    names: list[str]
    travels: list[Travel]
    around: list[Body]
    in_the_way: list[Body]
    unit: str
    done: bool

    @property
    def title(self) -> Title:
        """What the step's parts are called."""
        return title_of(self.names)

    @property
    def moves(self) -> list[Move]:
        """The plan's moves that this step stands for."""
        return [travel.move for travel in self.travels]

    @property
    def in_hand(self) -> list[Body]:
        """All that moves."""
        return [body for travel in self.travels for body in travel.bodies]


@dataclass(frozen=True, eq=False)
class Section:
    """The steps of one sub-assembly, or of the product, whose ``letter`` and ``name`` are empty."""

    letter: str
    name: str
    bodies: list[Body]
    shots: list[Shot]


class Storyboard:
    """The sections in the order of work: a sub-assembly is built before it goes in, and taken
    apart after it comes out. The first ``done`` moves are already made."""

    def __init__(
        self, parts: Mapping[str, Part], moves: Sequence[Move], reverse: bool = False, done: int = 0
    ) -> None:
        self.stage, self.reverse = Stage(parts), reverse
        self._letters = ("".join(x) for n in count(1) for x in product(ascii_uppercase, repeat=n))
        self._members = {each.id: each.parts for move in moves for each in move.with_inner()}
        present = parts if reverse else [label for move in moves for label in move.parts]
        self.sections = self._sections("", list(present), moves, done)
        self.product = self.sections[0 if reverse else -1]
        self.shots = [shot for section in self.sections for shot in section.shots]

    def _sections(
        self, name: str, labels: Sequence[str], moves: Sequence[Move], done: int
    ) -> list[Section]:
        letter = next(self._letters) if name and self.reverse else ""
        inner, units = [], {}
        for index, move in enumerate(moves):
            if move.moves:
                made = len(move.moves) if index < done and not self.reverse else 0
                inner += (own := self._sections(move.id, move.parts, move.moves, made))
                units[move.id] = own[0 if self.reverse else -1].letter
        letter = letter or (next(self._letters) if name else "")
        bodies = self._bodies(labels)
        section = Section(letter, name, bodies, self._shots(letter, bodies, moves, units, done))
        return [section, *inner] if self.reverse else [*inner, section]

    def _shots(
        self, letter: str, bodies: list[Body], moves: Sequence[Move], units: dict, done: int
    ) -> list[Shot]:
        def likeness(index: int) -> Any:
            move = moves[index]
            kind = kind_of(self._bodies(move.parts))
            return kind, move.tool, bool(move.forced), units.get(move.id), index < done

        shots, passed = [], set[str]()
        for _, run in groupby(range(len(moves)), likeness):
            indices = list(run)
            alike = [moves[index] for index in indices]
            held = {label for move in alike for label in move.parts}
            rest = [body for body in bodies if body.part.id not in held]
            around = [body for body in rest if (body.part.id in passed) != self.reverse]
            passed |= held
            hit = {x for move in alike for each in move.forced for x in self._parts(each.against)}
            ends = dict.fromkeys([indices[0], indices[-1]])
            shot = Shot(
                number="–".join(f"{letter}{index + 1}" for index in ends),
                names=[self._name(move) for move in alike],
                travels=self._travels(alike, around),
                around=around,
                in_the_way=[body for body in around if body.part.id in hit],
                unit=units.get(alike[0].id, ""),
                done=indices[0] < done,
            )
            shots.append(shot)
        return shots

    def _travels(self, moves: list[Move], around: list[Body]) -> list[Travel]:
        # The innermost comes first, so that each of a stack is held beyond the one before.
        way = -1 if self.reverse else 1
        travels: list[Travel] = []
        for move in moves[::way]:
            outwards = -way * self.stage.upright @ move.vector / np.linalg.norm(move.vector)
            bodies = self._bodies(move.parts)
            travels.append(travel_of(move, bodies, outwards, around, travels, self.reverse))
        return travels[::way]

    def _name(self, move: Move) -> str:
        if len(move.parts) == 1:
            return self.stage.bodies[move.parts[0]].part.name
        return move.id if move.moves else re.sub(r":\d+$", "", move.id)

    def _parts(self, label: str) -> Sequence[str]:
        return [label] if label in self.stage.bodies else self._members.get(label, ())

    def _bodies(self, labels: Sequence[str]) -> list[Body]:
        return [self.stage.bodies[label] for label in labels]


def storyboard_of(plan: Plan) -> Storyboard:
    """The storyboard of a plan that has geometry."""
    assembly, moves = plan.problem.assembly, plan.moves
    assert assembly is not None
    assert moves is not None
    done = len(plan.done) if isinstance(plan, Result) else 0
    return Storyboard(assembly.parts, moves, plan.problem.backwards, done)

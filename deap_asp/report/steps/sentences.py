"""The words of a work instruction, which the page, terminal, sheets and animation all share."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...geometry.recognition.fixings import SHANKS
from ...geometry.statics import BONDED, PRESSED
from ...model.directions import direction_name
from ...model.mode_costs import HAND_COUNT
from ..wording import counted, listed
from .outline import Entry, Outline, Section
from .paths import legs_of, path_text, rough

BY_HAND = ("hand", "none", "")
_MOST_NAMED = 4
# An axis counts as pointing up if it rises by this share of its length.
_NEAR_UP = 0.4
# "an 8 mm spanner", "an 11 mm spanner", "an Allen key".
_TAKES_AN = re.compile(r"[aeio]|8|1[18](?!\d)", re.IGNORECASE)
# "pliers" and "tweezers", but not "press".
_IS_PLURAL = re.compile(r"[^s]s$")
# The number in the ids "wheel:2" and "hub:2-group".
_COPY_NUMBER = re.compile(r":\d+(?=(-group)*$)")


class Instruction(NamedTuple):
    """What to do at one entry, in sentences.

    The first is in three pieces, so that a page can stress its ``subject``.
    """

    opening: str
    subject: str
    rest: str
    hold: Sequence[str] = ()
    joint: Sequence[str] = ()
    cautions: Sequence[str] = ()

    @property
    def text(self) -> str:
        """All of it, as plain text."""
        first = f"{self.opening}{self.subject}{self.rest}"
        return " ".join([first, *self.hold, *self.joint, *self.cautions])


def instruction_of(entry: Entry, outline: Outline) -> Instruction:
    """Such as ``Fit 4 × M3×10 screw from above, with a 2.5 mm hex key. Hold the bracket.``"""
    if not entry.moves:
        return _turn(entry, outline)
    move, ids = entry.moves[0], [move.id for move in entry.moves]
    article, subject = _noun(ids, outline)
    it = "it" if len(ids) == 1 else "them"
    if move.stands_alone:
        rest = f" aside: nothing joins {it} to the rest."
        return Instruction(f"Set {article}", subject, rest)
    if not entry.around and outline.reverse:
        return Instruction(f"That leaves {article}", subject, ".")
    if not entry.around:
        rest = f" on the bench, with {_side_up(entry)}, and keep {it} steady."
        return Instruction(f"Set {article}", subject, rest)
    verb, rest = _action(entry, outline)
    if entry.is_first:  # A disassembly has no step that sets the work down.
        verb = f"With {_side_up(entry)}, {verb.lower()}"
    if article and outline.count_of(move.id) > 1:
        article = "one "
    hold, joint = _hold(entry, outline), _joint(entry, outline)
    cautions = _obstacles(entry, outline) + _hands(entry)
    return Instruction(f"{verb} {article}", subject, rest, hold, joint, cautions)


def heading_of(section: Section, outline: Outline) -> str:
    """Such as ``Sub-assembly A: wheel (make 4)``."""
    if not section.letter:
        return "Main disassembly" if outline.reverse else "Main assembly"
    kind = "Product" if section.stands_alone else "Sub-assembly"
    name = _COPY_NUMBER.sub("", section.name) if outline.at_bench else section.name
    if section.copies == 1:
        return f"{kind} {section.letter}: {name}"
    times = f"take {section.copies} apart" if outline.reverse else f"make {section.copies}"
    return f"{kind} {section.letter}: {name} ({times})"


def _action(entry: Entry, outline: Outline) -> tuple[str, str]:
    """The verb, and what follows the part's name."""
    move = entry.moves[0]
    is_pressed = outline.joint_of(move) == PRESSED and not move.flexes
    paths = list(dict.fromkeys(path_text(each, outline.reverse) for each in entry.moves))
    tool = "" if outline.tightener_of(move) else _with(move.tool)
    if outline.reverse:
        verb = "Pull off" if is_pressed else "Remove"
    else:
        verb = "Press-fit" if is_pressed else "Fit"
    if len(legs_of(move)) > 1:
        path = paths[0] if len(entry.moves) == 1 else paths[0].replace(" it ", " each ", 1)
        return verb, f"{f' {tool}' * bool(tool)}: {path}."
    return verb, f" {listed(paths)}{f', {tool}' * bool(tool)}."


def _turn(entry: Entry, outline: Outline) -> Instruction:
    cosine = np.dot(entry.up or (), entry.turned_from or ())
    degrees = round(np.degrees(np.arccos(np.clip(cosine, -1, 1))))
    known = {180: "Turn the work over", 90: "Give the work a quarter turn"}
    hold = [f"Hold {_named(entry.held, outline)} as you turn the work."] if entry.held else []
    subject = known.get(degrees, f"Tilt the work by {degrees}°")
    return Instruction("", subject, f", to lie with {_side_up(entry)}.", hold, (), _hands(entry))


def _side_up(entry: Entry) -> str:
    """``+z up``. A side that is no axis is told by those nearest to it."""
    up = np.array(entry.up)
    axes = [direction_name(way) for way in np.diag(up) if np.abs(way).max() > _NEAR_UP]
    if len(axes) > 1:
        return f"{listed(axes)} slanting up"
    return f"{'roughly ' * bool(np.abs(up).max() < 0.999)}{axes[0]} up"


def _hold(entry: Entry, outline: Outline) -> list[str]:
    """What to hold: the parts in hand, a sub-assembly's loose parts, and those in place."""
    last, sentences = entry.moves[-1], []
    if kept := sum(move.id in last.hold for move in entry.moves):
        which = "them" if kept == len(entry.moves) else f"{kept} of them"
        sentences.append(f"Keep hold of {'it' if len(entry.moves) == 1 else which}.")
    inner = {each.id for move in last.moves for each in move.with_inner()}
    if loose := [step for step in last.hold if step in inner]:
        sentences.append(f"Don't let {_named(loose, outline)} fall out.")
    if entry.held:
        sentences.append(f"Hold {_named(entry.held, outline)}.")
    return sentences


def _hands(entry: Entry) -> list[str]:
    most = max((len(move.hold) for move in entry.moves), default=len(entry.held))
    return [f"That is {most} pieces to hold: use tape, a clamp or a helper."] * (most > HAND_COUNT)


def _joint(entry: Entry, outline: Outline) -> list[str]:
    """What has to be done about the joint, now or later."""
    move, is_one = entry.moves[0], len(entry.moves) == 1
    it = "it" if is_one else "them"
    sentences = []
    if outline.joint_of(move) == BONDED:
        remedy = "expect glue, a weld or solder" if outline.reverse else "glue, weld or solder"
        fastener = outline.parts[move.parts[0]].fastener
        if len(move.parts) == 1 and fastener and fastener.kind in SHANKS:
            remedy = "no nut or tapped hole is drawn"
        sentences.append(f"Nothing in the drawing holds {it}: {remedy}.")
    if (later := outline.tightener_of(move)) and not outline.reverse:
        what = _what_tightens(later, is_one, outline)
        sentences.append(f"Leave {it} loose: {'it is' if is_one else 'they are'} tightened {what}.")
    own = {label for each in entry.moves for label in each.parts}
    if screws := [x for each in entry.moves for x in each.tightens if x not in own]:
        verb = "First loosen" if outline.reverse else "Now tighten"
        tool = _with(outline.tool_of(screws[0]))
        sentences.append(f"{verb} {_named(screws, outline)}{f', {tool}' * bool(tool)}.")
    return sentences


def _what_tightens(step: str, is_one: bool, outline: Outline) -> str:
    fastener = outline.parts[outline.parts_of(step)[0]].fastener
    if fastener and fastener.kind == "nut":
        return "when its nut goes on" if is_one else "when their nuts go on"
    return f"when {_named([step], outline)} goes on"


def _obstacles(entry: Entry, outline: Outline) -> list[str]:
    """What is in the way of the tool, or of the part itself."""
    move, sentences = entry.moves[0], []
    if cramping := [label for each in entry.moves for label in each.cramped_by]:
        sentences.append(f"The tool has no room beside {_named(cramping, outline)}.")
    if hits := [hit for each in entry.moves for hit in each.forced]:
        others = _named([hit.against for hit in hits], outline)
        depth = f"{rough(max(hit.depth for hit in hits))} mm"
        if move.flexes == "ring":
            sentences.append(f"It is a ring: spring it past {others}.")
        elif move.flexes:
            sentences.append(f"It is a snap fit: it has to flex by {depth} to pass {others}.")
        else:
            sentences.append(f"Forced: as drawn, it cuts {depth} into {others} on its way.")
    return sentences


def _noun(labels: Sequence[str], outline: Outline) -> tuple[str, str]:
    """An article, which may be empty, and the name of equal steps with their count."""
    name = outline.title(labels).text
    if len(labels) > 1:
        return "", f"{len(labels)} × {name}"
    return "" if outline.section_of(labels[0]) else "the ", name


def _named(labels: Iterable[str], outline: Outline) -> str:
    """``the bracket and 4 × M3 nut``."""
    by_kind: dict[object, list[str]] = {}
    for label in dict.fromkeys(map(outline.piece_of, labels)):
        by_kind.setdefault(outline.kind_of(label) or label, []).append(label)
    groups = list(by_kind.values())
    names = ["".join(_noun(group, outline)) for group in groups[:_MOST_NAMED]]
    more = sum(map(len, groups[_MOST_NAMED:]))
    return listed(names + [counted(more, "more part")] * bool(more))


def _with(tool: str) -> str:
    """``with an 8 mm spanner``; empty for no tool."""
    article = "" if _IS_PLURAL.search(tool) else "an " if _TAKES_AN.match(tool) else "a "
    return "" if tool in BY_HAND else f"with {article}{tool}"

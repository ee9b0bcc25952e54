"""What to have ready before the first step: the parts, the tools and the time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...model.assembly import Fastener, Part
from .kinds import Title
from .outline import Outline
from .paths import rough
from .sentences import BY_HAND


@dataclass
class Supply:
    """A line of the parts list: how many pieces of one kind are needed, and at which steps.

    ``parts`` are those of one piece: several, if it is a bought-in unit. ``ids`` are the steps
    that the outline shows, and ``steps`` their entries' numbers.
    """

    title: Title
    parts: tuple[str, ...]
    fastener: Fastener | None
    count: int = 0
    ids: list[str] = field(default_factory=list)
    steps: list[str] = field(default_factory=list)


def supplies_of(outline: Outline) -> list[Supply]:
    """The parts list in order of use. At a bench the fasteners come last, by kind and size."""
    supplies: dict[object, Supply] = {}
    for section in outline.sections:
        for entry in section.entries:
            if not entry.moves or entry.moves[0].moves:
                continue
            first = entry.moves[0]
            is_sorted = outline.at_bench and len(first.parts) == 1
            fastener = outline.parts[first.parts[0]].fastener if is_sorted else None
            blank = Supply(Title("", []), first.parts, fastener)
            supply = supplies.setdefault(outline.kind_of(first.id), blank)
            supply.count += section.copies * len(entry.moves)
            supply.ids += [move.id for move in entry.moves]
            supply.steps.append(entry.number)
            supply.title = outline.title(supply.ids)
    return sorted(supplies.values(), key=_by_size)


def size_text(parts: Sequence[Part]) -> str:
    """``15 × 15 × 200 mm``: the box round a piece, along the axes of its first part."""
    points = []
    for part in parts:
        placement = np.linalg.inv(parts[0].placement) @ part.placement
        points.append(part.mesh.vertices @ placement[:3, :3].T + placement[:3, 3])
    return " × ".join(map(rough, np.sort(np.ptp(np.vstack(points), axis=0)))) + " mm"


def tools_of(outline: Outline) -> list[str]:
    """The tools that the plan uses, each kind from small to large."""
    moves = [move for section in outline.sections for move in section.moves]
    tools = {move.tool for move in moves if move.tool not in BY_HAND}
    return sorted(tools, key=lambda tool: (tool.split()[-1], _numbers(tool), tool))


def time_sentence(seconds: float) -> str:
    """The estimated time, and what it is good for."""
    return f"Estimated time: {time_text(seconds)}. It ranks plans, and does not quote a job."


def time_text(seconds: float) -> str:
    """``45 s``, ``4 min 10 s`` or ``1 h 5 min``."""
    minutes, rest = divmod(round(seconds), 60)
    if minutes >= 60:
        return "{} h {} min".format(*divmod(minutes, 60))
    return " ".join([f"{minutes} min"] * bool(minutes) + [f"{rest} s"] * bool(rest or not minutes))


def _by_size(supply: Supply) -> tuple:
    if (fastener := supply.fastener) is None:
        return ()
    size = _numbers(fastener.size or "")
    return fastener.kind != "screw", fastener.kind, not size, size, fastener.length or 0


def _numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", text)]

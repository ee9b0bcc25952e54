"""A workbench plan as work instructions for a terminal, wrapped to its width."""

import shutil
import textwrap

from click import style

from ..model.errors import some_of
from ..plans import Plan
from .steps.outline import Entry, Outline, outline_of
from .steps.sentences import heading_of, instruction_of
from .steps.supplies import supplies_of, time_sentence, tools_of
from .wording import NO_BREAK, printable, unbroken

_TURN = "turn"
_WIDEST = 120
_MOST_IDS = 4


def instruction_lines(plan: Plan) -> list[str]:
    """The tools and the fasteners, each section's steps, and the estimated time."""
    outline = outline_of(plan)
    fasteners = [f"{x.count} × {x.title.text}" for x in supplies_of(outline) if x.fastener]
    lines = wrapped(f"Tools: {', '.join(tools_of(outline)) or 'none'}", "", "  ")
    lines += wrapped(f"Fasteners: {', '.join(fasteners)}", "", "  ") if fasteners else []
    labels = {entry: _label(entry) for section in outline.sections for entry in section.entries}
    width = max(map(len, labels.values()))
    for section in outline.sections:
        lines.append("")
        if len(outline.sections) > 1:
            lines.append(style(printable(heading_of(section, outline)), bold=True))
        for entry in section.entries:
            lines += _entry_lines(entry, outline, f"{labels[entry]:>{width}}  ")
    return [*lines, "", *wrapped(time_sentence(plan.cost), "", "")]


def wrapped(text: str, first: str, further: str) -> list[str]:
    """The text in lines that fit the terminal, with these indents. No id or flag is broken."""
    lines = textwrap.wrap(
        unbroken(printable(text)),
        _width(),
        initial_indent=first,
        subsequent_indent=further,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(NO_BREAK, " ") for line in lines]


def _width() -> int:
    return min(shutil.get_terminal_size().columns, _WIDEST)


def _label(entry: Entry) -> str:
    return (entry.number or _TURN) + " done" * entry.done


def _entry_lines(entry: Entry, outline: Outline, label: str) -> list[str]:
    """The instruction, and then the ids that ``--done`` takes, unless it shows them."""
    instruction, indent = instruction_of(entry, outline), " " * len(label)
    lines = wrapped(instruction.text, label, indent)
    if not entry.moves:
        return [style(line, bold=True) for line in lines]
    ids = some_of((move.id for move in entry.moves), _MOST_IDS)
    if ids == instruction.subject:
        return lines
    if len(lines[-1]) + len(own := printable(f" [{ids}]")) <= _width():
        return [*lines[:-1], lines[-1] + style(own, dim=True)]
    return lines + [style(line, dim=True) for line in wrapped(f"[{ids}]", indent, indent)]

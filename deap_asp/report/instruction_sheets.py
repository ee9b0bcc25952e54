"""What a workbench plan adds to a plan's sheets: the work instructions and the parts list."""

from typing import Any

from ..plans import Plan
from .steps.outline import Outline, Section, outline_of
from .steps.sentences import heading_of, instruction_of
from .steps.supplies import supplies_of, tools_of


def bench_columns(plan: Plan) -> dict[str, list[Any]]:
    """Columns with a row for each of the plan's own steps. A turn opens the step after it."""
    outline = outline_of(plan)
    moves, texts, turn = outline.product.moves, [], ""
    for entry in outline.entries(outline.product, merged=False):
        text = turn + instruction_of(entry, outline).text
        turn = "" if entry.moves else f"{text} "
        texts += [text] * len(entry.moves)
    columns: dict[str, list[Any]] = {
        "joint": [move.joint or "" for move in moves],
        "instruction": texts,
    }
    if plan.subassemblies:
        # A text table has no second sheet, so a sub-assembly's steps go into one cell.
        sections = [outline.section_of(move.id) for move in moves]
        columns["built from"] = [" ".join(_sentences(x, outline)) if x else "" for x in sections]
    return columns


def bench_sheets(plan: Plan) -> dict[str, list[list[Any]]]:
    """The sheets to work from, by name. With no ``id`` column, none is taken for the plan."""
    outline = outline_of(plan)
    steps = [
        [heading_of(section, outline), entry.number or "turn", instruction_of(entry, outline).text]
        for section in outline.sections
        for entry in section.entries
    ]
    parts = [
        [supply.count, supply.title.text, ", ".join(supply.title.names), ", ".join(supply.steps)]
        for supply in supplies_of(outline)
    ]
    return {
        "Instructions": [["section", "step", "instruction"], *steps],
        "Parts list": [["count", "what", "drawn as", "steps"], *parts],
        "Tools": [["tool"], *([tool] for tool in tools_of(outline))],
    }


def _sentences(section: Section, outline: Outline) -> list[str]:
    """The section's instructions under its heading, with those of its own sub-assemblies."""
    own = [f"{heading_of(section, outline)}."]
    own += [instruction_of(entry, outline).text for entry in section.entries]
    sections = dict.fromkeys(outline.section_of(move.id) for move in section.moves)
    inner = [text for each in sections if each for text in _sentences(each, outline)]
    return own + inner if outline.reverse else inner + own

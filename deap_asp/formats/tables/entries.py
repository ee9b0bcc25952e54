"""The entries of a matrix: what a cell's text stands for, and what each kind of matrix allows."""

import math
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Floats
from ...model.limits import MAX_COST
from .cells import Row, is_sheet_error

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_INFINITE = {"inf", "+inf", "infinity", "∞"}
_MISSING = {"nan", "na", "n/a", "null", "?"}
_MARKS = {
    **dict.fromkeys(["", "-", "–", "—", "false", "falsch", "faux", "no", "none"], 0.0),
    **dict.fromkeys(["x", "×", "✓", "true", "wahr", "vrai", "yes"], 1.0),
}


def number(text: str) -> float:
    """The number, with a decimal point or comma; NaN if it is none."""
    text = text.lower()
    if text in _INFINITE:
        return math.inf
    return (
        float(text.replace(",", "."))
        if _NUMBER.fullmatch(text[:400]) and len(text) <= 400
        else math.nan
    )


def mark(text: str) -> float:
    """`number`, where a tick stands for 1, and a blank or a dash for 0."""
    known = _MARKS.get(text.lower())
    return number(text) if known is None else known


def is_entry(text: str) -> bool:
    """Whether the text could be inside a matrix, rather than on its edge or around it."""
    return not math.isnan(mark(text)) or text.lower() in _MISSING


def _any_text(text: str) -> float:
    if not math.isnan(value := mark(text)):
        return value
    return math.nan if text.lower() in _MISSING or is_sheet_error(text) else 1.0


class Kind(NamedTuple):
    """A kind of matrix. ``holds`` puts ``allows`` in words."""

    name: str
    holds: str
    read: Callable[[str], float]
    allows: Callable[[Floats], np.ndarray]


def _is_bit(values: Floats) -> np.ndarray:
    return (values == 0) | (values == 1)


def _is_cost(values: Floats) -> np.ndarray:
    return (values >= 0) & ((values <= MAX_COST) | (values == math.inf))


PRECEDENCE = Kind("a precedence matrix", "0 and 1", mark, _is_bit)
INTERFERENCE = Kind("an interference matrix", "0 and 1", mark, _is_bit)
CONTACTS = Kind("a contact matrix", "0, or a mark where two touch", _any_text, np.isfinite)
TRAVEL = Kind("a travel matrix", "numbers of at least 0, or inf to forbid a move", number, _is_cost)


def unclear_number(texts: Iterable[str]) -> str | None:
    """One such as 1,200, unless the others show that its mark is the decimal one."""
    marked = [text for text in texts if "," in text or "." in text]
    commas = [text for text in marked if "," in text]
    is_settled = len(commas) == len(marked) and not all(map(_GROUPED.fullmatch, commas))
    return next(filter(_GROUPED.fullmatch, marked), None) if commas and not is_settled else None


def split_at_spaces(rows: list[Row]) -> list[Row]:
    """The entries of a text file that has no other separator."""
    if sum(len(row.cells) > 1 for row in rows) * 2 > len(rows):
        return rows
    if not any(
        len(row.cells) == 1 and all(map(is_entry, row.cells[0].split()[1:9] or ["?!"]))
        for row in rows[:50]
    ):
        return rows
    return [Row(row.place, " ".join(row.cells).split()) for row in rows]


def is_matrix(rows: list[Row]) -> bool:
    """Whether the rows are too wide for pairs, and mostly entries within their edges."""
    top = [Row(row.place, row.cells[:60]) for row in split_at_spaces(rows[:50])]
    wide = [row for row in top if row.width > 2]
    inner = (
        [cell for row in top[top.index(wide[0]) + 1 :] for cell in row.cells[1:]] if wide else []
    )
    return any(inner) and sum(map(is_entry, inner)) >= 0.75 * len(inner)

"""The entries of a matrix: what a cell's text stands for, and what each kind of matrix allows."""

import math
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Floats
from ...model.limits import MAX_COST
from .cells import Row, plain_digits
from .headers import TITLE_ROWS
from .marks import is_ticked, names_a_joint

#: A row's first cells are enough to tell what it is.
SAMPLE = 60
_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_INFINITE = {"inf", "+inf", "infinity", "∞"}
_MISSING = {"nan", "na", "n/a", "null", "?"}


def number(text: str) -> float:
    """The number, with a decimal point or comma; NaN if it is none."""
    text = plain_digits(text).lower()
    if text in _INFINITE:
        return math.inf
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan


def mark(text: str) -> float:
    """`number`, where a tick stands for 1, and a blank or a dash for 0."""
    known = is_ticked(text)
    return number(text) if known is None else float(known)


def is_entry(text: str) -> bool:
    """Whether the text could be inside a matrix, rather than on its edge or around it."""
    return not math.isnan(mark(text)) or text.lower() in _MISSING


def _contact(text: str) -> float:
    return 1.0 if names_a_joint(text) else mark(text)


class Kind(NamedTuple):
    """A kind of matrix: how a cell is ``read``, and which values it ``allows``.

    ``holds`` says the same in words, for messages.
    """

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
SUPPORT = Kind("a support matrix", "0 and 1", mark, _is_bit)
CONTACTS = Kind("a contact matrix", "0 and 1, numbers or kinds of joint", _contact, np.isfinite)
TRAVEL = Kind("a travel matrix", "numbers of at least 0, or inf to forbid a move", number, _is_cost)


def unclear_number(texts: Iterable[str]) -> str | None:
    """One such as 1,200, unless the others show that its mark is the decimal one."""
    marked = [text for text in map(plain_digits, texts) if "," in text or "." in text]
    commas = [text for text in marked if "," in text]
    is_settled = len(commas) == len(marked) and not all(map(_GROUPED.fullmatch, commas))
    return next(filter(_GROUPED.fullmatch, marked), None) if commas and not is_settled else None


def split_at_spaces(rows: list[Row]) -> list[Row]:
    """The entries of a text file that has no other separator."""
    top = rows[:TITLE_ROWS]
    lines = [row.cells[0] for row in top if row.width == 1]
    if 2 * len(lines) > len(top) and any(map(_is_spaced_row, lines)):
        return [Row(row.place, " ".join(row.cells).split()) for row in rows]
    return rows


def _is_spaced_row(line: str) -> bool:
    """Entries, perhaps after a label. "Part 1" is a label alone."""
    words = line.split(maxsplit=SAMPLE)[:SAMPLE]
    may_have_label = len(words) > 2 and "\t" not in line
    return " " in line and all(map(is_entry, words[may_have_label:]))


def margin(rows: list[Row]) -> int:
    """How many columns to the left are empty."""
    return min((next(at for at, text in enumerate(row.cells) if text) for row in rows), default=0)


def is_matrix(rows: list[Row]) -> bool:
    """Whether the rows are too wide for pairs, and mostly entries within their edges."""
    top = split_at_spaces(rows[:TITLE_ROWS])
    start = next((at for at, row in enumerate(top) if row.width > 2), None)
    if start is None or len(top) < 2:
        return False
    if top[start].cells != rows[start].cells and all(row.width < 3 for row in top[start + 1 :]):
        return False  # It was a line of words.
    left = margin(top[start:]) + 1
    body = top[start + 1 :] or top[start:]
    inner = [cell for row in body for cell in row.cells[left : left + SAMPLE]]
    return any(any(row.cells[left:]) for row in body) and sum(map(is_entry, inner)) >= 0.75 * len(
        inner
    )

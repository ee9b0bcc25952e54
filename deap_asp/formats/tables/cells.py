"""A table as rows of text, and what spreadsheets do to that text."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...model import InputError
from ...model.directions import DIRECTION, standard_direction
from ..faults import quoted

#: Stands for a formula whose result the workbook does not hold.
UNCALCULATED = "#FORMULA!"

_WHOLE = re.compile(r"0*(\d+)(?:\.0+)?")
_SHEET_ERROR = re.compile(r"#[^\s#?!]+[?!]|#N/?[ADV]|Err:\d{3}|=[+-][xyzXYZ]")
_DITTO = {'"', "''", "”", "“", "„", "〃", "ditto", "Ditto", "dto."}
# How a workbook stores a line break or a tab in a cell. Tables made from one still have it.
_ESCAPE = re.compile(r"_x(000[9A-D]|00A0)_")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，＋－", "0123456789.,+-")
# Only the no-break spaces that spreadsheets put there: a plain one may part two numbers.
_SPACED = re.compile(r"\d{1,3}([\u00a0\u202f]\d{3})+([.,]\d+)?")
_PUNCTUATION = ".,; "
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))

#: What a table is written from: numbers stay numbers, and text stays text.
Cells = Sequence[Sequence[str | float]]


class Row(NamedTuple):
    """A row that is not empty, and what messages call it."""

    place: object
    cells: list[str]

    @property
    def width(self) -> int:
        """The number of cells, up to the last that is not empty."""
        return next((at for at in range(len(self.cells), 0, -1) if self.cells[at - 1]), 0)

    def cell(self, column: int) -> str:
        """A cell's text; a short row ends in empty cells."""
        return self.cells[column] if column < len(self.cells) else ""


class Grid(NamedTuple):
    """A table, and what messages call it."""

    source: str
    rows: list[Row]


def cell_text(value: object) -> str:
    """A value as it shows in a cell, without stray spaces."""
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else f"{value:.15g}"
    if isinstance(value, list | tuple | set | frozenset):
        return "; ".join(map(cell_text, value))
    text = "" if value is None else str(value)
    if "_x" in text:
        text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return (text if text.isascii() else text.translate(_INVISIBLE)).strip()


def exact_cell(number: float) -> float | str:
    """A number as a cell; as text if a workbook, which keeps 15 digits, would round it."""
    return (
        number
        if math.isfinite(number) and float(cell_text(number)) == number < 1e15
        else repr(number)
    )


def folded(text: str) -> str:
    """What stays of a value however it is typed: case, spacing and a trailing ``.0`` do not."""
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    return whole[1] if (whole := _WHOLE.fullmatch(text)) else text


def value_key(attribute: str, value: str) -> str:
    """Two values of an attribute are the same if their keys are."""
    return _direction(attribute, value) or folded(value.rstrip(_PUNCTUATION))


def _direction(attribute: str, value: str) -> str | None:
    return standard_direction(value.rstrip(_PUNCTUATION)) if attribute == DIRECTION else None


def standard_spellings(attribute: str, values: Iterable[str]) -> dict[str, str]:
    """For each value, its standard spelling: a direction's own, or else the first one used."""
    by_key: dict[str, str] = {}
    spellings = {}
    for value in dict.fromkeys(values):
        first = by_key.setdefault(value_key(attribute, value), value)
        spellings[value] = _direction(attribute, value) or first
    return spellings


def is_sheet_error(text: str) -> bool:
    """Whether a cell holds a spreadsheet's error in place of what was typed."""
    return _SHEET_ERROR.fullmatch(text) is not None


def require_value(column: str, text: str) -> str:
    """Refuse a cell that is empty, or that holds an error in place of what was typed."""
    if not text:
        raise InputError(f"the {column} is empty; fill it in")
    if text in _DITTO:
        raise InputError(f"the {column} is a ditto mark; write the value out")
    if text == UNCALCULATED:
        raise InputError(
            f"the {column} is a formula with no stored result; open the workbook and save it again"
        )
    if is_sheet_error(text):
        cure = "mend the formula, or type the value"
        if column == DIRECTION:
            cure = "it took -y or +y for a formula. Type '-y or y-, or format the column as text"
        raise InputError(f"the {column} is the spreadsheet's error {quoted(text)}: {cure}")
    return text


def plain_digits(text: str) -> str:
    """A number without full-width signs, or spaces between its thousands."""
    text = text.translate(_FULL_WIDTH)
    return "".join(text.split()) if _SPACED.fullmatch(text) else text


def read_cost(text: str, among_commas: bool = False, what: str = "cost") -> float:
    """A number of at least 0, with a decimal point or comma. Its neighbours may use commas."""
    text = plain_digits(text)
    if (grouped := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", text)) and (
        grouped[1] == "," or among_commas
    ):
        raise InputError(
            f"the '{grouped[1]}' in {text} could mark decimals or thousands; "
            "write thousands without it, or decimals with a fourth digit"
        )
    if not re.fullmatch(r"\+?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?", text[:100]):
        raise InputError(f"the {what} must be a number of at least 0, not {quoted(text)}")
    return float(text.replace(",", "."))

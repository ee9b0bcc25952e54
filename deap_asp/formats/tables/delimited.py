"""CSV and its kin, with any usual separator."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice

from ...model import InputError
from ...model.limits import MAX_CELLS, MAX_FILE_BYTES, MAX_TABLE_ROWS
from .cells import Cells, Grid, Row, cell_text
from .headers import TITLE_ROWS

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
# A spreadsheet would run such a cell as a formula. An apostrophe in front keeps it text.
_FORMULA = re.compile(r"'*\s*[=+\-@]")


def read_delimited(text: str, source: str, likeness: Callable[[list[Row]], int]) -> Grid:
    """Split by the separator that makes the first rows most like the table that is wanted."""

    def fit(separator: str) -> tuple[int, int]:
        top = list(islice(_rows(text[:1_000_000], source, separator, strict=False), TITLE_ROWS))
        return likeness(top), sum(len(row.cells) > 1 for row in top)

    with _long_cells_allowed():
        if declared := _DECLARED.match(text):
            separator, text = declared[1], text[declared.end() :]
        else:
            separator = max(_SEPARATORS, key=fit)
        if separator in '"\r':
            raise InputError(f"{source}: row 1: {separator!r} cannot be a separator")
        if text.count(separator) > MAX_CELLS:
            raise InputError(f"{source} has more cells than the limit of {MAX_CELLS:,}")
        # Spaces after a closing quote are harmless; any other slip with quotes can swallow rows.
        text = re.sub(rf'" +(?={re.escape(separator)}|[\r\n]|\Z)', '"', text)
        rows = list(islice(_rows(text, source, separator, strict=True), MAX_TABLE_ROWS + 1))
    if len(rows) > MAX_TABLE_ROWS:
        raise InputError(f"{source} has more rows than the limit of {MAX_TABLE_ROWS:,}")
    return Grid(source, rows)


def _rows(text: str, source: str, separator: str, strict: bool) -> Iterator[Row]:
    lines = io.StringIO(text, newline="")
    reader = csv.reader(
        lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict
    )
    number = 0
    try:
        for number, record in enumerate(reader, 1):
            cells = [_unguarded(cell_text(cell)) for cell in record]
            if any(cells):
                yield Row(number, cells)
    except csv.Error:
        raise InputError(
            f"{source}: row {number + 1}: a quote opens a cell but does not close it; "
            'remove it, or write a quote within a quoted cell as ""'
        ) from None


@contextmanager
def _long_cells_allowed() -> Iterator[None]:
    usual = csv.field_size_limit(MAX_FILE_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(usual)


def _unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def delimited_bytes(rows: Cells, separator: str = ",") -> bytes:
    """A table in which no text opens as a formula."""
    lines = io.StringIO()
    csv.writer(lines, delimiter=separator).writerows(
        [f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row]
        for row in rows
    )
    text = lines.getvalue()
    # Without the mark, Excel takes UTF-8 for its own code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")

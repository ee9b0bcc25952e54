"""xlsx workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter, range_boundaries

from ...model import InputError
from ...model.errors import did_you_mean, some_of
from ...model.limits import MAX_CELLS, MAX_TABLE_ROWS, MAX_UNPACKED_BYTES
from ..faults import warn
from .cells import UNCALCULATED, Cells, Grid, Row, cell_text, folded
from .headers import TITLE_ROWS

_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_LONGEST_CELL, _WIDEST_COLUMN = 32_767, 50


class Workbook:
    """A workbook to read from. ``visible`` has the sheets that are not hidden, or else all."""

    def __init__(self, content: bytes, source: str) -> None:
        self.source = source
        self._tops: dict[str, list[Row]] = {}
        with _reading(source):
            size = sum(each.file_size for each in zipfile.ZipFile(io.BytesIO(content)).infolist())
            if size > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"{source} unpacks to {size:,} bytes, more than the limit of "
                    f"{MAX_UNPACKED_BYTES:,}; copy the table into a workbook of its own"
                )
            # A workbook gives either its formulas or their results, and both are needed.
            self._typed, self._shown = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results)
                for results in (False, True)
            )
            sheets = self._typed.worksheets
            self.names: list[str] = [each.title for each in sheets]
            self.visible = [each.title for each in sheets if each.sheet_state == "visible"]
            self.visible = self.visible or [self.names[0], *self.names[1:]]

    def named(self, sheet: str) -> str:
        """The sheet that a user means by this name."""
        for name in self.names:
            if folded(name) == folded(str(sheet)):
                return name
        hint = did_you_mean(str(sheet), self.names)
        raise InputError(f"{self.source} has no sheet {sheet}{hint}; it has {some_of(self.names)}")

    def likest(self, likeness: Callable[[list[Row]], int], preferred: Sequence[str] = ()) -> str:
        """The first sheet that is most like the table wanted; a preferred one, if any is."""
        for names in (preferred, self.visible):
            fits = {name: likeness(self.top(name)) for name in names}
            if most := max(fits.values(), default=0):
                first, *others = [name for name in names if fits[name] == most]
                if others:
                    cure = f"for {some_of(others)}, name the sheet or put it first"
                    warn(self.source, f"read sheet {first}; {cure}")
                return first
        filled = (name for names in (preferred, self.visible) for name in names if self.top(name))
        return next(filled, self.visible[0])

    def top(self, name: str) -> list[Row]:
        """A sheet's first rows, which tell what it holds."""
        if name not in self._tops:
            with _reading(self.source):
                self._tops[name] = list(islice(self._rows(name), TITLE_ROWS))
        return self._tops[name]

    def grid(self, name: str) -> Grid:
        """A whole sheet."""
        with _reading(self.source):
            top = self._tops.pop(name, None)
            rows = top if top is not None and len(top) < TITLE_ROWS else list(self._rows(name))
            _fill_merged(self._typed[name], rows)
        return Grid(f"{self.source}, sheet {name}", rows)

    def _rows(self, name: str) -> Iterator[Row]:
        return _rows(self._typed[name], self._shown[name], self.source)


@contextmanager
def _reading(source: str) -> Iterator[None]:
    try:
        # They are about styles and extensions. To catch them would silence other threads too.
        warnings.filterwarnings("ignore", module=r"openpyxl\.")
        yield
    except InputError:
        raise
    except Exception as error:  # Damage comes out of zip, XML and openpyxl in any guise.
        raise InputError(
            f"{source} is damaged, or not an xlsx workbook ({error}); save it as xlsx or CSV"
        ) from None


def _rows(typed: Any, shown: Any, source: str) -> Iterator[Row]:
    for sheet in (typed, shown):
        sheet.reset_dimensions()  # The stated ones can be too small, which would drop cells.
    results, seen = enumerate(shown.iter_rows(), 1), 0
    for number, row in enumerate(typed.iter_rows(), 1):
        seen += len(row)
        if seen > MAX_CELLS or number > 2 * MAX_TABLE_ROWS:
            raise InputError(f"{source} has more cells than the limit of {MAX_CELLS:,}")
        if any(cell.data_type == "f" for cell in row):
            stored = next(cells for at, cells in results if at == number)
            cells = [_result(*pair) for pair in zip(row, stored, strict=True)]
        else:
            cells = [cell_text(cell.value) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(number, cells)


def _result(typed: Any, stored: Any) -> str:
    is_missing = typed.data_type == "f" and stored.value is None and stored.data_type == "n"
    return UNCALCULATED if is_missing else cell_text(stored.value)


def _fill_merged(sheet: Any, rows: list[Row]) -> None:
    """A cell merged over several rows holds for each. Read-only sheets do not list them."""
    with sheet._get_source() as file:
        ranges: list[Any] = [range_boundaries(ref.decode()) for ref in _MERGED.findall(file.read())]
    index_of = {row.place: index for index, row in enumerate(rows)}
    for column, top, _, bottom in ranges:
        if top not in index_of or not (text := rows[index_of[top]].cell(column - 1)):
            continue
        for row in rows[index_of[top] + 1 : index_of[top] + 1 + bottom - top]:
            if row.place <= bottom:
                row.cells.extend([""] * (column - len(row.cells)))
                row.cells[column - 1] = text


def workbook_bytes(sheets: Mapping[str, Cells]) -> bytes:
    """A workbook of tables, by sheet name, in which all text is text."""
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                _enter(sheet.cell(number, column), value)
        for column, values in enumerate(zip(*rows, strict=True), 1):
            sheet.cell(1, column).font = Font(bold=True)
            width = min(_WIDEST_COLUMN, max(len(str(value)) for value in values) + 3)
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.freeze_panes = "A2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _enter(cell: Any, value: str | float) -> None:
    if not isinstance(value, str):
        cell.value = value
        return
    if len(value) > _LONGEST_CELL:
        raise InputError(
            f"row {cell.row} has a cell of {len(value):,} characters, and a workbook holds at "
            f"most {_LONGEST_CELL:,}; write CSV or JSON instead"
        )
    cell.number_format = "@"  # It also stays text when the user edits it.
    if value:
        cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
        cell.data_type = "s"

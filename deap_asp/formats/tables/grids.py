"""A file's table, whether it is text or a workbook."""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

from ...model import InputError
from .cells import Grid, Row
from .delimited import read_delimited
from .sheet_names import sheet_kind
from .text import decode

if TYPE_CHECKING:
    from .workbook import Workbook

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    """Whether the bytes begin as a workbook does."""
    return content.startswith((_ZIP, _OLD_OFFICE))


def open_workbook(content: bytes, source: str) -> "Workbook":
    """The workbook, whose sheets are read when they are asked for."""
    if content.startswith(_OLD_OFFICE):
        raise InputError(
            f"{source} is an old or password-protected workbook; save it as plain xlsx or CSV"
        )
    from .workbook import Workbook  # openpyxl takes a while to import.

    return Workbook(content, source)


def read_grid(
    content: bytes,
    source: str,
    likeness: Callable[[list[Row]], int],
    sheet: str | None = None,
    encoding: str | None = None,
    kinds: Collection[str] = (),
) -> Grid:
    """``likeness`` rates a table's first rows, and so picks the separator or the sheet.

    Sheets that are named for one of the ``kinds`` come first, and those named for others last.
    """
    if not is_workbook(content):
        return read_delimited(decode(content, source, encoding), source, likeness)
    book = open_workbook(content, source)
    if sheet is not None:
        return book.grid(book.named(sheet))
    for kind in kinds:
        for name in [name for name in book.visible if sheet_kind(name) == kind][:1]:
            return book.grid(name)
    unnamed = [name for name in book.visible if sheet_kind(name) is None]
    return book.grid(book.likest(likeness, unnamed))

"""A file's table, whether it is text or a workbook."""

from collections.abc import Callable

from ...model import InputError
from .cells import Grid, Row
from .delimited import read_delimited
from .text import decode

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    """Whether the bytes begin as a workbook does."""
    return content.startswith((_ZIP, _OLD_OFFICE))


def read_grid(
    content: bytes,
    source: str,
    likeness: Callable[[list[Row]], int],
    sheet: str | None = None,
    encoding: str | None = None,
) -> Grid:
    """``likeness`` rates a table's first rows, and so picks the separator or the sheet."""
    if content.startswith(_OLD_OFFICE):
        raise InputError(
            f"{source} is an old or password-protected workbook; save it as plain xlsx or CSV"
        )
    if is_workbook(content):
        from .workbook import read_workbook  # openpyxl takes a while to import.

        return read_workbook(content, source, likeness, sheet)
    return read_delimited(decode(content, source, encoding), source, likeness)

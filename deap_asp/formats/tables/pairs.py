"""A table of pairs of ids, one pair a row."""

import re

from ...model import InputError
from ..faults import Faults, quoted
from .cells import Row
from .entries import is_entry
from .headers import header_key
from .ids import Ids


def two_cells(row: Row, header: Row | None, columns: tuple[int, int], ids: Ids) -> list[str]:
    """A row's two sides. Without a header, one cell may hold both: ``A B`` or ``A -> B``."""
    for text in filter(None, row.cells[header.width if header else 2 :]):
        if header or is_entry(text) or any(map(ids.find, ids.split(text))):
            raise InputError("there are more cells than a pair has; write one pair a row")
        ids.doubt(text, "is passed over as a remark; under a header, such a column is ordinary")
    if header or len(row.cells) > 1:
        return [row.cell(at) for at in columns]
    items = re.split(r"\s*(?:->|→)\s*", row.cells[0])
    items = items if len(items) > 1 else ids.split(row.cells[0])
    if len(items) != 2:
        raise InputError(f"a pair needs two ids, but here is {quoted(row.cells[0])}")
    return items


def listed(text: str, ids: Ids) -> list[str]:
    """The ids on one side of a pair."""
    return [ids.one(item) for item in ids.in_cell("pair", text)]


def _lists_more(row: Row, header: Row, ids: Ids) -> bool:
    """Whether a column that is unnamed, or named like the second, goes on with the list."""
    stems = [header_key(text).rstrip("0123456789") for text in header.cells]
    return any(
        stems[at] in ("", stems[1]) and ids.find(row.cell(at)) for at in range(2, len(stems))
    )


def read_pairs(
    rows: list[Row], header: Row | None, ids: Ids, faults: Faults
) -> list[tuple[str, str]]:
    """Each id of a row's first cell with each of its second. Under a header, that may be empty."""
    pairs = []
    for row in rows:
        with faults.at(row.place):
            if header and _lists_more(row, header, ids):
                raise InputError("a further column lists ids too; list them all in the second")
            firsts, seconds = (listed(text, ids) for text in two_cells(row, header, (0, 1), ids))
            if not (firsts and (seconds or header)):
                raise InputError("a pair needs two ids")
            pairs += [(first, other) for first in firsts for other in seconds if other != first]
    faults.check()
    return pairs

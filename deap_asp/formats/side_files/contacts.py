"""Contacts: which connectors touch, as a matrix or as pairs."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..draft import Draft
from ..faults import Faults, quoted, warn
from ..options import Options
from ..tables.cells import Grid, Row
from ..tables.entries import CONTACTS, SAMPLE, is_entry, is_matrix, split_at_spaces
from ..tables.headers import TITLE_ROWS
from ..tables.ids import Ids
from ..tables.matrices import marked_pairs
from ..tables.pairs import read_pairs
from .relations import Pairs, as_matrix, opened, pairs_in_memory

PAIRS_HEADER = ["id", "touches"]

_HEADER = re.compile(
    r"(id|part|component|connector|bauteil|零件|node|from|to|source|target|first|second|other|with"
    r"|touch(es|ing)?|contacts?|liaisons?|[abij12]|[ _])+",
    re.IGNORECASE,
)
_VERDICT = re.compile(r"(in )?(contact|touch(es|ing)?|connected)\??", re.IGNORECASE)


def add_contacts(draft: Draft, options: Options) -> None:
    """Add the contacts. Two connectors touch if any of the sources says so."""
    for given in options.contacts:
        table = opened(given, "the contacts", options.encoding, ["contacts"])
        draft.contacts = [*(draft.contacts or ()), *_touching(table, draft.ids)]


def is_contacts(rows: list[Row], ids: Sequence[str]) -> bool:
    """Whether a sheet that is named so holds contacts, and not, say, telephone numbers."""
    known = Ids(ids)
    return any(_is_pair(row, known) for row in rows) or is_matrix(rows)


def _touching(given: Any, ids: Sequence[str]) -> Pairs:
    if (pairs := pairs_in_memory(given, "the contacts", ids)) is not None:
        return pairs
    if isinstance(given, Grid) and not _is_square(given.rows, ids):
        return _read_pairs(given, ids)
    matrix = np.nan_to_num(as_matrix(given, "the contacts", ids, CONTACTS))
    marks = set(matrix[~np.eye(len(matrix), dtype=bool)].tolist())
    if len(marks) == 2 and 0 not in marks and len(matrix) > 2:
        warn(
            given.source if isinstance(given, Grid) else "the contacts",
            "any number but 0 is a contact, so everything touches; write 0 where two do not",
        )
    return marked_pairs(matrix, ids)


def _is_square(rows: list[Row], ids: Sequence[str]) -> bool:
    if len(ids) == 2 and any("0" in row.cells for row in split_at_spaces(rows)) and "0" not in ids:
        return True
    known, top = Ids(ids), rows[:TITLE_ROWS]
    if any(_is_header(row, known) for row in top):
        return False
    is_wide = sum(row.width > 3 and not _is_pair(row, known) for row in top) > len(top) / 2
    return is_wide or is_matrix(rows)


def _is_pair(row: Row, ids: Ids) -> bool:
    """Whether the row has two ids, and at most remarks besides."""
    rest = filter(None, row.cells[2:SAMPLE])
    has_more = any(ids.find(text) or is_entry(text) for text in rest)
    return bool(ids.find(row.cell(0)) and ids.find(row.cell(1))) and not has_more


def _is_header(row: Row, ids: Ids) -> bool:
    """Whether the row heads two columns of ids, and any others of remarks."""
    names = [text for text in row.cells[:2] if not text.isdigit()]
    if row.width > 2 and any(map(ids.find, row.cells[:SAMPLE])):
        return False
    has_entries = any(map(is_entry, filter(None, row.cells[2:SAMPLE])))
    return len(names) == 2 and all(_HEADER.fullmatch(t[:50]) for t in names) and not has_entries


def _said_to_touch(rows: list[Row], header: Row, faults: Faults) -> list[Row]:
    """Leave out the pairs of which a further column, headed like "contact", says no."""
    for column in range(2, header.width):
        if _VERDICT.fullmatch(header.cells[column]):
            for row in rows:
                if math.isnan(CONTACTS.read(text := row.cell(column))):
                    faults.add(
                        row.place, f"{quoted(text)} does not say if they touch; write Y or N"
                    )
            rows = [row for row in rows if CONTACTS.read(row.cell(column))]
    return rows


def _read_pairs(grid: Grid, product_ids: Sequence[str]) -> Pairs:
    faults = Faults(grid.source)
    ids = Ids(product_ids, faults)
    for at, row in enumerate(grid.rows[:TITLE_ROWS]):
        if any(map(ids.find, row.cells[:2])):
            break
        if _is_header(row, ids):
            return read_pairs(_said_to_touch(grid.rows[at + 1 :], row, faults), row, ids, faults)
    return read_pairs(grid.rows, None, ids, faults)

"""Contacts: which connectors touch, as a matrix or as pairs."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..draft import Draft
from ..faults import Faults
from ..options import Options
from ..tables.cells import Grid, Row
from ..tables.entries import CONTACTS, is_matrix, split_at_spaces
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


def add_contacts(draft: Draft, options: Options) -> None:
    """Two connectors touch if any of the sources says so."""
    for given in options.contacts:
        table = opened(given, "the contacts", options.encoding, ["contacts"])
        draft.contacts = [*(draft.contacts or ()), *_touching(table, draft.ids)]


def is_contacts(rows: list[Row], ids: Sequence[str]) -> bool:
    """Whether a sheet that is named so holds contacts, and not, say, telephone numbers."""
    known = Ids(ids)
    names_ids = any(row.width == 2 and all(map(known.find, row.cells[:2])) for row in rows)
    return names_ids or is_matrix(rows)


def _touching(given: Any, ids: Sequence[str]) -> Pairs:
    if (pairs := pairs_in_memory(given, "the contacts", ids)) is not None:
        return pairs
    if isinstance(given, Grid) and not _is_square(given.rows, ids):
        return _read_pairs(given, ids)
    return marked_pairs(np.nan_to_num(as_matrix(given, "the contacts", ids, CONTACTS)), ids)


def _is_square(rows: list[Row], ids: Sequence[str]) -> bool:
    if len(ids) == 2 and any("0" in row.cells for row in split_at_spaces(rows)) and "0" not in ids:
        return True
    is_wide = is_matrix(rows) or sum(row.width > 3 for row in rows) > len(rows) / 2
    return is_wide and not any(map(_is_header, rows[:TITLE_ROWS]))


def _is_header(row: Row) -> bool:
    names = [text for text in row.cells[:2] if not text.isdigit()]
    is_pair = row.width == len(names) == 2
    return is_pair and all(_HEADER.fullmatch(text[:50]) for text in names)


def _read_pairs(grid: Grid, product_ids: Sequence[str]) -> Pairs:
    faults = Faults(grid.source)
    ids = Ids(product_ids, faults)
    for at, row in enumerate(grid.rows[:TITLE_ROWS]):
        if any(map(ids.find, row.cells[:2])):
            break
        if _is_header(row):
            return read_pairs(grid.rows[at + 1 :], row, ids, faults)
    return read_pairs(grid.rows, None, ids, faults)

"""A product's workbook: its table, and the further sheets that hold its other rules."""

from typing import TYPE_CHECKING

from ..model import Connector, InputError
from .draft import Draft
from .faults import warn
from .options import Options
from .product_table import read_table
from .settings import apply_settings
from .side_files.contacts import is_contacts
from .side_files.interference import direction_sheets, is_interference
from .side_files.relations import matrix_likeness
from .tables.headers import PRODUCT, has_id_header
from .tables.layout import own_ids
from .tables.sheet_names import PRODUCT_SHEET, SETTINGS, sheet_kind

if TYPE_CHECKING:
    from .tables.workbook import Workbook

_READ_IF_ASKED = (None, "distances", "support")


def read_product_workbook(book: "Workbook", options: Options) -> Draft:
    """The product. Its further sheets are added to the options, as if each were a file."""
    if SETTINGS in book.names:
        return _read_saved(book, options)
    matrices = {
        name: each for each, name in direction_sheets(book) if is_interference(book.top(name))
    }
    options.interference += [{each: book.grid(name)} for name, each in matrices.items()]
    travel = [name for name in _sheets(book, "travel") if matrix_likeness(book.top(name))]
    options.travel += map(book.grid, travel)

    others = [name for name in book.visible if name not in (*matrices, *travel)]
    if options.sheet is not None:
        table = book.named(options.sheet)
    elif matrices and not any(_is_table(book, name) for name in others):
        table = None
    else:
        table = book.likest(PRODUCT.likeness, [name for name in others if not sheet_kind(name)])
    if table is None:
        ids = own_ids(book.grid(next(iter(matrices))))
        draft = Draft(book.source, list(map(Connector, ids)), [])
    else:
        draft = read_table(book.grid(table), options)

    contacts = [
        name for name in _sheets(book, "contacts") if is_contacts(book.top(name), draft.ids)
    ]
    options.contacts += map(book.grid, contacts)
    for name in others:
        kind = sheet_kind(name)
        if kind not in _READ_IF_ASKED and name not in (table, *contacts) and book.top(name):
            warn(book.source, f"its sheet {name} is named like {kind}, but is no matrix; not read")
    return draft


def _read_saved(book: "Workbook", options: Options) -> Draft:
    # Its owner may have renamed the table, or put notes before it.
    table = PRODUCT_SHEET if PRODUCT_SHEET in book.names else book.likest(PRODUCT.likeness)
    if options.sheet is not None and book.named(options.sheet) != table:
        raise InputError(f"{book.source} was saved as one product; give it without a sheet")
    name, backwards = apply_settings(book, options)
    draft = read_table(book.grid(table), options)
    draft.name, draft.backwards = name, backwards
    return draft


def _sheets(book: "Workbook", kind: str) -> list[str]:
    return [name for name in book.visible if sheet_kind(name) == kind]


def _is_table(book: "Workbook", name: str) -> bool:
    rows = book.top(name)
    is_headed = PRODUCT.likeness(rows) > 1 or any(has_id_header(row.cells) for row in rows)
    return is_headed and not sheet_kind(name)

"""Telling a file's format, and handing it to that format's reader."""

import re
from pathlib import Path

from ..model import InputError
from .balancing import is_balancing, read_setups
from .documents import read_document
from .draft import Draft
from .faults import warn
from .files import read_bytes
from .options import Options
from .problem_documents import point_out_values, read_problem_document
from .product_table import read_table
from .sop import read_sop
from .tables.cells import Row
from .tables.entries import is_matrix
from .tables.grids import is_workbook, open_workbook, read_grid
from .tables.headers import PRODUCT
from .tables.text import decode_numbers
from .workbooks import read_product_workbook

_SOP = re.compile(r"(?m:^\s*EDGE_WEIGHT_SECTION)|\A(?=[-\s]*\d)(?:[-\d\s]|(?i:inf|in?\Z))*\Z")


def read_draft(path: Path, options: Options) -> Draft:
    """Read a file in the format that its content, or else its name, shows."""
    return read_content(read_bytes(path), str(path), path.suffix.lower(), options)


def read_content(content: bytes, source: str, suffix: str, options: Options) -> Draft:
    """`read_draft` for a file's bytes."""
    if is_workbook(content):
        return read_product_workbook(open_workbook(content, source), options)
    if options.sheet is not None:
        raise InputError(f"{source} is not a workbook, so it has no sheet {options.sheet}")
    head = decode_numbers(content[:2000])
    if suffix == ".json" or head.lstrip().startswith('{"'):
        draft = read_problem_document(read_document(content, source, options.encoding), source)
        point_out_values(draft)
    elif is_balancing(head, suffix):
        draft = read_setups(decode_numbers(content), source)
    elif suffix == ".sop" or _SOP.search(head):
        draft = read_sop(decode_numbers(content), source)
        if suffix != ".sop" and "-" not in head and "EDGE_WEIGHT_SECTION" not in head:
            warn(
                source,
                "it is read as an SOP cost matrix, from its first row to its last; a matrix over a "
                "product's steps goes with --precedence, --interference, --contacts or --travel",
            )
    else:
        grid = read_grid(content, source, _likeness, encoding=options.encoding)
        return read_table(grid, options)
    options.refuse(["choice"], f"{source} is not a product table")
    return draft


def _likeness(rows: list[Row]) -> int:
    """How like a product table the rows are. A matrix scores too, so that an error can name it."""
    return 2 * PRODUCT.likeness(rows) or is_matrix(rows)

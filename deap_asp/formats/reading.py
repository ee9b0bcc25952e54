"""Telling a file's format."""

import re
from pathlib import Path

from ..model import InputError
from .balancing import is_balancing, read_setups
from .documents import read_document, read_problem_document
from .draft import Draft
from .files import read_bytes
from .options import Options
from .product_table import read_table
from .sop import read_sop
from .tables.grids import is_workbook, read_grid
from .tables.headers import PRODUCT
from .tables.text import decode_numbers

_SOP = re.compile(r"(?m:^\s*EDGE_WEIGHT_SECTION)|\A[-\d\s]*\d[-\d\s]*\Z")


def read_draft(path: Path, options: Options) -> Draft:
    """Whichever format the file's content, or else its name, shows."""
    content, source, suffix = read_bytes(path), str(path), path.suffix.lower()
    if not is_workbook(content):
        if options.sheet is not None:
            raise InputError(f"{source} is not a workbook, so it has no sheet {options.sheet}")
        head = decode_numbers(content[:2000])
        if suffix == ".json" or head.lstrip().startswith('{"'):
            return read_problem_document(read_document(content, source), source)
        if is_balancing(head, suffix):
            return read_setups(decode_numbers(content), source)
        if suffix == ".sop" or _SOP.search(head):
            return read_sop(decode_numbers(content), source)
    grid = read_grid(content, source, PRODUCT.likeness, options.sheet, options.encoding)
    return read_table(grid, options.weights)

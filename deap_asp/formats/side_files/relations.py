"""A matrix or pairs over a product's connectors, from a file, a sheet or memory."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.numbering import only_counts
from ..faults import Faults
from ..files import as_path, read_bytes
from ..options import is_path
from ..tables.cells import Grid, Row, cell_text
from ..tables.entries import Kind, is_matrix
from ..tables.grids import read_grid
from ..tables.headers import PRODUCT
from ..tables.ids import Ids
from ..tables.matrices import checked_array, read_matrix
from ..tables.pairs import read_pairs

Pairs = list[tuple[str, str]]


def matrix_likeness(rows: list[Row]) -> int:
    """How like a matrix the rows are. A product table of numbers does not count as one."""
    return 3 * (is_matrix(rows) and PRODUCT.likeness(rows) < 2)


def opened(given: Any, name: str, encoding: str | None, kinds: Collection[str] = ()) -> Any:
    """A file or a labelled data frame as a `Grid`; any other array or pairs as they are."""
    if is_path(given):
        path = as_path(given)
        given = read_grid(read_bytes(path), str(path), matrix_likeness, None, encoding, kinds)
    elif hasattr(given, "itertuples"):
        given = _from_frame(given, name)
    if isinstance(given, Grid) and not given.rows:
        raise InputError(f"{given.source} is empty")
    return given


def source_of(given: Any, name: str) -> str:
    """What messages call a table: its file, or else the name given."""
    return given.source if isinstance(given, Grid) else name


def as_matrix(given: Any, name: str, ids: Sequence[str], kind: Kind) -> Floats:
    """A table or an array from `opened` as a checked matrix, in the order of the ids."""
    if isinstance(given, Grid):
        return read_matrix(given, ids, kind)
    return checked_array(given, name, ids, kind)


def pairs_in_memory(given: Any, name: str, ids: Sequence[str]) -> Pairs | None:
    """The pairs of ids in a list, or None if it is a matrix.

    For a product of two connectors, two pairs of numbers are taken as a matrix.
    """
    if isinstance(given, Grid | np.ndarray) or not isinstance(given, Collection):
        return None
    if not all(isinstance(each, list | tuple) and len(each) == 2 for each in given):
        return None
    if len(given) == len(ids) == 2 and not any(isinstance(each[0], str) for each in given):
        return None
    rows = [Row(at, list(map(cell_text, pair))) for at, pair in enumerate(given, 1)]
    return read_pairs(rows, None, Ids(ids), Faults(name, "pair"))


def _from_frame(frame: Any, name: str) -> Any:
    """A data frame as a grid or an array. Labels that merely count from 0 are left out."""
    has_header, has_index = not only_counts(frame.columns), not only_counts(frame.index)
    is_numeric = all(dtype.kind in "biuf" for dtype in frame.dtypes)
    if is_numeric and not (has_header or has_index) and frame.shape[0] == frame.shape[1]:
        return frame.to_numpy()
    rows = [Row("of headers", [""] * has_index + list(map(cell_text, frame.columns)))] * has_header
    for record in frame.itertuples(name=None):
        rows.append(Row(record[0], list(map(_exact_text, record[not has_index :]))))
    return Grid(name, rows)


def _exact_text(value: Any) -> str:
    is_fraction = isinstance(value, float) and not value.is_integer()
    return repr(float(value)) if is_fraction else cell_text(value)

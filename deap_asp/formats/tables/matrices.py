"""A matrix over a product's connectors, with or without ids along its edges."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.errors import some_of
from ...model.limits import MAX_MATRIX_ROWS, require_within
from ..faults import Faults, quoted, warn
from .cells import Grid, Row, plain_digits
from .entries import TRAVEL, Kind, mark, number, unclear_number
from .ids import Ids, in_task_order
from .layout import Edge, counts, find_layout


def read_matrix(grid: Grid, product_ids: Sequence[str], kind: Kind) -> Floats:
    """The entries, in the order of the ids. The diagonal is not checked, and may be NaN."""
    faults, size = Faults(grid.source), len(product_ids)
    _require_room(size, faults)
    layout = find_layout(grid, size, Ids(product_ids))
    rows, edges = layout.rows, (layout.across, layout.down)
    across, down = (
        _labels(edge, product_ids, grid.source, faults) if edge else [] for edge in edges
    )
    if len(rows) != size:
        faults.stop(None, f"a matrix for {size:,} connectors needs as many rows, not {len(rows):,}")
    across = across or down or in_task_order(product_ids, grid.source)
    down = down or across
    values = _values(rows, kind, faults)
    _check(values, down, across, kind, faults, lambda at, to: (rows[at].place, rows[at].cell(to)))
    return values[np.ix_(_positions(product_ids, down), _positions(product_ids, across))]


def checked_array(given: Any, source: str, ids: Sequence[str], kind: Kind) -> Floats:
    """`read_matrix` for an array, which is in the order of the ids already."""
    faults, size = Faults(source), len(ids)
    _require_room(size, faults)
    try:
        values = np.array(given, np.float64)
    except (TypeError, ValueError) as error:
        faults.stop(None, f"it is neither a file nor a square table of numbers ({error})")
    if values.shape != (size, size):
        faults.stop(None, f"a matrix for {size:,} connectors cannot have the shape {values.shape}")
    _check(values, ids, ids, kind, faults, lambda at, to: (ids[at], f"{values[at, to]:g}"))
    return values


def marked_pairs(marks: np.ndarray, ids: Sequence[str]) -> list[tuple[str, str]]:
    """The (row, column) ids of each entry that is not 0, off the diagonal."""
    return [(ids[row], ids[column]) for row, column in np.argwhere(marks).tolist() if row != column]


def _require_room(size: int, faults: Faults) -> None:
    with faults.at(None):
        require_within(size, MAX_MATRIX_ROWS, "matrix rows")
    faults.check()


def _labels(edge: Edge, product_ids: Sequence[str], source: str, faults: Faults) -> list[str]:
    ids, texts = Ids(product_ids), [text for _, text in edge]
    if len(texts) == len(product_ids) and counts(texts) and not all(map(ids.find, texts)):
        tasks = in_task_order(product_ids, source)
        warn(source, f"its edges count from {texts[0]}, which is taken for {tasks[0]}")
        return tasks
    labels: dict[str, None] = {}
    for place, text in edge:
        with faults.at(place):
            if not text:
                raise InputError("a label is empty; fill in its id")
            if ids.one(text) in labels:
                raise InputError(f"the matrix lists {text} twice")
            labels[ids.one(text)] = None
    faults.check()
    if missing := [label for label in product_ids if label not in labels]:
        faults.stop(
            None, f"the matrix must list all {len(product_ids):,} ids, but lacks {some_of(missing)}"
        )
    return list(labels)


def _values(rows: list[Row], kind: Kind, faults: Faults) -> Floats:
    size, texts = len(rows), set().union(*(row.cells for row in rows))
    if kind is TRAVEL and (unclear := unclear_number(texts)):
        place = next(row.place for row in rows if unclear in map(plain_digits, row.cells))
        faults.add(
            place, f"the mark in {unclear} could be for decimals or thousands; write it without"
        )
    numbers = {text: kind.read(text) for text in texts | {""}}
    values = np.full((size, size), numbers[""])
    # Where zeros are left blank, a row may end early; so may the last, at its blank diagonal.
    has_zeros = any(number(text) == 0 or (text.isalpha() and mark(text) == 0) for text in texts)
    is_blank_zero = kind is not TRAVEL and (not has_zeros or _is_triangle(rows))
    for at, row in enumerate(rows):
        if row.width > size or (len(row.cells) < size - (at == size - 1) and not is_blank_zero):
            count = row.width if row.width > size else len(row.cells)
            faults.add(row.place, f"there must be {size:,} entries, not {count:,}")
        else:
            values[at, : len(row.cells)] = [numbers[text] for text in row.cells[:size]]
    faults.check()
    return values


def _is_triangle(rows: list[Row]) -> bool:
    return all(row.width == at + 1 for at, row in enumerate(rows))


def _check(
    values: Floats,
    down: Sequence[str],
    across: Sequence[str],
    kind: Kind,
    faults: Faults,
    cell: Callable[[int, int], tuple[object, str]],
) -> None:
    """Refuse the first entry of each row that the kind does not allow."""
    is_bad = ~kind.allows(values)
    is_bad[range(len(down)), _positions(down, across)] = False
    for row in np.flatnonzero(is_bad.any(axis=1)).tolist():
        column = int(is_bad[row].argmax())
        place, text = cell(row, column)
        found = f"{quoted(text) if text else 'an empty cell'} (in the column of {across[column]})"
        hint = "; marks such as x, Y and N, or yes and no do too" * (kind is not TRAVEL)
        faults.add(place, f"{kind.name} holds {kind.holds}, not {found}{hint}")
    faults.check()


def _positions(labels: Sequence[str], among: Sequence[str]) -> list[int]:
    position = {label: at for at, label in enumerate(among)}
    return [position[label] for label in labels]

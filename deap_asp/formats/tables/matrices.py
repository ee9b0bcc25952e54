"""A matrix over a product's connectors, with or without ids along its edges."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.errors import some_of
from ...model.limits import MAX_MATRIX_ROWS, require_within
from ..faults import Faults, quoted, warn
from .cells import Grid, Row, folded
from .entries import TRAVEL, Kind, is_entry, mark, split_at_spaces, unclear_number
from .ids import Ids, in_task_order

_Edge = list[tuple[object, str]]


def read_matrix(grid: Grid, product_ids: Sequence[str], kind: Kind) -> Floats:
    """The entries, in the order of the ids. The diagonal is not checked, and may be NaN."""
    faults, ids, size = Faults(grid.source), Ids(product_ids), len(product_ids)
    _require_room(size, faults)
    rows = _trimmed(grid, size, ids)
    across = down = None
    if rows and _has_header(rows, size, ids):
        header, *rows = rows
        names = header.cells[: header.width]
        is_indented = any(row.width > len(names) for row in rows)
        has_corner = len(names) > size or not (is_indented or ids.find(names[0]) or _counts(names))
        if has_corner and len(names) == size and len(rows) == size:
            has_corner = not all(is_entry(row.cell(0)) for row in rows) or not names[0]
        edge: _Edge = [(header.place, text) for text in names[has_corner:]]
        across = down = _labels(edge, product_ids, grid.source, faults)
        has_row_labels = has_corner or is_indented
    else:
        first = {ids.find(row.cell(0)) for row in rows} - {None}
        has_row_labels = any(row.width > size for row in rows) and len(first) > max(1, size / 2)
    if has_row_labels:
        edge = [(row.place, row.cell(0)) for row in rows]
        down = _labels(edge, product_ids, grid.source, faults)
        across, rows = across or down, [Row(row.place, row.cells[1:]) for row in rows]
    if len(rows) != size:
        faults.stop(None, f"a matrix for {size:,} connectors needs as many rows, not {len(rows):,}")
    if not (across and down):
        across = down = in_task_order(product_ids, grid.source)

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


def own_ids(grid: Grid) -> list[str]:
    """The ids of a 0/1 matrix that has no product: those along its edge, or else 1 to n."""
    widest = max((row.width for row in grid.rows), default=0)
    rows = _trimmed(grid, max(1, min(widest, len(grid.rows)) - 2), Ids([]))
    for edge in (rows[0].cells if rows else [], [row.cell(0) for row in rows]):
        labels = [text for text in edge if text]
        if (
            len(set(labels)) > max(2, len(labels) / 2)
            or sum(map(is_entry, labels)) < len(labels) / 2
        ):
            return labels[-(len(rows) - (edge is rows[0].cells)) :]
    return [str(number + 1) for number in range(len(rows))]


def marked_pairs(marks: np.ndarray, ids: Sequence[str]) -> list[tuple[str, str]]:
    """The (row, column) ids of each entry that is not 0, off the diagonal."""
    return [(ids[row], ids[column]) for row, column in np.argwhere(marks).tolist() if row != column]


def _require_room(size: int, faults: Faults) -> None:
    with faults.at(None):
        require_within(size, MAX_MATRIX_ROWS, "matrix rows")
    faults.check()


def _trimmed(grid: Grid, size: int, ids: Ids) -> list[Row]:
    """Without titles above, notes below, and empty columns to the left."""

    def is_remark(row: Row) -> bool:
        texts = (
            " ".join(row.cells[:50]).split() if row.width == 1 else list(filter(None, row.cells))
        )
        if any(map(ids.find, row.cells[:50])) or all(map(is_entry, texts[1:] or texts)):
            return False
        return row.width == 1 or len(texts) < max(2, size - 1) or row.width <= 2

    rows = list(grid.rows)
    for end in (0, -1):
        while len(rows) > size and is_remark(rows[end]) and not _lists_ids(rows[end], ids):
            del rows[end]
    rows = split_at_spaces(rows)
    margin = min((next(at for at, text in enumerate(row.cells) if text) for row in rows), default=0)
    margin = min(margin, max((row.width for row in rows), default=0) - size)
    return [Row(row.place, row.cells[margin:]) for row in rows] if margin > 0 else rows


def _lists_ids(row: Row, ids: Ids) -> bool:
    words = row.cells[0].split()
    return row.width == 1 and sum(bool(ids.find(word)) for word in words) > len(words) / 2


def _has_header(rows: list[Row], size: int, ids: Ids) -> bool:
    corner, *names = rows[0].cells[: rows[0].width]
    if len({text for text in names if not is_entry(text)}) > len(names) / 2:
        return len(rows) != size or (is_entry(rows[-1].cell(1)) and mark(corner) != 0) or not corner
    if len(rows) == size + 1:
        found = set(map(ids.find, [corner, *names])) - {None}
        return len(found) > size / 2 or _counts(names) or _counts([corner, *names])
    # Numbers along both edges of a matrix of the wrong size would pass for entries.
    is_mirrored = names == [row.cell(0) for row in rows[1:]] and len(set(names)) == len(names) > 1
    return is_mirrored and "" not in names and (not corner or not is_entry(corner))


def _counts(texts: list[str]) -> bool:
    """Whether the labels only count the rows, from 0 or 1."""
    keys = list(map(folded, texts))
    return len(keys) > 2 and any(keys == list(map(str, range(at, at + len(keys)))) for at in (0, 1))


def _labels(edge: _Edge, product_ids: Sequence[str], source: str, faults: Faults) -> list[str]:
    ids, texts = Ids(product_ids), [text for _, text in edge]
    if len(texts) == len(product_ids) and _counts(texts) and not all(map(ids.find, texts)):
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
        place = next(row.place for row in rows if unclear in row.cells)
        faults.add(
            place, f"the mark in {unclear} could be for decimals or thousands; write it without"
        )
    numbers = {text: kind.read(text) for text in texts | {""}}
    values = np.full((size, size), numbers[""])
    # Where zeros are left blank, a row may end early; so may the last, at its blank diagonal.
    is_blank_zero = not math.isnan(numbers[""]) and ("0" not in texts or _is_triangle(rows))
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
        faults.add(place, f"{kind.name} holds {kind.holds}, not {found}")
    faults.check()


def _positions(labels: Sequence[str], among: Sequence[str]) -> list[int]:
    position = {label: at for at, label in enumerate(among)}
    return [position[label] for label in labels]

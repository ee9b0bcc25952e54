"""Precedence in a file of its own: pairs, a line-balancing graph, or a 0/1 matrix."""

import re
from collections.abc import Sequence
from itertools import dropwhile
from pathlib import Path

from ..model import InputError
from .balancing import is_balancing, read_graph
from .faults import Faults, quoted, warn
from .files import read_bytes
from .options import ORIENTATIONS
from .tables.cells import Grid, Row
from .tables.grids import is_workbook, read_grid
from .tables.headers import LISTS, PRODUCT, TITLE_ROWS, Vocabulary
from .tables.ids import Ids, in_task_order
from .tables.text import decode_numbers

_HEADERS = Vocabulary(
    {
        "before": "from, source, first, earlier, predecessors, pred, vorgänger",
        "after": "to, target, second, then, later, successors, succ, nachfolger",
    }
)
_MARKS = {"": False, "0": False, "0.0": False, "1": True, "1.0": True}
_Pairs = list[tuple[str, str]]


def read_precedence(
    paths: Sequence[Path], ids: Sequence[str], orientation: str | None, encoding: str | None
) -> _Pairs:
    """The files' ``(before, after)`` pairs, as the product's ids."""
    tables = [_graph_or_grid(path, ids, encoding) for path in paths]
    grids = [each for each in tables if isinstance(each, Grid)]
    matrices = [grid for grid in grids if _is_matrix(_split_at_spaces(grid).rows)] or grids
    if orientation is not None and not matrices:
        raise InputError("an orientation is for a precedence file that holds a 0/1 matrix")
    pairs: _Pairs = []
    for path, table in zip(paths, tables, strict=True):
        if not isinstance(table, Grid):
            listed = table
        elif orientation is None or table not in matrices:
            listed = _read_pairs(table, Ids(ids))
        else:
            listed = _read_matrix(_split_at_spaces(table), ids)
            listed = listed if orientation == ORIENTATIONS[0] else [(b, a) for a, b in listed]
        if not listed:
            warn(str(path), "it lists no precedence")
        pairs += listed
    return pairs


def _graph_or_grid(path: Path, ids: Sequence[str], encoding: str | None) -> _Pairs | Grid:
    content, source = read_bytes(path), str(path)
    head = "" if is_workbook(content) else decode_numbers(content[:2000])
    if is_balancing(head, path.suffix.lower()):
        size, pairs, _ = read_graph(decode_numbers(content), source)
        if size != len(ids):
            raise InputError(f"{source} has {size:,} tasks, but the product {len(ids):,}")
        tasks = in_task_order(ids, source)
        return [(tasks[before], tasks[after]) for before, after in pairs]
    grid = read_grid(content, source, _likeness, encoding=encoding)
    if not grid.rows:
        raise InputError(f"{grid.source} is empty")
    return grid


def _likeness(rows: list[Row]) -> int:
    """A list of pairs has two or three columns, which sets it apart from the product's sheet."""
    if rows and _is_matrix(rows):
        return 3
    pairs = (row for row in rows if row.width <= 3 and any(map(_is_about_order, row.cells)))
    return min(2, max(map(_named, pairs), default=0))


def _is_about_order(header: str) -> bool:
    return _HEADERS.role(header) is not None or PRODUCT.role(header) in LISTS


def _split_at_spaces(grid: Grid) -> Grid:
    if any(len(row.cells) > 1 for row in grid.rows):
        return grid
    return Grid(grid.source, [Row(row.place, row.cells[0].split()) for row in grid.rows])


def _is_matrix(rows: list[Row]) -> bool:
    is_wide = sum(len(row.cells) > 2 for row in rows) >= 2
    return is_wide and all(cell in _MARKS for row in rows[1:] for cell in row.cells[1:])


def _read_pairs(grid: Grid, ids: Ids) -> _Pairs:
    faults, rows = Faults(grid.source), grid.rows
    if _is_matrix(_split_at_spaces(grid).rows):
        faults.stop(
            None,
            "it is a 0/1 matrix, and both orientations are in use; state the orientation: "
            "row-before-column if a 1 puts its row's connector first, else column-before-row",
        )
    start = _header_index(rows)
    header = rows[start]
    has_header = _named(header) > 0 and not all(map(ids.find, header.cells[: header.width]))
    columns, is_by_id = _pair_columns(header, faults) if has_header else ((0, 1), False)
    pairs = []
    for row in rows[start + 1 :] if has_header else rows:
        with faults.at(row.place):
            if row.width > (header.width if has_header else 2):
                raise InputError("there are more cells than a pair has; write one pair a row")
            cells = _two_cells(row.cells[0], ids) if len(row.cells) == 1 and not has_header else row
            firsts, seconds = (
                [ids.one(item) for item in ids.in_cell("pair", cells.cell(at))] for at in columns
            )
            if not (firsts and seconds) and not is_by_id:
                raise InputError("a pair needs two ids: before and after")
            pairs += [(first, second) for first in firsts for second in seconds]
    faults.check()
    return pairs


def _named(row: Row) -> int:
    """How many cells look like headers, if at least two do."""
    count = sum(bool(_HEADERS.role(cell) or PRODUCT.role(cell)) for cell in row.cells[:20])
    return count if count > 1 else 0


def _header_index(rows: list[Row]) -> int:
    named = [_named(row) for row in rows[:TITLE_ROWS]]
    return named.index(max(named))


def _pair_columns(header: Row, faults: Faults) -> tuple[tuple[int, int], bool]:
    """The earlier's column and the later's, and whether one of them holds each row's own id."""
    sides = [_HEADERS.role(cell) for cell in header.cells]
    roles = [PRODUCT.role(cell) for cell in header.cells]
    lists = [role for role in roles if role in LISTS]
    if "id" in roles and len(lists) == 1:
        own, others = roles.index("id"), roles.index(lists[0])
        return ((others, own) if lists == ["predecessors"] else (own, others)), True
    # Beside an id, "after" could mean either; and two lists could be the pairs, or the id's own.
    if sides.count("before") != 1 or sides.count("after") != 1 or ("id" in roles and lists):
        faults.stop(
            header.place,
            "the header does not say which comes first; head two columns before and after, "
            "id and predecessors, or id and successors",
        )
    return (sides.index("before"), sides.index("after")), False


def _two_cells(text: str, ids: Ids) -> Row:
    """A pair written ``A B`` or ``A -> B``."""
    items = re.split(r"\s*(?:->|→)\s*", text)
    items = items if len(items) > 1 else ids.split(text)
    if len(items) != 2:
        raise InputError(f"a pair needs two ids, before and after, but here is {quoted(text)}")
    return Row(None, items)


def _read_matrix(grid: Grid, product_ids: Sequence[str]) -> _Pairs:
    """The (row, column) ids of each 1. With one row more than connectors, it is labelled."""
    faults, ids, rows, size = Faults(grid.source), Ids(product_ids), grid.rows, len(product_ids)
    rows = list(dropwhile(lambda row: _is_title(row, ids), rows)) if len(rows) > size else rows
    if len(rows) not in (size, size + 1):
        faults.stop(None, f"a matrix for {size:,} connectors needs as many rows, not {len(rows):,}")
    if len(rows) == size:
        across = down = in_task_order(product_ids, grid.source)
    else:
        header, *rows = rows
        names = header.cells[: header.width]
        across = down = _labels([(header.place, text) for text in names[-size:]], ids, faults)
        if len(names) > size or any(row.width > size for row in rows):
            down = _labels([(row.place, row.cell(0)) for row in rows], ids, faults)
            rows = [Row(row.place, row.cells[1:]) for row in rows]
        if len(across) != size:
            faults.stop(header.place, f"the header must list the {size:,} ids")
    # Where zeros are left blank, a row may end early.
    least = size if any("0" in row.cells for row in rows) else 0
    pairs = []
    for label, row in zip(down, rows, strict=True):
        if len(row.cells) < least or any(row.cells[size:]):
            faults.add(row.place, f"there must be {size:,} entries, not {len(row.cells):,}")
        for other, cell in zip(across, row.cells, strict=False):
            if cell not in _MARKS and label != other:
                faults.add(row.place, f"a precedence matrix holds 0 and 1, not {quoted(cell)}")
            elif label != other and _MARKS[cell]:
                pairs.append((label, other))
    faults.check()
    return pairs


def _is_title(row: Row, ids: Ids) -> bool:
    return row.width <= 2 and not any(
        cell in _MARKS or ids.find(cell) for cell in row.cells if cell
    )


def _labels(texts: list[tuple[object, str]], ids: Ids, faults: Faults) -> list[str]:
    labels: dict[str, None] = {}
    for place, text in texts:
        with faults.at(place):
            if ids.one(text) in labels:
                raise InputError(f"the matrix lists {text} twice")
            labels[ids.one(text)] = None
    faults.check()
    return list(labels)

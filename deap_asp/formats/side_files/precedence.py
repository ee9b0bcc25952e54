"""Precedence in files of its own: pairs, a line-balancing graph, or a 0/1 matrix."""

from collections.abc import Sequence
from pathlib import Path

from ...model import InputError
from ..balancing import is_balancing, read_graph
from ..faults import Faults, warn
from ..files import read_bytes
from ..options import ORIENTATIONS
from ..tables.cells import Grid, Row
from ..tables.entries import PRECEDENCE, is_matrix
from ..tables.grids import is_workbook, read_grid
from ..tables.headers import LISTS, PRODUCT, TITLE_ROWS, Vocabulary, id_columns
from ..tables.ids import Ids, in_task_order
from ..tables.lists import ListReader, Order, list_roles
from ..tables.matrices import marked_pairs, read_matrix
from ..tables.pairs import listed, two_cells
from ..tables.text import decode_numbers
from .relations import matrix_likeness

_HEADERS = Vocabulary(
    {
        "before": "from, source, first, earlier, predecessors, pred, vorgänger",
        "after": "to, target, second, then, later, successors, succ, nachfolger",
    }
)


def read_precedence(
    paths: Sequence[Path], ids: Sequence[str], orientation: str | None, encoding: str | None
) -> list[Order]:
    """What each file says, in the product's ids. The orientation is for the matrices among them."""
    tables = [_graph_or_grid(path, ids, encoding) for path in paths]
    grids = [each for each in tables if isinstance(each, Grid)]
    matrices = [grid for grid in grids if _is_matrix(grid.rows)] or grids
    if orientation is not None and not matrices:
        raise InputError("an orientation is for a precedence file that holds a 0/1 matrix")
    orders = []
    for path, table in zip(paths, tables, strict=True):
        if isinstance(table, Order):
            order = table
        elif orientation is None or table not in matrices:
            order = _read_pairs(table, ids)
        else:
            ones = read_matrix(table, ids, PRECEDENCE) == 1
            order = Order(marked_pairs(ones if orientation == ORIENTATIONS[0] else ones.T, ids))
        if not (order.pairs or order.either_or):
            warn(str(path), "it lists no precedence")
        orders.append(order)
    return orders


def _graph_or_grid(path: Path, ids: Sequence[str], encoding: str | None) -> Order | Grid:
    content, source = read_bytes(path), str(path)
    head = "" if is_workbook(content) else decode_numbers(content[:2000])
    if is_balancing(head, path.suffix.lower()):
        size, pairs, _ = read_graph(decode_numbers(content), source)
        if size != len(ids):
            raise InputError(f"{source} has {size:,} tasks, but the product {len(ids):,}")
        tasks = in_task_order(ids, source)
        return Order([(tasks[before], tasks[after]) for before, after in pairs])
    grid = read_grid(content, source, _likeness, encoding=encoding)
    if not grid.rows:
        raise InputError(f"{grid.source} is empty")
    return grid


def _likeness(rows: list[Row]) -> int:
    """A list of pairs has two or three columns, which sets it apart from the product's sheet."""
    if _is_matrix(rows):
        return matrix_likeness(rows)
    pairs = (row for row in rows if row.width <= 3 and any(map(_is_about_order, row.cells)))
    return min(2, max(map(_named, pairs), default=0))


def _is_about_order(header: str) -> bool:
    return _HEADERS.role(header) is not None or PRODUCT.role(header) in LISTS


def _is_matrix(rows: list[Row]) -> bool:
    has_header = any(_named(row) and row.width <= 6 for row in rows[:TITLE_ROWS])
    return is_matrix(rows) and not has_header


def _named(row: Row) -> int:
    """How many cells look like headers, if at least two do."""
    count = sum(bool(_HEADERS.role(cell) or PRODUCT.role(cell)) for cell in row.cells[:20])
    return count if count > 1 else 0


def _read_pairs(grid: Grid, product_ids: Sequence[str]) -> Order:
    faults, rows = Faults(grid.source), grid.rows
    ids = Ids(product_ids, faults)
    if _is_matrix(rows):
        faults.stop(
            None,
            "it is a 0/1 matrix, and both orientations are in use; state the orientation: "
            "row-before-column if a 1 puts its row's connector first, else column-before-row",
        )
    named = [_named(row) for row in rows[:TITLE_ROWS]]
    top, *body = rows[named.index(max(named)) :]
    header = top if max(named) and not all(map(ids.find, top.cells[: top.width])) else None
    own, roles = _columns(header, faults) if header else (1, {0: "predecessors"})
    is_by_id = header is not None and own in id_columns(header.cells)
    reader = ListReader(roles, ids, faults)
    for row in body if header else rows:
        with faults.at(row.place):
            cells = two_cells(row, header, (0, 1), ids)
            row = row if header else Row(row.place, cells)
            labels = listed(row.cell(own), ids)
            if not is_by_id and not (labels and any(ids.split(row.cell(at)) for at in roles)):
                raise InputError("a pair needs two ids: before and after")
            for label in labels:
                reader.read(label, row)
    order = reader.finished()
    faults.check()
    return order


def _columns(header: Row, faults: Faults) -> tuple[int, dict[int, str]]:
    """The column of each row's own ids, and what the other columns list for them."""
    sides = [_HEADERS.role(cell) for cell in header.cells]
    own, lists = id_columns(header.cells), list_roles(header, faults)
    faults.check()
    points_both_ways = len({role == "successors" for role in lists.values()}) > 1
    if own and lists and not points_both_ways:
        return own[0], lists
    # Beside an id, "after" could mean either; and two lists could be the pairs, or the id's own.
    if sides.count("before") != 1 or sides.count("after") != 1 or (own and lists):
        faults.stop(
            header.place,
            "the header does not say which comes first; head two columns before and after, "
            "id and predecessors, or id and successors",
        )
    before = sides.index("before")
    return sides.index("after"), {before: lists.get(before, "predecessors")}

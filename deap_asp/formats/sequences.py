"""A sequence of connectors in a file: a saved plan, or just the ids."""

from ..model import InputError, Problem
from ..pickling import public
from .documents import read_document
from .faults import Faults, quoted, warn
from .files import FilePath, as_path, read_bytes
from .tables.cells import Grid, Row, folded, read_cost
from .tables.grids import read_grid
from .tables.headers import PRODUCT, has_id_header, id_columns
from .tables.ids import Ids

_UNTICKED = {"", "0", "-", "–", "☐", "n", "no", "false", "open", "nein", "non", "falsch"}


@public
def load_sequence(path: FilePath, problem: Problem, *, done: bool = False) -> list[str]:
    """Read a sequence of the problem's ids, to score it or to start from it.

    The file is a plan as `save_plan` writes it, any table with an ``id`` column, or a list of ids.
    A table is in the order of its ``step`` column if it has one, and of its rows if not. With
    ``done``, a file that has a ``done`` column gives only the steps that are ticked there.
    """
    path = as_path(path)
    content, faults = read_bytes(path), Faults(str(path))
    ids = Ids(problem.ids, faults)
    if path.suffix.lower() == ".json":
        document = read_document(content, str(path))
        steps = document.get("done" if done and "done" in document else "sequence")
        if not isinstance(steps, list):
            faults.stop(None, 'it is not a saved plan: it has no "sequence"')
        rows = [Row(None, [str(step)]) for step in steps]
    else:
        rows = _id_cells(read_grid(content, str(path), _likeness), ids, done, faults)
    sequence = []
    for row in rows:
        with faults.at(row.place):
            sequence += [label for cell in row.cells for label in ids.listed(cell)]
    faults.check()
    return sequence


def _likeness(rows: list[Row]) -> int:
    """A sheet with steps is preferred to the product's own."""
    headers = [row.cells for row in rows if has_id_header(row.cells)]
    return max((1 + ("step" in map(folded, cells)) for cells in headers), default=0)


def _id_cells(grid: Grid, ids: Ids, done: bool, faults: Faults) -> list[Row]:
    if not grid.rows:
        faults.stop(None, "it is empty")
    header, *body = grid.rows[PRODUCT.header_index(grid.rows) :]
    headed = id_columns(header.cells)
    if not headed or all(map(ids.find, header.cells)):
        return grid.rows
    names = [folded(text) for text in header.cells]
    if "step" in names:
        by_step = sorted(body, key=lambda row: _step(row, names.index("step"), faults))
        faults.check()
        if by_step != body:
            warn(grid.source, "its rows are not in the order of their steps; going by the steps")
        body = by_step
    if done and "done" in names:
        body = [row for row in body if folded(row.cell(names.index("done"))) not in _UNTICKED]
    return [Row(row.place, [row.cell(headed[0])]) for row in body]


def _step(row: Row, column: int, faults: Faults) -> float:
    try:
        return read_cost(row.cell(column))
    except InputError:
        faults.add(row.place, f"the step must be a number, not {quoted(row.cell(column))}")
        return 0

"""Saving a problem, so that it reads back the same or is not written."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..model import Connector, InputError, Mode, Problem
from ..model.directions import DIRECTION
from ..pickling import public
from .amending import finish
from .documents import document_bytes
from .faults import collected_warnings
from .files import FilePath, writable_path, write_atomically
from .options import Options
from .problem_documents import problem_document, rule_fields
from .product_table import table_cells
from .reading import read_content
from .settings import further_sheets
from .side_files.interference import open_directions
from .sop import sop_bytes
from .tables.attributes import ANY
from .tables.candidates import written
from .tables.cells import Cells, cell_text, exact_cell, folded
from .tables.delimited import delimited_bytes
from .tables.sheet_names import PRODUCT_SHEET, SETTINGS

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")


@public
def save(problem: Problem, path: FilePath) -> None:
    """Save a problem in the format that the name's ending says.

    | Ending | Holds |
    |---|---|
    | ``.json`` | Any problem, with its modes and gravity, but without any shapes |
    | ``.xlsx`` | Any product but a workbench's, with further sheets for what its table cannot say |
    | ``.csv``, ``.tsv`` | The usual attributes at weight 1, candidates, either-or, modes, details |
    | ``.sop`` | Whole costs and the precedence, between a start node and an end node |

    A problem that would not read back with the same costs and rules is refused.
    """
    path = writable_path(path, (*TABLE_SUFFIXES, ".json", ".sop"))
    suffix = path.suffix.lower()
    try:
        if suffix == ".json":
            content = document_bytes(problem_document(problem))
        else:
            content = sop_bytes(problem) if suffix == ".sop" else _product_table(problem, suffix)
    except InputError as error:
        raise InputError(f"{path} was not written: {error}") from None
    write_atomically(path, content)


def table_bytes(sheets: Mapping[str, Cells], suffix: str) -> bytes:
    """A workbook of all the sheets, or a text file of the first."""
    if suffix == ".xlsx":
        from .tables.workbook import workbook_bytes  # openpyxl takes a while to import.

        return workbook_bytes(sheets)
    return delimited_bytes(next(iter(sheets.values())), "\t" if suffix == ".tsv" else ",")


def _product_table(problem: Problem, suffix: str) -> bytes:
    _require_table_holds(problem)
    cells, times_column = _with_times(problem)
    further = further_sheets(problem, times_column)
    if further and suffix != ".xlsx":
        setting, of, _ = further[SETTINGS][3]
        what = f"the weight of {of}" if setting == "weight" else setting
        raise InputError(f"a text table cannot hold {what}; save it as xlsx or JSON")
    content = table_bytes({PRODUCT_SHEET: cells, **further}, suffix)
    try:
        with collected_warnings():
            options = Options()
            again = finish(read_content(content, "the table", suffix, options), "again", options)
    except InputError as error:
        raise InputError(f"it would not read back ({error}); save it as JSON") from None
    if _essence(again) != _essence(problem):
        raise InputError(
            "it would read back as another problem, for a table does not tell ids, values or "
            "headers apart by case and spacing; save it as JSON"
        )
    return content


def _require_table_holds(problem: Problem) -> None:
    modes = [mode for each in problem.connectors for mode in each.modes]
    beyond = {
        "a cost matrix": problem.encoding.is_matrix,
        "a workbench's gravity": problem.gravity is not None,
        "the charges of modes": any(mode.charges for mode in modes),
        "the modes of a disassembly": modes and problem.backwards,
        "modes of which no step has two": modes
        and all(len(c.modes) < 2 for c in problem.connectors),
    }
    for what in filter(beyond.get, beyond):
        raise InputError(f"a product table cannot hold {what}; save it as JSON")


def _rows_of(problem: Problem) -> list[Connector]:
    """Each connector, or a copy of it for each of its modes."""
    return [
        replace(each, modes=modes)
        for each in problem.connectors
        for modes in [[mode] for mode in each.modes] or [[]]
    ]


def _product_cells(problem: Problem, connectors: list[Connector]) -> list[list[Any]]:
    header, *rows = table_cells(problem, connectors, problem.either_or)
    every_direction = tuple(open_directions(problem.interference))
    for name in problem.attributes:
        column = header.index(name)
        for row, connector in zip(rows, connectors, strict=True):
            values = connector.values(name)
            is_open = name == DIRECTION and values == every_direction
            row[column] = ANY if is_open else written(name, values)
    # What must not be in place for a mode is what follows the step, if it is made so.
    later = ["; ".join(b for mode in each.modes for b in mode.blockers) for each in connectors]
    return _with_column([header, *rows], "successors", later) if any(later) else [header, *rows]


def _with_column(cells: list[list[Any]], header: str, column: list[Any]) -> list[list[Any]]:
    return [[*row, cell] for row, cell in zip(cells, [header, *column], strict=True)]


def _times(problem: Problem, connectors: list[Connector]) -> list[float] | None:
    """Each row's own time, with that of its mode; None if no time counts."""
    by_id = problem.times
    times = [(by_id[c.id] if by_id else 0.0) + sum(m.time for m in c.modes) for c in connectors]
    return times if by_id or any(times) else None


def _with_times(problem: Problem) -> tuple[list[list[Any]], str | None]:
    """The table with a column of the times, unless it carries one, and that column's header."""
    connectors = _rows_of(problem)
    cells, numbers = _product_cells(problem, connectors), _times(problem, connectors)
    if numbers is None:
        return cells, None
    times = list(map(exact_cell, numbers))
    for header, *column in zip(*cells, strict=True):
        if header in problem.encoding.detail_names and column == list(map(cell_text, times)):
            return cells, header
    header = "time"
    while folded(header) in map(folded, cells[0]):
        header = f"step {header}"
    return _with_column(cells, header, times), header


def _essence(problem: Problem) -> list[Any]:
    """All that bears on a plan. Values count by where they are used, not by their spelling."""
    rows, pairs = _rows_of(problem), set(problem.precedence)
    rules = {name: rule for name, rule in rule_fields(problem).items() if name != "times"}
    essence: list[Any] = [problem.ids, problem.weights, rules, _times(problem, rows)]
    # A table does not say whether a rule is the step's, or that of each of its modes.
    for connector in filter(lambda each: each.modes, problem.connectors):
        own = [_mode_pairs(connector.id, mode) for mode in connector.modes]
        pairs |= set.intersection(*own)
    essence += [pairs, [(m.name, _mode_pairs(c.id, m) - pairs) for c in rows for m in c.modes]]
    for name in sorted(problem.attributes):
        codes: dict[str, int] = {}
        for connector in rows:
            essence.append([codes.setdefault(v, len(codes)) for v in connector.values(name)])
        changes = problem.changeovers.get(name, {}).items()
        essence.append({tuple(codes.get(end, end) for end in pair): cost for pair, cost in changes})
    return essence


def _mode_pairs(label: str, mode: Mode) -> set[tuple[str, str]]:
    return {(each, label) for each in mode.predecessors} | {(label, each) for each in mode.blockers}

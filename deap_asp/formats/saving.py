"""Saving a problem, so that it reads back the same or is not written."""

from collections.abc import Mapping
from typing import Any

from ..model import InputError, Problem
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
    | ``.json`` | Any problem, whole |
    | ``.xlsx`` | Any product, with further sheets for what its table cannot say |
    | ``.csv``, ``.tsv`` | The usual attributes at weight 1, candidates, either-or, other columns |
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
    if problem.encoding.costs.matrix is not None:
        raise InputError("a product table cannot hold a cost matrix; save it as JSON")
    cells, times_column = _with_times(problem, _product_cells(problem))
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


def _product_cells(problem: Problem) -> list[list[Any]]:
    header, *rows = table_cells(problem, problem.connectors, problem.either_or)
    every_direction = tuple(open_directions(problem.interference))
    for name in problem.attributes:
        column = header.index(name)
        for row, connector in zip(rows, problem.connectors, strict=True):
            values = connector.values(name)
            is_open = name == DIRECTION and values == every_direction
            row[column] = ANY if is_open else written(name, values)
    return [header, *rows]


def _with_times(problem: Problem, cells: list[list[Any]]) -> tuple[list[list[Any]], str | None]:
    """The table with a column of the times, unless it carries one, and that column's header."""
    if problem.times is None:
        return cells, None
    times = [exact_cell(time) for time in problem.times.values()]
    for header, *column in zip(*cells, strict=True):
        if header in problem.encoding.detail_names and column == list(map(cell_text, times)):
            return cells, header
    header = "time"
    while folded(header) in map(folded, cells[0]):
        header = f"step {header}"
    return [[*row, time] for row, time in zip(cells, [header, *times], strict=True)], header


def _essence(problem: Problem) -> list[Any]:
    """All that bears on a plan. Values count by where they are used, not by their spelling."""
    essence: list[Any] = [problem.ids, problem.precedence, problem.weights, rule_fields(problem)]
    for name in sorted(problem.attributes):
        codes: dict[str, int] = {}
        for connector in problem.connectors:
            essence.append([codes.setdefault(v, len(codes)) for v in connector.values(name)])
        changes = problem.changeovers.get(name, {}).items()
        essence.append({tuple(codes.get(end, end) for end in pair): cost for pair, cost in changes})
    return essence

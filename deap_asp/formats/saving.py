"""Saving a problem, so that it reads back the same or is not written."""

import warnings
from collections.abc import Mapping

import numpy as np

from ..model import InputError, Problem
from ..pickling import public
from .documents import document_bytes, problem_document
from .files import FilePath, writable_path, write_atomically
from .product_table import read_table, table_cells
from .sop import sop_bytes
from .tables.cells import Cells
from .tables.delimited import delimited_bytes
from .tables.grids import read_grid
from .tables.headers import ATTRIBUTES, PRODUCT

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")


@public
def save(problem: Problem, path: FilePath) -> None:
    """Save a problem in the format that the name's ending says.

    | Ending | Holds |
    |---|---|
    | ``.json`` | Any problem, whole |
    | ``.csv``, ``.tsv``, ``.xlsx`` | The usual three attributes at weight 1, and other columns |
    | ``.sop`` | Whole costs and the precedence, between a start node and an end node |

    A problem that would not read back with the same costs and precedence is refused.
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
    if obstacle := _beyond_a_table(problem):
        raise InputError(f"a product table cannot hold {obstacle}; save it as JSON")
    content = table_bytes({"Product": table_cells(problem, problem.ids)}, suffix)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            again = read_table(read_grid(content, "the table", PRODUCT.likeness)).problem("again")
    except InputError as error:
        raise InputError(f"it would not read back ({error}); save it as JSON") from None
    is_same = (
        (again.ids, again.precedence) == (problem.ids, problem.precedence)
        and again.weights == problem.weights
        and all(
            np.array_equal(_codes(again, name), _codes(problem, name)) for name in again.weights
        )
    )
    if not is_same:
        raise InputError(
            "it would read back as another problem, for a table does not tell ids, values or "
            "headers apart by case and spacing; save it as JSON"
        )
    return content


def _beyond_a_table(problem: Problem) -> str | None:
    if not problem.attributes:
        return "a cost matrix"
    if problem.changeovers:
        return "changeovers"
    for name, weight in problem.weights.items():
        if name not in ATTRIBUTES or weight != 1:
            return f"the weight of {name}"
    return None


def _codes(problem: Problem, attribute: str) -> np.ndarray:
    costs = problem.encoding.costs
    return costs.codes[costs.classes, problem.attributes.index(attribute)]

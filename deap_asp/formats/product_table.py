"""The product table: one row a connector."""

import re
from collections.abc import Iterable, Sequence

from ..model import Connector, InputError, Problem
from ..model.limits import MAX_CONNECTORS, require_within
from .draft import Draft
from .faults import Faults, quoted, warn
from .tables.cells import Grid, Row, require_value, standard_spellings
from .tables.columns import Columns, find_columns
from .tables.headers import PRODUCT
from .tables.ids import Ids


def read_table(grid: Grid, weighted: Iterable[str] = ()) -> Draft:
    """The connectors and pairs in a table, or an error that lists its faults."""
    faults = Faults(grid.source)
    if not grid.rows:
        faults.stop(None, "it is empty")
    header, *body = grid.rows[PRODUCT.header_index(grid.rows) :]
    with faults.at(None):
        require_within(len(body), MAX_CONNECTORS, "connectors")
    faults.check()
    columns = find_columns(header, body, weighted, faults)
    if not body:
        faults.stop(header.place, "there are no connectors below the header")

    labels = _labels([row.cell(columns.id) for row in body])
    places: dict[str, object] = {}
    ids, pairs = Ids(labels), []
    overflowing = _overflowing(header, body, columns)
    for index, (label, row) in enumerate(zip(labels, body, strict=True)):
        if index in overflowing:
            faults.add(
                row.place,
                "there are more cells than the header has; keep a list in one cell, with spaces "
                "between its ids, and in CSV put quotes around text that holds the separator",
            )
            continue
        if len(columns.attributes) > 1 and not any(map(row.cell, columns.attributes.values())):
            faults.add(
                row.place, "every attribute is empty; fill them in, or delete a note or total"
            )
            continue
        with faults.at(row.place):
            if require_value("id", label) in places:
                raise InputError(f"duplicate id: {label} is in row {places[label]} already")
            places[label] = row.place
        for name, column in columns.attributes.items():
            with faults.at(row.place):
                require_value(name, row.cell(column))
        pairs += _pairs(label, row, columns, ids, faults)
    faults.check()
    for name, column in columns.details.items():
        if name != "parts" and _lists_others([row.cell(column) for row in body], labels, ids):
            warn(
                grid.source,
                f"the column {quoted(name)} lists ids, but is not read as precedence; if it is "
                "that, head it predecessors or successors",
            )
    return Draft(grid.source, _connectors(labels, body, columns), pairs, places=places)


def _lists_others(cells: list[str], labels: list[str], ids: Ids) -> bool:
    """Whether a column looks like precedence: the ids of other rows, but none for some."""
    known, filled = set(labels), 0
    for label, cell in zip(labels, cells, strict=True):
        items = ids.split(cell) if cell else []
        if label in items or not known.issuperset(items):
            return False
        filled += bool(items)
    return 0 < filled < len(cells)


def _labels(texts: list[str]) -> list[str]:
    """The ids. If all are whole numbers, a ``.0`` is the spreadsheet's doing."""
    if all(re.fullmatch(r"\d+([.,]0+)?", text) for text in texts):
        return [re.split("[.,]", text)[0] for text in texts]
    return texts


def _overflowing(header: Row, body: list[Row], columns: Columns) -> set[int]:
    """The rows with cells beyond the header's last."""
    width = header.width
    # Even an empty one shows that a list has pushed the others along, unless every row has it.
    usual = max(len(header.cells), min(len(row.cells) for row in body))
    can_shift = min(columns.lists, default=width) < width - 1
    return {
        index
        for index, row in enumerate(body)
        if any(row.cells[width:]) or (can_shift and len(row.cells) > usual)
    }


def _pairs(
    label: str, row: Row, columns: Columns, ids: Ids, faults: Faults
) -> list[tuple[str, str]]:
    pairs = []
    for column, role in columns.lists.items():
        items = []
        with faults.at(row.place):
            items = ids.in_cell(role, row.cell(column))
        for item in items:
            try:
                other = ids.one(item)
            except InputError as error:
                faults.add(row.place, f"{label}'s {role[:-1]} {error}")
                continue
            if other == label:
                faults.add(row.place, f"{label} is its own {role[:-1]}, which makes a cycle")
            pairs.append((other, label) if role == "predecessors" else (label, other))
    return pairs


def _connectors(labels: list[str], body: list[Row], columns: Columns) -> list[Connector]:
    spellings = {
        name: standard_spellings(name, (row.cell(column) for row in body))
        for name, column in columns.attributes.items()
    }
    return [
        Connector(
            label,
            {name: spellings[name][row.cell(at)] for name, at in columns.attributes.items()},
            {name: row.cell(at) for name, at in columns.details.items()},
        )
        for label, row in zip(labels, body, strict=True)
    ]


def table_cells(problem: Problem, sequence: Sequence[str]) -> list[list[str]]:
    """A header, and a row for each of these connectors, with all that is known about it."""
    details = problem.encoding.detail_names
    leading = [name for name in details if name == "name"]
    trailing = [name for name in details if name != "name"]
    separator = "; " if any(len(label.split()) > 1 for label in problem.ids) else " "
    rows = [["id", *leading, *problem.attributes, *trailing, "predecessors"]]
    for gene in problem.genes(sequence):
        connector = problem.connectors[gene]
        rows.append(
            [
                connector.id,
                *(connector.details.get(name, "") for name in leading),
                *(connector.attributes[name] for name in problem.attributes),
                *(connector.details.get(name, "") for name in trailing),
                separator.join(problem.predecessors(gene)),
            ]
        )
    return rows

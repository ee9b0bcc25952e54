"""What a file says of its steps, before any of it is matched to a product."""

import math
from dataclasses import dataclass, field
from typing import Any

from ...model import InputError
from ...model.directions import DIRECTION, direction_name, direction_vector
from ..documents import CAD_FORMAT_FIELD, FORMAT_WITH_MODES
from ..faults import Faults, quoted, warn
from ..tables.cells import Grid, Row, cell_text, folded, read_cost
from ..tables.headers import PRODUCT, has_id_header, id_columns
from ..tables.ids import Ids
from ..tables.marks import is_ticked

_NOT_DONE = {"0", "open", "todo", "to do", "pending", "planned", "not done", "not yet", "offen"}


@dataclass
class Record:
    """One step in a file: its row, the text that names it, and its cells by folded header."""

    place: object
    label: str
    cells: dict[str, str] = field(default_factory=dict)
    is_done: bool = True


@dataclass
class Records:
    """A file's steps in order. ``format`` is None unless it is laid out as a plan that we save."""

    source: str
    steps: list[Record]
    format: int | None = None


def likeness(rows: list[Row]) -> int:
    """A plan's own sheet is preferred to others with steps, and those to the product's."""
    headers = [set(map(folded, row.cells)) for row in rows if has_id_header(row.cells)]
    return max((1 + ("step" in names) + ("step cost" in names) for names in headers), default=0)


def table_records(grid: Grid, ids: Ids, faults: Faults) -> Records:
    """The rows of a table with an id column, or else every cell as a list of ids."""
    if not grid.rows:
        faults.stop(None, "it is empty")
    header, *body = grid.rows[PRODUCT.header_index(grid.rows) :]
    headed = id_columns(header.cells)
    if not headed or all(map(ids.find, header.cells)):
        return Records(grid.source, [Record(r.place, text) for r in grid.rows for text in r.cells])
    names = [folded(text) for text in header.cells]
    if "step" in names:
        by_step = sorted(body, key=lambda row: _step(row, names.index("step"), faults))
        faults.check()
        if by_step != body:
            warn(grid.source, "its rows are not in the order of their steps; going by the steps")
        body = by_step
    columns = {name: names.index(name) for name in names if names.index(name) != headed[0]}
    steps = []
    for row in body:
        cells = {name: row.cell(at) for name, at in columns.items()}
        steps.append(Record(row.place, row.cell(headed[0]), cells, _is_done(cells.get("done"))))
    if not {"step", "changes", "step cost"} <= set(names):
        return Records(grid.source, steps)
    return Records(grid.source, steps, FORMAT_WITH_MODES if "format" in names else 1)


def _is_done(text: str | None) -> bool:
    """Anything but a no counts, such as a date or someone's initials."""
    return text is None or not (is_ticked(text) is False or folded(text) in _NOT_DONE)


def _step(row: Row, column: int, faults: Faults) -> float:
    try:
        return read_cost(row.cell(column))
    except InputError:
        faults.add(row.place, f"the step must be a number, not {quoted(row.cell(column))}")
        return 0


def document_records(
    document: dict[str, Any], source: str, names: list[str], faults: Faults
) -> Records:
    """A plan in JSON. It may state one of the ``names`` in several fields, which must agree."""
    sequence, done = document.get("sequence"), document.get("done")
    if not isinstance(sequence := done if sequence is None else sequence, list):
        faults.stop(None, 'it is not a saved plan: it has no "sequence"')
    labels = list(map(str, sequence))
    made = list(map(str, done)) if isinstance(done, list) else labels
    if labels[: len(made)] != made:
        faults.stop(None, 'its "sequence" does not begin with its "done"; make them agree')
    steps = [Record(at, label, is_done=at <= len(made)) for at, label in enumerate(labels, 1)]
    stated = {kind: _by_id(document, kind, faults) for kind in ("chosen", "moves", "steps")}
    for step in steps:
        with faults.at(step.place):
            fields = {kind: by_id.get(step.label, {}) for kind, by_id in stated.items()}
            step.cells = _agreed(step.label, fields, names)
    faults.check()
    version = document.get(CAD_FORMAT_FIELD, document["format"])
    return Records(source, steps, version if "moves" in document else None)


def _agreed(label: str, fields: dict[str, dict[str, Any]], names: list[str]) -> dict[str, str]:
    """One step's cells, from all the fields that say something of it."""
    cells: dict[str, str] = {}
    origins: dict[str, str] = {}
    for kind, values in fields.items():
        for name, value in values.items():
            key, text = folded(name), _vector_text(value) or cell_text(value)
            if not cells.get(key):
                cells[key], origins[key] = text, kind
            elif key in names and text and not _is_same(cells[key], text):
                raise InputError(
                    f'the {name} of {label} is {cells[key]} in "{origins[key]}", but {text} in '
                    f'"{kind}"; make them agree, or delete one of those fields'
                )
    if "vector" in cells:
        cells.setdefault(DIRECTION, cells["vector"])
    return cells


def _vector_text(value: object) -> str | None:
    if isinstance(value, list) and len(value) == 3 and {int, float}.issuperset(map(type, value)):
        return direction_name(value)
    return None


def _is_same(first: str, second: str) -> bool:
    """A direction's name is its vector, rounded."""
    one, other = direction_vector(first), direction_vector(second)
    return math.dist(one, other) < 0.02 if one and other else folded(first) == folded(second)


def _by_id(document: dict[str, Any], kind: str, faults: Faults) -> dict[str, dict[str, Any]]:
    given = document.get(kind) or {}
    if isinstance(given, list) and all(isinstance(each, dict) for each in given):
        return {str(each.get("id")): each for each in given}
    if not (isinstance(given, dict) and all(isinstance(each, dict) for each in given.values())):
        faults.stop(None, f'its "{kind}" must hold an object for each step')
    return given

"""The product table: one row a connector, or one for each of its modes."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from ..model import Connector, InputError, Problem
from ..model.limits import MAX_CONNECTORS, require_within
from ..model.mode import MODE
from .draft import Draft
from .faults import Faults, quoted, warn
from .modes import ModeRow, merged
from .options import Options
from .tables import expressions
from .tables.attributes import AttributeReader
from .tables.cells import Grid, Row, folded, require_value
from .tables.columns import Columns, find_columns, is_unnamed
from .tables.entries import is_entry, is_matrix, mark, split_at_spaces
from .tables.headers import PRODUCT, has_id_header, header_key, matching_header
from .tables.ids import Ids
from .tables.lists import ListReader, Order

_MODE_HEADERS = {header_key(text) for text in (MODE, "mode name", "mode id", "modus", "modo")}


def read_table(grid: Grid, options: Options) -> Draft:
    """The connectors and their order in a table, or an error that lists its faults."""
    faults = Faults(grid.source)
    if not grid.rows:
        faults.stop(None, "it is empty")
    header, *body = grid.rows[_header_index(grid.rows) :]
    is_all_entries = all(is_entry(cell) for row in grid.rows[:2] for cell in row.cells)
    if PRODUCT.likeness([header]) < 2 and (is_matrix(grid.rows) or (body and is_all_entries)):
        _refuse_matrix(header, body, faults)
    with faults.at(None):
        require_within(len(body), MAX_CONNECTORS, "connectors")
    faults.check()
    columns = find_columns(header, body, options, faults)
    if not body:
        faults.stop(header.place, "there are no connectors below the header")

    labels = _labels([row.cell(columns.id) for row in body])
    modes = _mode_names(labels, body, columns, faults)
    places: dict[str, object] = {}
    own_orders = [Order() if mode else None for mode in modes]
    lists = ListReader(columns.lists, Ids(labels, faults), faults)
    readers = {
        name: AttributeReader(name, at, name in columns.choices, bool(options.interference))
        for name, at in columns.attributes.items()
    }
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
            if require_value("id", label) in places and not modes[index]:
                cure = "for another way to make that step, name each in a column headed mode"
                raise InputError(f"duplicate id: {label} is in row {places[label]} already; {cure}")
            places.setdefault(label, row.place)
        for reader in readers.values():
            with faults.at(row.place):
                reader.read(row)
        lists.read(label, row, own_orders[index])
    order, values = (
        lists.finished(),
        {name: each.finished(faults) for name, each in readers.items()},
    )
    faults.check()
    _point_out_lists(grid.source, labels, body, columns, options.times)
    connectors = [
        Connector(
            label,
            details={name: row.cell(at) for name, at in columns.details.items()},
            candidates={
                name: values[name][row.cell(at)] for name, at in columns.attributes.items()
            },
        )
        for label, row in zip(labels, body, strict=True)
    ]
    steps, mode_rows = {each.id: each for each in connectors}, defaultdict(list)
    for row, mode, each, own in zip(body, modes, connectors, own_orders, strict=True):
        if own:
            mode_rows[each.id].append(ModeRow.of(row.place, mode, each, own))
    for label, rows in mode_rows.items():
        steps[label], mode_rows[label] = merged(rows, order)
    draft = Draft(grid.source, list(steps.values()), order.pairs, places=places)
    draft.either_or, draft.mode_rows = order.either_or, dict(mode_rows)
    return draft


def _mode_names(labels: list[str], body: list[Row], columns: Columns, faults: Faults) -> list[str]:
    """Each row's mode, if any. Unless an id repeats, a column headed mode is like any other."""
    header = next((name for name in columns.details if header_key(name) in _MODE_HEADERS), None)
    counts = Counter(labels)
    spellings: dict[str, str] = {}
    for label, row in zip(labels, body, strict=True) if header else ():
        if (first := spellings.setdefault(folded(label.rstrip(".")), label)) != label:
            faults.doubt(row.place, label, f"is another step than {first}; for a mode, spell it so")
    if header is None or len(counts) == len(labels):
        if len(counts) < len(labels) and MODE in map(folded, columns.attributes):
            faults.stop(None, "its mode column names the modes, so it takes no weight or choice")
        return [""] * len(labels)
    column = columns.details.pop(header)
    places: dict[tuple[str, str], object] = {}
    for label, row in zip(labels, body, strict=True):
        with faults.at(row.place):
            if not (name := row.cell(column)) and counts[label] > 1 and label:
                raise InputError(f"{label} has several rows, so each must name its mode")
            if name and places.setdefault((label, folded(name)), row.place) != row.place:
                other = places[label, folded(name)]
                raise InputError(f"duplicate id: {label} has the mode {name} in row {other} too")
    faults.check()
    return [row.cell(column) for row in body]


def _header_index(rows: list[Row]) -> int:
    """A row with a known word in it, but no header for the ids, may be one of the table's body."""
    best = PRODUCT.header_index(rows)
    if has_id_header(rows[best].cells) or is_unnamed(rows[best].cell(0)):
        return best
    return next(at for at, row in enumerate(rows) if row.width >= rows[best].width)


def _refuse_matrix(header: Row, body: list[Row], faults: Faults) -> None:
    """Say where a matrix should go. A product table of numbers, with an id header, passes."""
    if has_id_header(header.cells) and header.cells[1:] != [row.cell(0) for row in body]:
        return
    inner = {mark(cell) for row in split_at_spaces(body[:50])[1:] for cell in row.cells[1:60]}
    kind, flags = "a matrix of costs", "--travel FILE"
    if inner <= {0, 1}:
        kind, flags = (
            "a 0/1 matrix",
            "--precedence FILE, --interference DIR=FILE or --contacts FILE",
        )
    faults.stop(
        None,
        f"it looks like {kind}, not a product table; give a table of the ids, and this as {flags}",
    )


def _point_out_lists(
    source: str, labels: list[str], body: list[Row], columns: Columns, times: object
) -> None:
    ids = Ids(labels)
    known = ["parts", isinstance(times, str) and matching_header(times, columns.details)]
    for name, column in columns.details.items():
        if name not in known and _lists_others([row.cell(column) for row in body], labels, ids):
            warn(
                source,
                f"the column {quoted(name)} lists ids, but is not read as precedence; if it is "
                "that, head it predecessors, OR predecessors or successors",
            )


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


def table_cells(
    problem: Problem, connectors: Sequence[Connector], either_or: list[tuple[list[str], str]]
) -> list[list[str]]:
    """A header, and a row for each connector: the problem's own, or a plan's with their picks.

    A connector may have one mode. A workbench's are not named, for their values say what they are.
    """
    details = problem.encoding.detail_names
    names_modes = problem.gravity is None and any(each.modes for each in connectors)
    leading = [name for name in details if name == "name"]
    trailing = [name for name in details if name != "name"]
    separator = "; " if any(len(label.split()) > 1 for label in problem.ids) else " "
    groups = {label: [[each] for each in problem.predecessors(label)] for label in problem.ids}
    for group, label in either_or:
        groups[label].append(group)

    def predecessors(connector: Connector) -> str:
        modes = connector.modes if names_modes and not problem.backwards else ()
        own = [[label] for mode in modes for label in mode.predecessors]
        shared = groups[connector.id]
        return expressions.written([*shared, *(g for g in own if g not in shared)], separator)

    rows = [
        [
            connector.id,
            *["".join(mode.name for mode in connector.modes)] * names_modes,
            *(connector.details.get(name, "") for name in leading),
            *(connector.attributes[name] for name in problem.attributes),
            *(connector.details.get(name, "") for name in trailing),
            predecessors(connector),
        ]
        for connector in connectors
    ]
    header = ["id", *[MODE] * names_modes, *leading, *problem.attributes, *trailing]
    return [[*header, "predecessors"], *rows]

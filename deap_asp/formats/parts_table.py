"""The table in which a planner corrects what is found in a CAD assembly: one row a part."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..model import Connector, InputError, Problem
from ..model.assembly import FORCED, TOOL
from ..model.directions import DIRECTION, standard_direction
from .draft import Draft
from .faults import Faults, quoted, warn
from .files import FilePath, read_bytes, writable_path, write_atomically
from .options import Options
from .saving import TABLE_SUFFIXES, table_bytes
from .tables.attributes import ANY, AttributeReader
from .tables.cells import Row, folded
from .tables.columns import find_columns
from .tables.grids import read_grid
from .tables.headers import PRODUCT, header_key
from .tables.ids import Ids
from .tables.lists import ListReader, Order

_GROUP, _FOUND = "group", "as found"
_GROUP_HEADERS = (_GROUP, "subassembly", "baugruppe", "gruppe")


@dataclass
class PartsTable:
    """``rows`` hold only the cells that say something."""

    rows: dict[str, Connector] = field(default_factory=dict)
    order: Order = field(default_factory=Order)
    groups: dict[str, list[str]] = field(default_factory=dict)


def save_parts_table(problem: Problem, path: FilePath) -> None:
    """Write a table that corrects nothing as yet."""
    path = writable_path(path, TABLE_SUFFIXES)
    header = ["id", TOOL, DIRECTION, "predecessors", _GROUP, _FOUND]
    sheets = {"Parts": [header, *_rows(problem, "")]}
    write_atomically(path, table_bytes(sheets, path.suffix.lower()))


def _rows(problem: Problem, within: str) -> Iterator[list[str]]:
    assembly = problem.assembly
    for step in assembly.order if assembly else ():
        if assembly and step in assembly.subassemblies:
            yield from _rows(assembly.subassemblies[step], step)
            continue
        connector = problem.connectors[problem.genes([step])[0]]
        is_base = assembly and step == assembly.order[0]
        found = ["the base" if is_base else f"may go in along {connector.attributes[DIRECTION]}"]
        found += [f"in the sub-assembly {within}"] * bool(within)
        found += [f"{FORCED} {text}" for text in [connector.details.get(FORCED)] if text]
        yield [step, connector.attributes[TOOL], ANY, "", "", ", ".join(found)]


def read_parts_table(path: Path, ids: list[str], drawn: list[str], options: Options) -> PartsTable:
    """Parts without a row, and empty cells, stay as they are found.

    A sub-assembly may have a row too: one that is ``drawn``, grouped here, or found and so named.
    """
    grid = read_grid(read_bytes(path), str(path), PRODUCT.likeness, options.sheet, options.encoding)
    faults = Faults(grid.source)
    if not grid.rows:
        faults.stop(None, "it is empty")
    header, *body = grid.rows[PRODUCT.header_index(grid.rows) :]
    columns = find_columns(header, body, _as_if_whole(header, options), faults)
    faults.check()
    grouping = [at for n, at in columns.details.items() if header_key(n) in _GROUP_HEADERS]
    details = {n: at for n, at in columns.details.items() if at not in grouping and n != _FOUND}
    known, table = Ids(ids, faults), PartsTable()
    found = [text for row in body if (text := row.cell(columns.id)).endswith("-group")]
    grouped = [text for row in body for text in map(row.cell, grouping[:1]) if text]
    steps = Ids([*ids, *{folded(name): name for name in [*found, *grouped, *drawn]}.values()])
    lists = ListReader(columns.lists, known, faults)
    readers = {
        name: AttributeReader(name, at, name in columns.choices, True)
        for name, at in columns.attributes.items()
    }
    rows: dict[str, Row] = {}
    for row in body:
        with faults.at(row.place):
            if not row.cell(columns.id):
                raise InputError("the id is empty")
            label = known.find(row.cell(columns.id)) or steps.one(row.cell(columns.id))
            if rows.setdefault(label, row) is not row:
                raise InputError(f"duplicate id: {label} is in row {rows[label].place} already")
            for name, at in columns.attributes.items():
                if row.cell(at):
                    readers[name].read(row)
            if known.find(label):
                lists.read(label, row)
            elif any(row.cell(at) for at in [*columns.lists, *grouping]):
                raise InputError(
                    f"{label} is a sub-assembly; predecessors and groups go in its parts' rows"
                )
    values = {name: reader.finished(faults) for name, reader in readers.items()}
    table.order = lists.finished()
    spelt: dict[str, str] = {}
    for label, row in rows.items():
        cells = {name: values[name].get(row.cell(at)) for name, at in columns.attributes.items()}
        said = {name: listed for name, listed in cells.items() if listed and listed != [ANY]}
        for text in said.get(DIRECTION, ()):
            if not standard_direction(text):
                faults.add(row.place, f"{quoted(text)} is no direction like +x or (1, 0, -1)")
        if DIRECTION in said and not known.find(label):
            faults.add(row.place, f"{label} is a sub-assembly, whose direction cannot be set")
        carried = {name: row.cell(at) for name, at in details.items()}
        table.rows[label] = Connector(label, details=carried, candidates=said)
        for name in filter(None, map(row.cell, grouping[:1])):
            table.groups.setdefault(spelt.setdefault(folded(name), name), []).append(label)
    for name, members in table.groups.items():
        if len(members) == 1:
            faults.add(rows[members[0]].place, f"the group {quoted(name)} has no other part")
    faults.check()
    return table


def warn_if_parts_table(draft: Draft) -> None:
    """Given as the product, it would be planned as if nothing were in the way."""
    if any(_FOUND in each.details for each in draft.connectors[:1]):
        warn(
            draft.source,
            "this table corrects a CAD assembly, and has none of its geometry; "
            "give the assembly, and this with --table",
        )


def _as_if_whole(header: Row, options: Options) -> Options:
    """The geometry gives every part a direction and a tool, so the table need not."""
    roles = set(map(PRODUCT.role, header.cells))
    weights = {n: w for n, w in options.weights.items() if TOOL in roles or PRODUCT.role(n) != TOOL}
    return replace(options, weights=weights, interference=[{}])

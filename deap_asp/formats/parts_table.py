"""The table in which a planner corrects what is found in a CAD assembly: one row a part."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..geometry.statics import JOINTS
from ..geometry.workbench import SECONDS
from ..model import Connector, InputError, Problem
from ..model.assembly import FORCED, TOOL
from ..model.directions import DIRECTION, standard_direction
from ..model.errors import some_of
from .draft import Draft
from .faults import Faults, quoted, warn
from .files import FilePath, read_bytes, writable_path, write_atomically
from .options import Options
from .saving import TABLE_SUFFIXES, table_bytes
from .tables.attributes import ANY, AttributeReader
from .tables.cells import Row, folded
from .tables.columns import Columns, find_columns
from .tables.grids import read_grid
from .tables.headers import PRODUCT, header_key
from .tables.ids import Ids
from .tables.lists import ListReader, Order

_GROUP, _JOINT, _FOUND = "group", "joint", "as found"
_GROUP_HEADERS = (_GROUP, "subassembly", "baugruppe", "gruppe")


@dataclass
class PartsTable:
    """What a table says of an assembly's parts. ``rows`` hold only the cells that say something."""

    rows: dict[str, Connector] = field(default_factory=dict)
    order: Order = field(default_factory=Order)
    groups: dict[str, list[str]] = field(default_factory=dict)
    joints: dict[str, str] = field(default_factory=dict)


def save_parts_table(problem: Problem, path: FilePath) -> None:
    """Write a table that corrects nothing as yet."""
    path = writable_path(path, TABLE_SUFFIXES)
    joint = [_JOINT] * (problem.gravity is not None)
    header = ["id", TOOL, DIRECTION, "predecessors", _GROUP, *joint, _FOUND]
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
        joint = [assembly.fittings[step].joint] if assembly and assembly.fittings else []
        yield [step, connector.attributes[TOOL], ANY, "", "", *joint, ", ".join(found)]


def read_parts_table(
    path: Path,
    ids: list[str],
    drawn: list[str],
    former_ids: Mapping[str, Sequence[str]],
    options: Options,
) -> PartsTable:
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
    joining = [at for n, at in columns.details.items() if folded(n) == _JOINT and options.workbench]
    ours = [*grouping, *joining]
    details = {n: at for n, at in columns.details.items() if at not in ours and n != _FOUND}
    gone = {old: new for old, new in former_ids.items() if old not in ids}
    body = _with_present_ids(body, columns, gone, grid.source)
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
            elif any(row.cell(at) for at in [*columns.lists, *ours]):
                raise InputError(
                    f"{label} is a sub-assembly; "
                    "predecessors, groups and joints go in its parts' rows"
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
        for text in filter(None, map(row.cell, joining[:1])):
            table.joints[label] = folded(text)
            if folded(text) not in JOINTS:
                faults.add(row.place, f"the joint {quoted(text)} is none of {', '.join(JOINTS)}")
    for name, members in table.groups.items():
        if len(members) == 1:
            faults.add(rows[members[0]].place, f"the group {quoted(name)} has no other part")
    faults.check()
    return table


def _with_present_ids(
    body: list[Row], columns: Columns, former_ids: Mapping[str, Sequence[str]], source: str
) -> list[Row]:
    """A table that was written for release 0.2 may have ids that have changed since."""
    rows = []
    for row in body:
        cells = list(row.cells)
        for at in [at for at in columns.lists if at < len(cells)]:
            listed = [text.strip() for text in cells[at].split(";")]
            if not former_ids.keys().isdisjoint(listed):
                cells[at] = "; ".join(new for old in listed for new in former_ids.get(old, [old]))
        if (old := row.cell(columns.id)) not in former_ids:
            rows.append(row._replace(cells=cells))
            continue
        warn(source, f"row {row.place}: {old} is now {some_of(former_ids[old]) or 'left out'}")
        before, after = cells[: columns.id], cells[columns.id + 1 :]
        rows += [row._replace(cells=[*before, new, *after]) for new in former_ids[old]]
    return rows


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
    if options.workbench:
        weights = {name: w for name, w in weights.items() if folded(name) not in SECONDS}
    return replace(options, weights=weights, interference=[{}])

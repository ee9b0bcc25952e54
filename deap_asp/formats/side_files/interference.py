"""Interference: for each direction, what is in the way of pulling each part out."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ...model import Connector, InputError
from ...model.directions import opposite, standard_direction
from ...model.errors import some_of
from ...model.rules import directed, direction_attribute
from ..draft import Draft
from ..faults import Faults, quoted, warn
from ..files import as_path, read_bytes
from ..options import Options, is_path
from ..tables.attributes import ANY
from ..tables.cells import Grid, Row
from ..tables.entries import INTERFERENCE
from ..tables.grids import is_workbook, open_workbook
from ..tables.headers import header_key
from ..tables.ids import Ids
from ..tables.matrices import marked_pairs
from ..tables.pairs import read_pairs
from ..tables.sheet_names import sheet_direction
from .relations import Pairs, as_matrix, matrix_likeness, opened, pairs_in_memory, source_of

if TYPE_CHECKING:
    from ..tables.workbook import Workbook

#: Pairs need a header, for they could be read either way round.
PAIRS_HEADER = ["id", "in its way"]


def add_interference(draft: Draft, options: Options) -> None:
    """Add the matrices, and give each connector its directions."""
    ids, was_open = draft.ids, set(open_directions(draft.interference))
    sources, has_matrix = dict.fromkeys(draft.interference, draft.source), False
    for direction, given in _by_direction(options.interference, options.encoding):
        name = f"the interference along {direction}"
        blocked: Any = _listed(given, name, ids)
        if blocked is None:
            blocked, has_matrix = _blocked(given, name, ids, options.ones_mean), True
        if direction in sources and _pairs(blocked, ids) != _pairs(
            draft.interference[direction], ids
        ):
            raise InputError(
                f"{name} is given twice, and {source_of(given, 'an array')} differs from "
                f"{sources[direction]}; is one of them the opposite direction?"
            )
        draft.interference[direction], sources[direction] = blocked, source_of(given, "an array")
    if not has_matrix:
        options.refuse(["ones_mean"], f"{draft.source} has no interference matrix")
    if options.interference:
        _direct(draft, was_open)


def is_interference(rows: list[Row]) -> bool:
    """Whether a sheet that is named for a direction holds what that suggests."""
    is_tiny = 0 < len(rows) < 4 and all(cell in "01" for row in rows[1:] for cell in row.cells[1:])
    return bool(rows) and (_has_header(rows) or bool(matrix_likeness(rows)) or is_tiny)


def direction_sheets(book: "Workbook") -> list[tuple[str, str]]:
    """The direction and the name of each sheet that is named for one."""
    return [(direction, name) for name in book.visible if (direction := sheet_direction(name))]


def _by_direction(givens: list[Any], encoding: str | None) -> Iterator[tuple[str, Any]]:
    for given in givens:
        if is_path(given):
            yield from _whole_workbook(given)
            continue
        if not isinstance(given, Mapping):
            raise InputError(
                'interference must be a workbook, or map directions to matrices: {"+x": matrix}'
            )
        for text, matrix in given.items():
            vector = f"({', '.join(map(str, text))})" if isinstance(text, tuple) else str(text)
            if not (direction := standard_direction(vector)):
                raise InputError(
                    f"interference: {quoted(vector)} is not a direction; write an axis like +x or "
                    "-z, or a vector like (1, 0, -1)"
                )
            sheet = _own_sheet(matrix, direction) if is_path(matrix) else None
            yield (
                direction,
                opened(sheet or matrix, f"the interference along {direction}", encoding),
            )


def _whole_workbook(path: Any) -> Iterator[tuple[str, Grid]]:
    content = read_bytes(as_path(path))
    book = open_workbook(content, str(path)) if is_workbook(content) else None
    if book is None or not direction_sheets(book):
        raise InputError(
            f"{path} is no workbook with sheets named for directions, such as +x; state its "
            f"direction: --interference +x={path}"
        )
    for direction, name in direction_sheets(book):
        yield direction, opened(book.grid(name), name, None)


def _own_sheet(path: Any, direction: str) -> Grid | None:
    """The direction's sheet, if the file is a workbook whose sheets are named so."""
    content = read_bytes(as_path(path))
    if not is_workbook(content):
        return None
    book = open_workbook(content, str(path))
    sheets = direction_sheets(book)
    if own := [name for each, name in sheets if each == direction]:
        return book.grid(own[0])
    if len(sheets) > 1:
        names = some_of(name for _, name in sheets)
        raise InputError(f"{path} has no sheet for {direction}, only {names}")
    name = book.likest(matrix_likeness)
    if sheet_direction(name):
        warn(str(path), f"its sheet {name} is read as the interference along {direction}")
    return book.grid(name)


def _has_header(rows: list[Row]) -> bool:
    return header_key(rows[0].cell(1)) == header_key(PAIRS_HEADER[1])


def _listed(given: Any, name: str, ids: Sequence[str]) -> Pairs | None:
    if isinstance(given, Grid) and _has_header(given.rows):
        faults = Faults(given.source)
        return read_pairs(given.rows[1:], given.rows[0], Ids(ids, faults), faults)
    return pairs_in_memory(given, name, ids)


def _blocked(given: Any, name: str, ids: Sequence[str], ones_mean: str | None) -> np.ndarray:
    ones = as_matrix(given, name, ids, INTERFERENCE) == 1
    if ones_mean is None and ones.diagonal().all():
        raise InputError(
            f"{source_of(given, name)}: the diagonal is all ones, so 1 may mean free to move; "
            "state --ones-mean free, or --ones-mean blocked if a 1 is in the way"
        )
    blocked = ~ones if ones_mean == "free" else ones
    np.fill_diagonal(blocked, False)
    return blocked


def _pairs(blocked: Any, ids: Sequence[str]) -> set[tuple[str, str]]:
    return set(marked_pairs(blocked, ids) if isinstance(blocked, np.ndarray) else blocked)


def open_directions(given: Iterable[str]) -> list[str]:
    """The candidates of a connector that nothing narrows."""
    return list(dict.fromkeys(each for text in given for each in (text, opposite(text))))


def _direct(draft: Draft, was_open: set[str]) -> None:
    """Give each connector its directions now, so that weights and changeovers can find them."""
    faults = Faults(draft.source)
    for at, each in enumerate(draft.connectors):
        name = direction_attribute(each)
        if name in each.attributes and set(each.values(name)) in (was_open, {ANY}):
            each = _with_directions(each, name, open_directions(draft.interference))
        with faults.at(draft.places.get(each.id)):
            draft.connectors[at] = directed([each], draft.interference)[0]
    faults.check()


def _with_directions(connector: Connector, name: str, directions: list[str]) -> Connector:
    return replace(connector, candidates={**connector.candidates, name: directions})

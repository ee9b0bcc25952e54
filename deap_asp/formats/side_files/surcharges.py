"""What a step pays besides its changes: travel, and its own time."""

import re
import shlex
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...model import InputError
from ...model.errors import did_you_mean, some_of
from ...model.numbering import only_counts
from ..draft import Draft
from ..faults import Faults, warn
from ..options import Options
from ..tables.cells import cell_text, read_cost, require_value
from ..tables.entries import TRAVEL, unclear_number
from ..tables.headers import matching_header
from ..tables.ids import Ids
from .relations import as_matrix, opened, source_of

_TIME = re.compile(r"time|second|duration|zeit|dauer|temps|tiempo|时间", re.IGNORECASE)


def add_travel(draft: Draft, options: Options) -> None:
    """Add the travel matrix. There is only one, so any further one must be the same."""
    first = draft.source
    for given in options.travel:
        table = opened(given, "the travel", options.encoding, ["travel", "distances"])
        matrix, source = (
            as_matrix(table, "the travel", draft.ids, TRAVEL),
            source_of(table, "an array"),
        )
        np.fill_diagonal(matrix, 0)
        if draft.travel is not None and not np.array_equal(draft.travel, matrix):
            raise InputError(f"the travel is given twice, and {source} differs from {first}")
        draft.travel, first = matrix, source


def add_times(draft: Draft, times: Any) -> None:
    """Add the steps' times: from the column of that name, by id, or in the connectors' order."""
    if isinstance(times, str):
        _add_column(draft, times)
    elif hasattr(times, "iloc") and only_counts(times.index):
        draft.times = list(times.to_numpy())
    elif isinstance(times, Mapping) or hasattr(times, "iloc"):
        ids, faults = Ids(draft.ids), Faults("the times")
        draft.times = {}
        for label, time in times.items():
            with faults.at(None):
                draft.times[ids.one(cell_text(label))] = time
        faults.check()
    elif times is not None:
        draft.times = times
    else:
        _point_out_times_of_modes(draft)


def _add_column(draft: Draft, wanted: str) -> None:
    """A step with modes has its time in each of them."""
    rows = {each.id: {**each.details, **each.attributes} for each in draft.connectors}
    names = list(dict.fromkeys(name for cells in rows.values() for name in cells))
    if (name := matching_header(wanted, names)) is None:
        raise InputError(
            f"{draft.source} has no column {wanted} for the times{did_you_mean(wanted, names)}; "
            f"besides ids and precedence it has {some_of(names) or 'none'}"
        )
    texts = {label: cells.get(name, "") for label, cells in rows.items()}
    by_mode = {
        (label, row.name): {**row.cells.details, **row.cells.attributes}.get(name, "")
        for label, modes in draft.mode_rows.items()
        for row in modes
    }
    texts |= dict.fromkeys(draft.mode_rows, "0")
    is_unclear = unclear_number([*texts.values(), *by_mode.values()]) is not None
    faults = Faults(draft.source)

    def time(label: str, text: str, place: object) -> float:
        plain = text if is_unclear or text.count(",") != 1 else text.replace(",", ".")
        with faults.at(place):
            what = f"time of {label}"
            return read_cost(require_value(what, plain), is_unclear, what)
        return 0

    draft.times = {
        label: time(label, text, draft.places.get(label)) for label, text in texts.items()
    }
    for label, modes in draft.mode_rows.items():
        modes[:] = [replace(m, time=time(label, by_mode[label, m.name], m.place)) for m in modes]
    faults.check()


def _point_out_times_of_modes(draft: Draft) -> None:
    """Times that tell modes apart were surely meant to count."""
    for modes in draft.mode_rows.values():
        for name in filter(_TIME.search, modes[0].cells.details):
            if len({row.cells.details[name] for row in modes}) > 1:
                cure = f"to count them, give --times {shlex.quote(name)}"
                warn(draft.source, f"its modes differ in {name}, which does not count; {cure}")
                return

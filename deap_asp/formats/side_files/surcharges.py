"""What a step pays besides its changes: travel, and its own time."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...model import InputError
from ...model.errors import did_you_mean, some_of
from ...model.numbering import only_counts
from ..draft import Draft
from ..faults import Faults
from ..options import Options
from ..tables.cells import cell_text, read_cost, require_value
from ..tables.entries import TRAVEL, unclear_number
from ..tables.headers import matching_header
from ..tables.ids import Ids
from .relations import as_matrix, opened, source_of


def add_travel(draft: Draft, options: Options) -> None:
    """There is one travel matrix, so any further one must be the same."""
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
    """From the column of that name, by id, or in the connectors' order."""
    if isinstance(times, str):
        draft.times = _column(draft, times)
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


def _column(draft: Draft, wanted: str) -> dict[str, float]:
    rows = {each.id: {**each.details, **each.attributes} for each in draft.connectors}
    names = list(dict.fromkeys(name for cells in rows.values() for name in cells))
    if (name := matching_header(wanted, names)) is None:
        raise InputError(
            f"{draft.source} has no column {wanted} for the times{did_you_mean(wanted, names)}; "
            f"besides ids and precedence it has {some_of(names) or 'none'}"
        )
    texts = {label: cells.get(name, "") for label, cells in rows.items()}
    is_unclear, faults, times = unclear_number(texts.values()) is not None, Faults(draft.source), {}
    for label, text in texts.items():
        with faults.at(draft.places.get(label)):
            plain = text if is_unclear or text.count(",") != 1 else text.replace(",", ".")
            what = f"time of {label}"
            times[label] = read_cost(require_value(what, plain), is_unclear, what)
    faults.check()
    return times

"""Support: for each part, those of which one must be in place before it."""

from collections.abc import Sequence
from typing import Any

from ..draft import Draft
from ..faults import Faults, warn
from ..options import Options
from ..tables.cells import Grid
from ..tables.entries import SUPPORT
from ..tables.headers import header_key
from ..tables.ids import Ids
from ..tables.lists import Order
from ..tables.matrices import marked_pairs
from ..tables.pairs import read_pairs
from .relations import Pairs, as_matrix, opened, pairs_in_memory, source_of

_NAME = "the support"
#: Pairs need a header, for they could be read either way round.
_SECOND_HEADERS = {header_key(text) for text in ("supported by", "rests on", "support")}


def add_support(draft: Draft, options: Options) -> None:
    """Each source gives each part that it marks one either-or group."""
    for given in options.support:
        table, order = opened(given, _NAME, options.encoding, ["support"]), Order()
        supports: dict[str, list[str]] = {}
        for label, other in _supported(table, draft.ids):
            supports.setdefault(label, []).append(other)
        if not supports:
            warn(source_of(table, _NAME), "it marks no support")
        if len(supports) == len(draft.ids):
            Faults(source_of(table, _NAME)).stop(
                None,
                "every part needs another in place first, so none can be the first; clear the "
                "base's row, or give the file as --contacts if any part may be the base",
            )
        for label, group in supports.items():
            order.add(group, label)
        draft.pairs += order.pairs
        draft.either_or += order.either_or
    options.support = []


def _supported(given: Any, ids: Sequence[str]) -> Pairs:
    if isinstance(given, Grid) and header_key(given.rows[0].cell(1)) in _SECOND_HEADERS:
        faults = Faults(given.source)
        if not (known := Ids(ids, faults)).find(given.rows[0].cell(1)):
            return read_pairs(given.rows[1:], given.rows[0], known, faults)
    if (pairs := pairs_in_memory(given, _NAME, ids)) is not None:
        return pairs
    return marked_pairs(as_matrix(given, _NAME, ids, SUPPORT) == 1, ids)

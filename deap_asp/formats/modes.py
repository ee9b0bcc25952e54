"""Modes in a product table: rows that repeat an id, each a way of making that step."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from ..model import Connector, InputError, Mode
from ..model.directions import DIRECTION
from ..model.limits import require_within
from .tables.attributes import ANY
from .tables.lists import Order

#: The most modes that one row may come to, with its candidates and either-or groups.
_MOST_VARIANTS = 256
_VARIANT = re.compile(r"(.*) \(.*\)")


@dataclass(frozen=True)
class ModeRow:
    """One row of a table: its mode's name, its cells as a connector, and its rules.

    ``groups`` are the either-or groups of its predecessors; a plain predecessor is a group of one.
    """

    place: object
    name: str
    cells: Connector
    groups: Sequence[Sequence[str]]
    successors: Sequence[str]
    time: float = 0

    @classmethod
    def of(cls, place: object, name: str, cells: Connector, order: Order) -> "ModeRow":
        """From the rules that the row states, all of which are about its own id."""
        groups = [[before] for before, after in order.pairs if after == cells.id]
        groups += [group for group, _ in order.either_or]
        successors = [after for before, after in order.pairs if before == cells.id]
        return cls(place, name, cells, groups, successors)


def merged(rows: Sequence[ModeRow], order: Order) -> tuple[Connector, list[ModeRow]]:
    """One step's connector, without modes yet, and its rows with only the rules that differ.

    The rules that all the rows share go into ``order``.
    """
    first, label = rows[0], rows[0].cells.id
    shared = [g for g in first.groups if all(set(g) in map(set, row.groups) for row in rows)]
    later = [each for each in first.successors if all(each in row.successors for row in rows)]
    for group in shared:
        order.add(list(group), label)
    order.pairs += [(label, each) for each in later]
    candidates = {}
    for name in first.cells.attributes:
        values = [value for row in rows for value in row.cells.values(name)]
        candidates[name] = [ANY] if name == DIRECTION and ANY in values else values
    details = {name: _detail(rows, name) for name in first.cells.details}
    return Connector(label, details=details, candidates=candidates), [
        replace(
            row,
            groups=[group for group in row.groups if set(group) not in map(set, shared)],
            successors=[each for each in row.successors if each not in later],
        )
        for row in rows
    ]


def _detail(rows: Sequence[ModeRow], name: str) -> str:
    """A column that is only carried along. Where the modes differ, it lists them."""
    texts = {row.name: text for row in rows if (text := row.cells.details[name])}
    if len(set(texts.values())) > 1:
        return "; ".join(f"{mode}: {text}" for mode, text in texts.items())
    return next(iter(texts.values()), "")


class _Variant(NamedTuple):
    """A row with one of each of its candidates, and one of each of its either-or groups."""

    values: dict[str, str]
    predecessors: list[str]
    picks: list[str]


def with_modes(connector: Connector, rows: Sequence[ModeRow], has_interference: bool) -> Connector:
    """The connector with its rows as modes. Candidates that all of them share stay beside them."""

    def own(row: ModeRow, name: str) -> Sequence[str]:
        values = row.cells.values(name) if name in row.cells.attributes else None
        is_open = has_interference and name == DIRECTION and values == (ANY,)
        return connector.values(name) if values is None or is_open else values

    shared = {
        name: own(rows[0], name)
        for name in connector.attributes
        if len(own(rows[0], name)) > 1 and all(own(r, name) == own(rows[0], name) for r in rows)
    }
    modes = []
    for row in rows:
        values = {name: own(row, name) for name in connector.attributes if name not in shared}
        for variant in _variants(row, values):
            name = f"{row.name} ({', '.join(variant.picks)})" if variant.picks else row.name
            modes.append(Mode(name, variant.values, row.time, variant.predecessors, row.successors))
    beside = {name: connector.values(name) for name in connector.attributes}
    return replace(connector, candidates=beside, modes=modes)


def _variants(row: ModeRow, values: Mapping[str, Sequence[str]]) -> Iterator[_Variant]:
    lists = [*values.values(), *row.groups]
    try:
        require_within(math.prod(map(len, lists)), _MOST_VARIANTS, "combinations in one mode")
    except InputError as error:
        raise InputError(f"the mode {row.name} of {row.cells.id}: {error}") from None
    for picked in product(*lists):
        words = [*picked[: len(values)], *(f"after {label}" for label in picked[len(values) :])]
        picks = [word for word, listed in zip(words, lists, strict=True) if len(listed) > 1]
        attributes = dict(zip(values, picked, strict=False))
        yield _Variant(attributes, list(dict.fromkeys(picked[len(values) :])), picks)


def row_name(mode: str) -> str:
    """The name in the table of a mode that is one of its row's combinations."""
    return match[1] if (match := _VARIANT.fullmatch(mode)) else mode

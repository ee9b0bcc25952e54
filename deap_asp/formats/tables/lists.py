"""The columns of a table that list predecessors or successors."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from ...model import InputError
from ..faults import Faults, quoted
from .cells import Row
from .expressions import Groups, all_of, any_of, has_or
from .headers import EITHER, LISTS, PRODUCT, qualified
from .ids import Ids

_CURE = "write such a rule as the predecessors of the later step"
_MAYBE_EITHER = re.compile(
    r"(?<!if )\bany\b|\b(x?or|oder|either|one of|at least|alternativ\w*|choice)\b|\||或",
    re.IGNORECASE,
)
# As in "id or name", which is about how the ids are written.
_OF_TWO_WORDS = re.compile(r"\b(?!(?:and|or)\b)[a-z]{2,} or [a-z]{2,}")


def list_roles(header: Row, faults: Faults) -> dict[int, str]:
    """What each such column lists. None that may be about either-or is taken for a plain list."""
    roles = {}
    for at, text in enumerate(header.cells):
        if (role := PRODUCT.role(text)) not in LISTS:
            continue
        roles[at], (name, is_any) = str(role), qualified(text)
        is_stated = name is not None and PRODUCT.role(name) in LISTS
        if role == "successors" and _MAYBE_EITHER.search(text) and (is_any or not is_stated):
            faults.add(header.place, f"{quoted(text)}: either-or successors are not read; {_CURE}")
        elif not is_stated and _MAYBE_EITHER.search(_OF_TWO_WORDS.sub("", text)):
            cure = "head it predecessors if all are needed, or OR predecessors if one will do"
            faults.add(header.place, f"the header {quoted(text)} is unclear; {cure}")
        elif not is_stated and _MAYBE_EITHER.search(text):
            faults.doubt(header.place, text, "is read as plain precedence: all of them come first")
    return roles


@dataclass
class Order:
    """Precedence as read: ``(before, after)`` pairs, and ``(one of these, after)`` groups."""

    pairs: list[tuple[str, str]] = field(default_factory=list)
    either_or: list[tuple[list[str], str]] = field(default_factory=list)

    def add(self, group: list[str], after: str) -> None:
        """Put at least one of the group before."""
        if len(members := list(dict.fromkeys(group))) == 1:
            self.pairs.append((members[0], after))
        else:
            self.either_or.append((members, after))


class ListReader:
    """A reader of precedence columns, row by row. ``roles`` says what each column lists."""

    def __init__(self, roles: Mapping[int, str], ids: Ids, faults: Faults) -> None:
        self._roles, self._ids, self._faults = roles, ids, faults
        self._order = Order()
        self._barred: list[tuple[object, str]] = []
        self._has_other_lists = False

    def read(self, label: str, row: Row, order: Order | None = None) -> None:
        """Add what the row says of this connector to the whole order, or to the one given."""
        for column, role in self._roles.items():
            with self._faults.at(row.place):
                for group in self._groups(role, row, row.cell(column)):
                    self._add(label, role, group, row, order or self._order)
        either = [row.cell(at) for at, role in self._roles.items() if role == EITHER]
        sizes = (
            [len(items) for items in map(self._ids.split, either) if items] if either[1:] else []
        )
        if len(sizes) > 1 and 1 in sizes:
            self._faults.add(
                row.place, "each OR column is a group by itself; list a group in one cell"
            )

    def finished(self) -> Order:
        """All that was read."""
        if not self._has_other_lists:  # Then bars may be this table's way to write any list.
            for place, text in self._barred:
                self._faults.doubt(
                    place, text, "is read as either-or; if all are needed, write A; B"
                )
        return self._order

    def _groups(self, role: str, row: Row, text: str) -> Groups:
        if not text:
            return []
        if role == EITHER:
            return any_of(role, text, self._ids)
        groups = all_of(role, text, self._ids)
        has_group = any(len(group) > 1 for group in groups)
        if role == "successors" and has_group:
            if has_or(text):
                raise InputError(f"{quoted(text)}: either-or successors are not read; {_CURE}")
            self._faults.doubt(row.place, text, "is read as a plain list: all of them follow")
            return [[item] for group in groups for item in group]
        if len(groups) > 1 or (has_group and has_or(text)):
            self._has_other_lists = True
        elif has_group:
            self._barred.append((row.place, text))
        return groups

    def _add(self, label: str, role: str, group: list[str], row: Row, order: Order) -> None:
        kind, members = "successor" if role == "successors" else "predecessor", []
        for item in group:
            try:
                members.append(self._ids.one(item))
            except InputError as error:
                self._faults.add(row.place, f"{label}'s {kind} {error}")
        if label in members:
            self._faults.add(row.place, f"{label} is its own {kind}, which makes a cycle")
        elif members and role == "successors":
            order.add([label], members[0])
        elif members:
            order.add(members, label)

"""Which column of a product table holds what."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from ...model.errors import did_you_mean, some_of
from ..faults import Faults, quoted
from .cells import Row, folded
from .headers import ATTRIBUTES, LISTS, PRODUCT, header_key

_UNNAMED = re.compile(r"(Unnamed: \d+)?")
_ABOUT_ORDER = re.compile(
    r"predec|preced|successor|prereq|^(must)?(be|come)?(after|before|follow)$"
)


@dataclass
class Columns:
    """Column numbers by name. ``lists`` says for each of its columns which way it points."""

    id: int = -1
    attributes: dict[str, int] = field(default_factory=dict)
    details: dict[str, int] = field(default_factory=dict)
    lists: dict[int, str] = field(default_factory=dict)

    def carry(self, name: str, column: int) -> None:
        """Carry a column along to the output, under a name that no other has."""
        while name in self.details or name in self.attributes:
            name += f" ({column + 1})"
        self.details[name] = column


def find_columns(header: Row, body: list[Row], weighted: Iterable[str], faults: Faults) -> Columns:
    """Read the header. ``weighted`` names the columns that count besides the usual three."""
    named = {at: text for at, text in enumerate(header.cells) if not _UNNAMED.fullmatch(text)}
    roles = {at: PRODUCT.role(text) for at, text in named.items()}
    columns = Columns(id=_id_column(header, body, roles, faults))
    columns.lists = {at: str(role) for at, role in roles.items() if role in LISTS}
    free = {at: text for at, text in named.items() if at != columns.id and at not in columns.lists}

    for role in ATTRIBUTES:
        found = [at for at in free if roles[at] == role]
        plain = [at for at in found if folded(free[at]) == role]
        if len(plain or found) > 1:
            rivals = " and ".join(quoted(free[at]) for at in plain or found)
            faults.add(header.place, f"{rivals} both name the {role}; rename one")
        for at in (plain or found)[:1]:
            columns.attributes[role] = at
            del free[at]
    for name in weighted:
        if PRODUCT.role(name) in columns.attributes and name not in free.values():
            continue
        for at in [at for at, text in free.items() if folded(text) == folded(name)][:1]:
            columns.attributes[name] = at
            del free[at]
            break
        else:
            hint = did_you_mean(name, named.values())
            faults.add(header.place, f"there is a weight for {name}, but no such column{hint}")

    names = sorted(
        (at for at in free if roles[at] == "name"), key=lambda at: PRODUCT.rank(free[at])
    )
    for at, text in free.items():
        if roles[at] is None and (doubt := _doubt(text, columns)):
            faults.add(header.place, doubt)
        columns.carry(
            "name" if at in names[:1] else "parts" if folded(text) == "parts" else text, at
        )
    _check_unnamed(header, body, named, faults)
    if not columns.attributes:
        faults.add(
            header.place,
            "no column is an attribute; head one combination, direction or tool, or give another "
            f"a weight. The headers are {some_of(map(quoted, named.values()))}",
        )
    return columns


def _id_column(header: Row, body: list[Row], roles: dict[int, str | None], faults: Faults) -> int:
    if found := [at for at, role in roles.items() if role == "id"]:
        found.sort(key=lambda at: PRODUCT.rank(header.cells[at]))
        if len({header_key(header.cells[at]) for at in found[:2]}) < len(found[:2]):
            faults.add(header.place, "two columns name the id; rename one")
        return found[0]
    # An unnamed index holds the ids, unless it may be a mere count of the rows.
    if 0 in roles or not all(row.cell(0) and not row.cell(0).isdigit() for row in body):
        headers = some_of(quoted(header.cells[at]) for at in roles)
        faults.stop(header.place, f"no column is headed id; the headers are {headers}")
    return 0


def _doubt(header: str, columns: Columns) -> str | None:
    """Why an unknown header cannot be passed over: it may be a column that matters."""
    role = PRODUCT.nearest_role(header)
    if role not in LISTS and _ABOUT_ORDER.search(header_key(header)):
        return (
            f"the header {quoted(header)} seems to be about precedence; head it predecessors (what "
            "comes before the row's connector) or successors, or else give it an unlike name"
        )
    words = re.findall(r"\w+", header.casefold())
    role = next((word for word in words if word in ATTRIBUTES), role)
    if role in LISTS or (role in ATTRIBUTES and role not in columns.attributes):
        return (
            f"the header {quoted(header)} is nearly {role}; rename it to {role}, or to an unlike "
            "name if it is something else"
        )
    return None


def _check_unnamed(header: Row, body: list[Row], named: dict[int, str], faults: Faults) -> None:
    """Those in front are an index. One among the others may be precedence that lost its header."""
    for at in range(min(named, default=0), max(named, default=0)):
        if at not in named and any(row.cell(at) for row in body):
            faults.add(header.place, f"column {at + 1} has values but no header; give it one")

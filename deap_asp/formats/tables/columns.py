"""Which column of a product table holds what."""

import re
from dataclasses import dataclass, field

from ...model import InputError
from ...model.directions import DIRECTION
from ...model.errors import did_you_mean, some_of
from ...model.surcharges import TRAVEL
from ..faults import Faults, quoted
from ..options import Options
from .cells import Row, folded
from .headers import ATTRIBUTES, LISTS, PRODUCT, header_key, id_columns
from .lists import list_roles

_UNNAMED = re.compile(r"(Unnamed: \d+)?")
_ABOUT_ORDER = re.compile(
    r"predec|preced|successor|prereq|^(must)?(be|come)?(after|before|follow)$"
)


@dataclass
class Columns:
    """What a product table's columns hold, by their numbers.

    ``lists`` has the columns of predecessors or successors, each with which of those it is.
    """

    id: int = -1
    attributes: dict[str, int] = field(default_factory=dict)
    details: dict[str, int] = field(default_factory=dict)
    lists: dict[int, str] = field(default_factory=dict)
    choices: set[str] = field(default_factory=set)

    def carry(self, name: str, column: int) -> None:
        """Carry a column along to the output, under a name that no other has."""
        while name in self.details or name in self.attributes:
            name += f" ({column + 1})"
        self.details[name] = column


def is_unnamed(header: str) -> bool:
    """Whether a header is empty, or is what pandas writes for an empty one."""
    return _UNNAMED.fullmatch(header) is not None


def find_columns(header: Row, body: list[Row], options: Options, faults: Faults) -> Columns:
    """Read the header. The options name the columns that count besides the usual three."""
    named = {at: text for at, text in enumerate(header.cells) if not is_unnamed(text)}
    roles = {at: PRODUCT.role(text) for at, text in named.items()}
    columns = Columns(id=_id_column(header, body, named, faults), lists=list_roles(header, faults))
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
    for name in options.weights:
        is_matrix = folded(name) == TRAVEL and options.travel
        is_implied = PRODUCT.role(name) == DIRECTION and options.interference
        if not (is_matrix or is_implied):
            with faults.at(header.place):
                _count(name, "a weight", named, free, columns)
    for name in options.choice:
        with faults.at(header.place):
            columns.choices.add(_count(name, "a choice", named, free, columns))

    names = sorted(
        (at for at in free if roles[at] == "name"), key=lambda at: PRODUCT.rank(free[at])
    )
    for at, text in free.items():
        is_times = isinstance(options.times, str) and folded(options.times) == folded(text)
        if roles[at] is None and not is_times and (doubt := _doubt(text, columns)):
            faults.add(header.place, doubt)
        columns.carry(
            "name" if at in names[:1] else "parts" if folded(text) == "parts" else text, at
        )
    _check_unnamed(header, body, named, faults)
    if not (columns.attributes or options.interference or options.travel):
        faults.add(
            header.place,
            "no column is an attribute; head one combination, direction or tool, or give another "
            f"a weight. The headers are {some_of(map(quoted, named.values()))}",
        )
    return columns


def _count(
    name: str, reason: str, named: dict[int, str], free: dict[int, str], columns: Columns
) -> str:
    """Make a free column an attribute, unless it is one already. Gives the attribute's name."""
    role = PRODUCT.role(name)
    if role in columns.attributes and name not in free.values():
        return str(role)
    same = [at for at, text in named.items() if folded(text) == folded(name)]
    for attribute, at in columns.attributes.items():
        if at in same and not free.keys() & same:
            return attribute
    for at in [at for at in same if at in free][:1]:
        columns.attributes[name] = at
        del free[at]
        return name
    if same or role == "id":
        kind = columns.lists.get(same[0], "ids") if same else "ids"
        raise InputError(
            f"there is {reason} for {name}, but that column holds the {kind}, and cannot count"
        )
    hint = did_you_mean(name, [*free.values(), *columns.attributes])
    hint = "; its matrix is given with --travel" if folded(name) == TRAVEL else hint
    raise InputError(f"there is {reason} for {name}, but no such column{hint}")


def _id_column(header: Row, body: list[Row], named: dict[int, str], faults: Faults) -> int:
    found = id_columns(header.cells)
    is_own = bool(found) and PRODUCT.role(header.cells[found[0]]) == "id"
    # An unnamed index holds the ids, unless it may be a mere count of the rows.
    has_index = 0 not in named and all(row.cell(0) and not row.cell(0).isdigit() for row in body)
    if has_index and not is_own:
        return 0
    if not found:
        cause = f"no column is headed id; the headers are {some_of(map(quoted, named.values()))}"
        if _relates_pairs(body):
            cause = (
                f"it is not a table of steps, one a row, but seems to relate pairs: {cause}. "
                "Give a table of the ids, and pairs as --precedence FILE or --contacts FILE"
            )
        faults.stop(header.place, cause)
    if len({header_key(header.cells[at]) for at in found[:2]}) < len(found[:2]):
        faults.add(header.place, "two columns name the id; rename one")
    # Like parts share a part number.
    distinct = (at for at in found if len({row.cell(at) for row in body}) == len(body))
    return found[0] if is_own else next(distinct, found[0])


def _relates_pairs(body: list[Row]) -> bool:
    """Whether the first column repeats itself, or shares names with the second."""
    firsts, seconds = ([row.cell(at) for row in body if row.cell(at)] for at in (0, 1))
    return bool(seconds) and (len(set(firsts)) < len(firsts) or not set(firsts).isdisjoint(seconds))


def _doubt(header: str, columns: Columns) -> str | None:
    """Why an unknown header cannot be passed over: it may be a column that matters."""
    role = PRODUCT.nearest_role(header)
    if role not in LISTS and _ABOUT_ORDER.search(header_key(header)):
        return (
            f"the header {quoted(header)} seems to be about precedence; head it predecessors (what "
            "comes before the row's connector), OR predecessors (of which one will do) or "
            "successors, or else give it an unlike name"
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
    """Refuse an unnamed column among the named, which may be precedence that lost its header."""
    for at in range(min(named, default=0), max(named, default=0)):
        if at not in named and any(row.cell(at) for row in body):
            faults.add(header.place, f"column {at + 1} has values but no header; give it one")

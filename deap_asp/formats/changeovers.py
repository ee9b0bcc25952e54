"""The changeover table: attribute, from, to and cost."""

from collections.abc import Mapping
from pathlib import Path

from ..model import InputError
from ..model.costs import Changeovers, checked_change
from ..model.directions import axis_direction
from ..model.errors import did_you_mean, some_of
from .draft import Draft
from .faults import Faults, warn
from .files import read_bytes
from .tables.cells import read_cost, require_value, value_key
from .tables.grids import read_grid
from .tables.headers import Vocabulary

_SPELLINGS = {
    "attribute": "column, property, kind",
    "from": "source, old, from value",
    "to": "target, new, to value",
    "cost": "seconds, time, duration, changeover, changeover time",
}
_HEADERS = Vocabulary(_SPELLINGS)


class _Table:
    """Changeovers, with attributes and values spelt as the product spells them."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._values = {
            name: {
                spelling: value
                for value in {each.attributes.get(name, "") for each in draft.connectors}
                for spelling in (value_key(name, value), value)
            }
            for name in draft.connectors[0].attributes
        }
        self._unused: dict[str, None] = {}
        self._costs: dict[str, dict[tuple[str, str], float]] = {}

    def attribute(self, text: str) -> str:
        if not (name := self._draft.attribute(text)):
            raise InputError(
                f"{text} is not an attribute{did_you_mean(text, self._values)}; the "
                f"attributes are {some_of(self._values)}, and any column that is given a weight"
            )
        return name

    def add(self, attribute: str, source: str, target: str, cost: float) -> None:
        name = self.attribute(attribute)
        change = self._spelt(name, source), self._spelt(name, target)
        listed = self._costs.setdefault(name, {})
        if change in listed and listed[change] != cost:
            raise InputError(f"the {name} change from {source} to {target} has two costs")
        listed[change] = cost

    def _spelt(self, name: str, text: str) -> str:
        values = self._values[name]
        if value := values.get(text) or values.get(value_key(name, text)):
            return value
        # An axis that assembly does not use is no slip, and disassembly may need it.
        if axis := axis_direction(value_key(name, text)):
            return axis
        self._unused[f"{name} {text}"] = None
        return text

    def finished(self, source: str) -> Changeovers:
        if self._unused:
            warn(source, f"no connector has {some_of(self._unused)}; check the spelling")
        return self._costs


def read_changeovers(path: Path, draft: Draft, encoding: str | None) -> Changeovers:
    """The changeovers that a file lists."""
    source, rows = read_grid(read_bytes(path), str(path), _HEADERS.likeness, encoding=encoding)
    faults, table = Faults(source), _Table(draft)
    if not rows:
        faults.stop(None, "it is empty")
    header, *body = rows[_HEADERS.header_index(rows) :]
    roles = [_HEADERS.role(cell) for cell in header.cells]
    if unclear := [role for role in _SPELLINGS if roles.count(role) != 1]:
        faults.stop(
            header.place,
            "each row must be one change, under the headers attribute, from, to and cost; "
            f"missing or repeated: {some_of(unclear)}",
        )
    width = header.width
    has_commas = any("," in row.cell(roles.index("cost")) for row in body)
    if not body:
        warn(source, "it lists no changeover")
    for row in body:
        with faults.at(row.place):
            if any(row.cells[width:]):
                raise InputError("there are more cells than the header has; write 1.5, not 1,5")
            name, old, new, cost = (row.cell(roles.index(role)) for role in _SPELLINGS)
            name = table.attribute(require_value("attribute", name))
            change = require_value(name, old), require_value(name, new)
            table.add(name, *change, read_cost(cost, has_commas))
    faults.check()
    return table.finished(source)


def matched_changeovers(changeovers: Changeovers, draft: Draft) -> Changeovers:
    """Changeovers given in Python, read as leniently as those in a file."""
    table = _Table(draft)
    for name, listed in changeovers.items():
        if not isinstance(listed, Mapping):
            raise InputError(f"the {name} changeovers must map (from, to) to a cost: {listed!r}")
        for change, cost in listed.items():
            table.add(str(name), *checked_change(name, change), cost)
    return table.finished("changeovers")

"""The changeover table: attribute, from, to and cost."""

from collections.abc import Mapping, Sequence
from itertools import product

from ...model import InputError
from ...model.directions import standard_direction
from ...model.errors import did_you_mean, some_of
from ...model.weights import Changeovers, checked_change
from ..draft import Draft
from ..faults import Faults, warn
from ..files import FilePath, as_path, read_bytes
from ..tables.candidates import candidates
from ..tables.cells import Grid, read_cost, require_value, value_key
from ..tables.grids import read_grid
from ..tables.headers import Vocabulary

_SPELLINGS = {
    "attribute": "column, property, kind",
    "from": "source, old, from value",
    "to": "target, new, to value",
    "cost": "seconds, time, duration, changeover, changeover time",
}
_HEADERS = Vocabulary(_SPELLINGS)


class _Table:
    """The changeovers read so far, with attributes and values spelt as the product spells them."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._values = {
            name: {
                spelling: value
                for value in draft.values(name)
                for spelling in (value_key(name, value), value)
            }
            for name in draft.connectors[0].attributes
        }
        self._unused: dict[str, None] = {}
        self._replaced: dict[str, None] = {}
        self._costs: dict[str, dict[tuple[str, str], float]] = {}
        self._sources: dict[tuple[str, str, str], str] = {}

    def attribute(self, text: str) -> str:
        if not (name := self._draft.attribute(text)):
            raise InputError(
                f"{text} is not an attribute{did_you_mean(text, self._values)}; the "
                f"attributes are {some_of(self._values)}, and any column that is given a weight"
            )
        return name

    def add(self, attribute: str, old: str, new: str, cost: float, source: str) -> None:
        name = self.attribute(attribute)
        listed = self._costs.setdefault(name, {})
        for change in product(self._meant(name, old), self._meant(name, new)):
            first = self._sources.setdefault((name, *change), source)
            if listed.get(change, cost) not in (cost,):
                other = f"; the other is in {first}" * (first != source)
                raise InputError(f"the {name} change from {old} to {new} has two costs{other}")
            if self._draft.changeovers.get(name, {}).get(change, cost) not in (cost,):
                self._replaced[f"{name} from {old} to {new}"] = None
            listed[change] = cost

    def _meant(self, name: str, text: str) -> list[str]:
        """A row that names candidates holds for each of them."""
        whole = self._known(name, text)
        return [whole] if whole else [self._spelt(name, each) for each in candidates(name, text)]

    def _known(self, name: str, text: str) -> str | None:
        return self._values[name].get(text) or self._values[name].get(value_key(name, text))

    def _spelt(self, name: str, text: str) -> str:
        # A direction that assembly does not use is no slip, and disassembly may need it.
        if value := self._known(name, text) or standard_direction(value_key(name, text)):
            return value
        self._unused[f"{name} {text}"] = None
        return text

    def point_out_doubts(self, source: str) -> None:
        if self._unused:
            warn(source, f"no connector has {some_of(self._unused)}; check the spelling")
        if self._replaced:
            warn(source, f"it replaces the product's own cost of {some_of(self._replaced)}")
        self._unused, self._replaced = {}, {}

    def merged(self) -> Changeovers:
        """An attribute's changeovers add to the product's own, and win over them."""
        own = self._draft.changeovers
        return {**own, **{name: {**own.get(name, {}), **new} for name, new in self._costs.items()}}


def read_changeovers(
    given: Sequence[FilePath | Changeovers | Grid], draft: Draft, encoding: str | None
) -> Changeovers:
    """The draft's changeovers, and those of these files and mappings."""
    table = _Table(draft)
    for each in given:
        if isinstance(each, Mapping):
            _add_mapping(each, table)
        elif isinstance(each, Grid):
            _add_rows(each, table)
        else:
            path = as_path(each)
            _add_rows(
                read_grid(read_bytes(path), str(path), _HEADERS.likeness, None, encoding), table
            )
    return table.merged()


def _add_rows(grid: Grid, table: _Table) -> None:
    source, rows = grid
    faults = Faults(source)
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
            table.add(name, *change, read_cost(cost, has_commas), source)
    faults.check()
    table.point_out_doubts(source)


def _add_mapping(changeovers: Changeovers, table: _Table) -> None:
    """Changeovers given in Python, read as leniently as those in a file."""
    for name, listed in changeovers.items():
        if not isinstance(listed, Mapping):
            raise InputError(f"the {name} changeovers must map (from, to) to a cost: {listed!r}")
        for change, cost in listed.items():
            table.add(str(name), *checked_change(name, change), cost, "a mapping")
    table.point_out_doubts("changeovers")

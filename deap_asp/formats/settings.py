"""The sheets in which a saved workbook keeps what its product table cannot say.

The settings sheet lists them, so that no sheet of the user's own is taken for one.
"""

from typing import TYPE_CHECKING, Any

from ..model import InputError, Problem
from ..model.errors import did_you_mean
from .documents import FORMAT_WITH_CHOICES, FORMAT_WITH_MODES, require_format
from .faults import Faults
from .options import Options
from .side_files import contacts, interference
from .tables.cells import Cells, exact_cell, folded, read_cost
from .tables.headers import ATTRIBUTES
from .tables.sheet_names import SETTINGS

if TYPE_CHECKING:
    from .tables.workbook import Workbook

_HEADER = ["setting", "of", "value"]
_SHEETS = ("changeovers", "interference", "contacts", "travel")
_KNOWN = ("format", "name", "weight", "times", "backwards", *_SHEETS)
_LONGEST_SHEET_NAME = 31


def further_sheets(problem: Problem, times_column: str | None) -> dict[str, Cells]:
    """The sheets that a product needs besides its table, by name; none if that holds it whole."""
    sheets: dict[str, Cells] = {}
    rows: list[list[Any]] = []

    def add(setting: str, of: str, title: str, cells: Cells) -> None:
        rows.append([setting, of, title])
        sheets[title] = cells

    weights = problem.weights.items()
    rows += [["weight", n, exact_cell(w)] for n, w in weights if n not in ATTRIBUTES or w != 1]
    rows += [["times", "", times_column]] * (times_column is not None)
    rows += [["backwards", "", "yes"]] * problem.backwards
    changes = [
        [name, *change, exact_cell(cost)]
        for name, listed in problem.changeovers.items()
        for change, cost in listed.items()
    ]
    if changes:
        add("changeovers", "", "Changeovers", [["attribute", "from", "to", "cost"], *changes])
    for number, (direction, pairs) in enumerate(problem.interference.items(), 1):
        title = direction if len(direction) <= _LONGEST_SHEET_NAME else f"Direction {number}"
        add("interference", direction, title, [interference.PAIRS_HEADER, *pairs])
    if problem.contacts is not None:
        add("contacts", "", "Contacts", [contacts.PAIRS_HEADER, *problem.contacts])
    if (travel := problem.travel) is not None:
        body = zip(problem.ids, travel.tolist(), strict=True)
        cells: Cells = [[label, *map(exact_cell, row)] for label, row in body]
        add("travel", "", "Travel", [["", *problem.ids], *cells])
    version = FORMAT_WITH_MODES if problem.encoding.rules.modes else FORMAT_WITH_CHOICES
    head: Cells = [_HEADER, ["format", "", version], ["name", "", problem.name]]
    return sheets | {SETTINGS: [*head, *rows]} if rows else {}


def apply_settings(book: "Workbook", options: Options) -> tuple[str | None, bool]:
    """Add a saved workbook's settings to the options, whose own weights and times win.

    Returns the problem's name, and whether it is a disassembly.
    """
    grid = book.grid(SETTINGS)
    faults, rows = Faults(grid.source), grid.rows[1:]
    single = {folded(row.cell(0)): row.cell(2) for row in rows}
    stated = single.get("format", "")
    require_format(int(stated) if stated.isdecimal() else None, grid.source)
    given, weights = {folded(name) for name in options.weights}, {}
    for row in rows:
        setting, of, value = folded(row.cell(0)), row.cell(1), row.cell(2)
        with faults.at(row.place):
            if setting not in _KNOWN:
                raise InputError(f"there is no setting {setting}{did_you_mean(setting, _KNOWN)}")
            if setting == "weight" and folded(of) not in given:
                weights[of] = read_cost(value, what="weight")
            elif setting == "backwards" and folded(value) not in ("yes", "no"):
                raise InputError("backwards is yes or no")
            elif setting in _SHEETS:
                sheet = book.grid(book.named(value))
                getattr(options, setting).append({of: sheet} if of else sheet)
    faults.check()
    options.weights = weights | options.weights
    options.times = single.get("times") if options.times is None else options.times
    return single.get("name"), folded(single.get("backwards", "")) == "yes"

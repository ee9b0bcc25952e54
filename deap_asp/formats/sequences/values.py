"""The tool, the direction and the other values in a step's cells, spelt as its product has them."""

from ...model import InputError, Problem
from ...model.assembly import TOOL
from ...model.directions import DIRECTION
from ...model.given import offered, settable, unmet
from ...model.mode import MODE
from ...model.mode_costs import UP
from ..modes import row_name
from ..tables.attributes import means_any
from ..tables.candidates import candidates
from ..tables.cells import folded, require_value, value_key
from ..tables.headers import PRODUCT
from .records import Record

#: The tools of fasteners in a CAD assembly's plan that is not for a workbench.
FASTENER_TOOLS = ("screw", "bolt", "nut", "washer", "rivet")
_OTHER_HEADERS = {UP: ("side up", "side", "upward")}
_BLANK = {"", "-", "–", "—", "?", "n/a"}


class ValueReader:
    """Reads what a file gives for a step. An empty cell, or ``any``, leaves the value open."""

    def __init__(self, problem: Problem, records: list[Record]) -> None:
        headers = list(dict.fromkeys(name for each in records for name in each.cells))
        self._problem, self._is_at_bench = problem, problem.gravity is not None
        self._columns = {
            name: header for name in settable(problem) if (header := _column(name, headers))
        }
        self._spellings: dict[str, dict[str, str]] = {}
        for name in self._columns:
            used = dict.fromkeys(v for each in problem.connectors for v in offered(each, name))
            self._spellings[name] = {self._key(name, v): v for v in used} | {v: v for v in used}

    def read(self, label: str, record: Record) -> dict[str, str | list[str]]:
        """A value that the product lacks is kept as typed, for the check to name."""
        values: dict[str, str | list[str]] = {}
        for name, header in self._columns.items():
            text = record.cells.get(header, "")
            if known := self._known(name, text):
                values[name] = known
            elif variants := name == MODE and self._variants(text):
                values[name] = variants
            elif text.casefold() not in _BLANK and not means_any(text):
                listed = self._listed(name, require_value(name, text))
                values[name] = listed if len(listed) > 1 else listed[0]
        if self._is_at_bench:
            self._leave_open(label, values)
        return values

    def _leave_open(self, label: str, values: dict[str, str | list[str]]) -> None:
        """At a workbench, a tool such as "screw" stands for whichever turns that fastener.

        And a mode only tells apart moves with the same values, so it gives way to those.
        """
        is_fastener = str(values.get(TOOL)).casefold() in FASTENER_TOOLS
        if is_fastener and unmet(self._problem, {label: {TOOL: values[TOOL]}}):
            del values[TOOL]
        if MODE in values and len(values) > 1 and unmet(self._problem, {label: values}):
            del values[MODE]

    def _key(self, name: str, text: str) -> str:
        return value_key(DIRECTION if name == UP and self._is_at_bench else name, text)

    def _known(self, name: str, text: str) -> str | None:
        spellings = self._spellings[name]
        return spellings.get(text) or spellings.get(self._key(name, text))

    def _variants(self, text: str) -> list[str]:
        """The modes that a table's row came to, for it had candidates of its own."""
        names = dict.fromkeys(self._spellings[MODE].values())
        return [name for name in names if folded(row_name(name)) == folded(text)]

    def _listed(self, name: str, text: str) -> list[str]:
        """A product's own table may be given as a sequence, with its candidates."""
        for is_choice in (False, True):
            try:
                items = candidates(name, text, is_choice)
            except InputError:
                break
            if known := [value for item in items if (value := self._known(name, item))]:
                return known
        return [text]


def _column(name: str, headers: list[str]) -> str | None:
    """A saved plan adds "(input)" to an attribute that is named like one of its own columns."""
    for wanted in (f"{folded(name)} (input)", folded(name), *_OTHER_HEADERS.get(name, ())):
        if wanted in headers:
            return wanted
    return next((header for header in headers if PRODUCT.role(header) == name), None)

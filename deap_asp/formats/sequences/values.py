"""The tool, the direction and the other values in a step's cells, spelt as its product has them."""

from ...model import InputError, Problem
from ...model.given import offered, settable
from ...model.mode import MODE
from ..modes import row_name
from ..tables.attributes import means_any
from ..tables.candidates import candidates
from ..tables.cells import folded, require_value, value_key
from ..tables.headers import PRODUCT
from .records import Record

_BLANK = {"", "-", "–", "—", "?", "n/a"}


class ValueReader:
    """Reads what a file gives for a step. An empty cell, or ``any``, leaves the value open."""

    def __init__(self, problem: Problem, records: list[Record]) -> None:
        headers = list(dict.fromkeys(name for each in records for name in each.cells))
        self._columns = {
            name: header for name in settable(problem) if (header := _column(name, headers))
        }
        self._spellings = {
            name: {
                spelling: value
                for key in (lambda text, name=name: value_key(name, text), str)
                for each in problem.connectors
                for value in offered(each, name)
                if (spelling := key(value))
            }
            for name in self._columns
        }

    def read(self, record: Record) -> dict[str, str | list[str]]:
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
        return values

    def _known(self, name: str, text: str) -> str | None:
        spellings = self._spellings[name]
        return spellings.get(text) or spellings.get(value_key(name, text))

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
    for wanted in (f"{folded(name)} (input)", folded(name)):
        if wanted in headers:
            return wanted
    return next((header for header in headers if PRODUCT.role(header) == name), None)

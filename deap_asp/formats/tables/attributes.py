"""An attribute's column, read cell by cell."""

from collections import Counter

from ...model.directions import DIRECTION, standard_direction
from ..faults import Faults
from .candidates import are_codes, candidates, is_quoted, list_items
from .cells import Row, require_value, standard_spellings, value_key

#: With interference, this or an empty cell leaves every direction open.
ANY = "any"


class AttributeReader:
    """With ``is_choice``, any list is one of candidates."""

    def __init__(self, name: str, column: int, is_choice: bool, has_interference: bool) -> None:
        self._name, self._column, self._is_choice = name, column, is_choice
        self._open = ("", ANY, "all", "*") if has_interference and name == DIRECTION else ()
        self._values: dict[str, list[str]] = {}
        self._places: dict[str, object] = {}

    def read(self, row: Row) -> None:
        """Note the row's value or candidates."""
        text = row.cell(self._column)
        if text.casefold() in self._open:
            self._values[text] = [ANY]
        elif text not in self._values:
            require_value(self._name, text)
            self._values[text] = candidates(self._name, text, self._is_choice)
        self._places.setdefault(text, row.place)

    def finished(self, faults: Faults) -> dict[str, list[str]]:
        """What each cell's text stands for, with each value spelt in one way."""
        self._point_out_doubts(faults)
        used = (value for values in self._values.values() for value in values)
        spelt = standard_spellings(self._name, used)
        return {text: [spelt[value] for value in values] for text, values in self._values.items()}

    def _point_out_doubts(self, faults: Faults) -> None:
        """One value that looks like several, and several that look like one."""
        name = self._name
        lists = {
            text: [item for value in values for item in list_items(value)]
            for text, values in self._values.items()
        }
        uses = Counter(
            key for items in lists.values() for key in {value_key(name, i) for i in items}
        )
        for text, values in self._values.items():
            if is_quoted(text) or (name == DIRECTION and all(map(standard_direction, values))):
                continue
            items, place = lists[text], self._places[text]
            is_shared = any(uses[value_key(name, item)] > 1 for item in items)
            if len(items) > len(values) and (is_shared or are_codes(items)):
                cure = f"if that column lists candidates, give --choice {name}"
                faults.doubt(place, text, f"is read as one {name}; {cure}")
            elif not (is_shared or self._is_choice) and len({len(v.split()) for v in values}) > 1:
                faults.doubt(place, text, "is read as candidates; for one value, put it in quotes")

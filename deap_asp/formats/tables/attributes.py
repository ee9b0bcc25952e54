"""An attribute's column, read cell by cell."""

import re
from collections import Counter

from ...model.directions import DIRECTION, standard_direction
from ..faults import Faults
from .candidates import are_codes, candidates, is_quoted, list_items, offers_a_choice
from .cells import Row, require_value, standard_spellings, value_key

#: With interference, this or an empty cell leaves every direction open.
ANY = "any"
#: What people write for "whichever", in a column of any attribute.
_WHICHEVER = re.compile(
    r"any( (one|tool|direction))?|all|\*|either|whichever|whatever|don'?t care|beliebig|egal|alle"
    r"|tous|n'importe( quel)?|cualquiera|qualsiasi|qualquer|любой|任意|任何",
    re.IGNORECASE,
)


def means_any(text: str) -> bool:
    """Whether a cell says that any value will do."""
    return _WHICHEVER.fullmatch(text) is not None


class AttributeReader:
    """Reads an attribute's column into each cell's value or candidates.

    With ``is_choice``, any list is one of candidates, and ``any`` stands for all the others.
    """

    def __init__(self, name: str, column: int, is_choice: bool, has_interference: bool) -> None:
        self._name, self._column, self._is_choice = name, column, is_choice
        self._may_be_open = has_interference and name == DIRECTION
        self._values: dict[str, list[str]] = {}
        self._places: dict[str, object] = {}

    def read(self, row: Row) -> None:
        """Note the row's value or candidates."""
        text = row.cell(self._column)
        if self._may_be_open and (not text or means_any(text)):
            self._values[text] = [ANY]
        elif text not in self._values:
            require_value(self._name, text)
            self._values[text] = candidates(self._name, text, self._is_choice)
        self._places.setdefault(text, row.place)

    def finished(self, faults: Faults) -> dict[str, list[str]]:
        """What each cell's text stands for, with each value spelt in one way."""
        self._read_any(faults)
        self._point_out_doubts(faults)
        used = (value for values in self._values.values() for value in values)
        spelt = standard_spellings(self._name, used)
        return {text: [spelt[value] for value in values] for text, values in self._values.items()}

    def _read_any(self, faults: Faults) -> None:
        """Outside a column of choices, ``any`` is a value like the others, which may surprise."""
        name, cells = self._name, self._values
        named = [value for text, values in cells.items() if not means_any(text) for value in values]
        for text in filter(means_any, cells if named and not self._may_be_open else ()):
            if self._is_choice:
                cells[text] = list(dict.fromkeys(named))
            else:
                cure = f"if any of the others will do, give --choice {name}"
                faults.doubt(self._places[text], text, f"is read as a {name} of that name; {cure}")

    def _point_out_doubts(self, faults: Faults) -> None:
        """Warn of one value that looks like several, and of several that look like one."""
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
            is_like_list = is_shared or are_codes(items) or any(map(offers_a_choice, values))
            if len(items) > len(values) and is_like_list:
                cure = f"if that column lists candidates, give --choice {name}"
                faults.doubt(place, text, f"is read as one {name}; {cure}")
            elif not (is_shared or self._is_choice) and len({len(v.split()) for v in values}) > 1:
                faults.doubt(place, text, "is read as candidates; for one value, put it in quotes")

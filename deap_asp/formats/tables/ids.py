"""Finding connectors by their ids as people type them, singly and in lists."""

import re
from collections.abc import Sequence

from ...model import InputError
from ...model.errors import did_you_mean
from ..faults import Faults, quoted, warn
from .cells import folded, require_value

_NOTHING = {"", "-", "--", "–", "—", "−", "/", "none", "n/a", "na", "nan", "null", "nil"}
# Ids may hold the weaker separators, so the stronger are tried first.
_SEPARATORS = [re.compile(signs) for signs in (r"[;\r\n]", r"[,|，；、]")]
_WRAPPING = "[](){}'\"’ "
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T].*)?|\d{1,2}/\d{1,2}|\d{1,2}(-|\. ?)[^\W\d]{3,4}\.?(-\d+)?"
    r"|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[- ]\d\d",
    re.IGNORECASE,
)
_DECIMAL = re.compile(r"\d+\.\d+(e\+?\d+)?", re.IGNORECASE)
_CURE = "format the column as text, and retype the list with spaces between the ids"


class UnknownId(InputError):
    """The error for text that names no id.

    Its hint is worked out only if it is shown: among many ids, that takes a while.
    """

    def __init__(self, text: str, ids: Sequence[str] = ()) -> None:
        super().__init__(text)
        self._text, self._ids = text, ids

    def __str__(self) -> str:
        hint = did_you_mean(self._text[:100], self._ids)
        first, _, last = self._text.replace("–", "-").partition("-")
        if first in self._ids and last in self._ids:
            hint = "; ranges are not read, so list each id"
        return f"{quoted(self._text)} is not among the ids{hint}"


class Ids:
    """A product's ids, in which typed text is looked up.

    An exact match counts first, and then one that differs in case, spacing or a ``.0``.
    Lists that could be read in two ways are noted in ``faults``.
    """

    def __init__(self, ids: Sequence[str], faults: Faults | None = None) -> None:
        self._ids, self._exact, self._faults = ids, set(ids), faults
        self.longest = max(map(len, ids), default=0)
        self._by_key: dict[str, str | None] = {}
        for label in dict.fromkeys(ids):
            key = folded(label)
            self._by_key[key] = None if key in self._by_key else label
        self._most_words = min(10, max((len(label.split()) for label in ids), default=1))

    def find(self, text: str) -> str | None:
        """The id meant, if there is exactly one."""
        return self.spelt(text) or self._by_key.get(folded(text.strip(_WRAPPING)))

    def spelt(self, text: str) -> str | None:
        """Like `find`, but brackets and quotes around the text are part of it."""
        return text if text in self._exact else self._by_key.get(folded(text))

    def one(self, text: str) -> str:
        """The id meant."""
        if label := self.find(text):
            return label
        raise UnknownId(text, self._ids)

    def split(self, text: str) -> list[str]:
        """The ids in a list. What is not an id comes back as it was typed."""
        return self._split(text.strip(), 0)

    def listed(self, text: str) -> list[str]:
        """The ids in a list, all of which must be known."""
        return [self.one(item) for item in self.split(text)]

    def in_cell(self, column: str, text: str) -> list[str]:
        """`split` for a spreadsheet's cell, which may have been taken for a date or a number."""
        if not text or text in self._exact:
            return self.split(text)
        require_value(column, text)
        if re.fullmatch(r"\d+,0+", text) and not self.find("0"):
            text = text.partition(",")[0]
        items = self.split(text)
        is_cut_short = re.fullmatch(r"(\d+),\1", text)  # 1,10 as a number is 1,1.
        if is_cut_short or not self._exact.issuperset(items):
            if _DATE.fullmatch(text):
                raise InputError(f"the spreadsheet made a date, {text}, of the {column}; {_CURE}")
            if is_cut_short or _DECIMAL.fullmatch(text):
                raise InputError(
                    f"the spreadsheet made a decimal, {text}, of the {column}; {_CURE}"
                )
        return items

    def doubt(self, text: str, reading: str) -> None:
        """Note how a list was read."""
        if self._faults:
            self._faults.doubt(self._faults.place, text, reading)

    def doubt_spaces(self, text: str) -> None:
        """Where ids hold spaces, several in a row may be one that is misspelt or missing."""
        if self._most_words > 1:
            self.doubt(
                text,
                "is read as several ids, though ids here hold spaces; if so, put ; between them",
            )

    def _split(self, text: str, level: int) -> list[str]:
        if label := self.find(text):
            return [label]
        if text.strip(_WRAPPING).casefold() in _NOTHING:
            return []
        if level == len(_SEPARATORS):
            return self._split_words(text)
        pieces = _SEPARATORS[level].split(text)
        return [item for piece in pieces for item in self._split(piece.strip(), level + 1)]

    def _split_words(self, text: str) -> list[str]:
        """Take the longest run of words that is an id, again and again."""
        words, start = text.split(), 0
        items: list[str] = []
        while start < len(words):
            for end in range(min(len(words), start + self._most_words), start, -1):
                if label := self.find(" ".join(words[start:end])):
                    break
            if not label and self._most_words > 1:
                return [*items, " ".join(words[start:])]
            items.append(label or words[start])
            start = end
        if len(items) > 1:
            self.doubt_spaces(text)
        return items


def in_task_order(ids: Sequence[str], source: str) -> list[str]:
    """The ids that a file's first, second and further tasks stand for.

    Ids that count up from 0 or 1, such as C0 to C8, go by their numbers; others go by their rows.
    """
    parts = [re.fullmatch(r"(\D*)(\d{1,9})", label) for label in ids]
    by_number = {int(part[2]): part[0] for part in parts if part}
    first = min(by_number, default=0)
    counts_up = first <= 1 and sorted(by_number) == list(range(first, first + len(ids)))
    if not counts_up or len({part[1] for part in parts if part}) > 1:
        warn(source, f"its tasks are matched to the product's rows in order: the first is {ids[0]}")
        return list(ids)
    ordered = [by_number[number] for number in sorted(by_number)]
    if ordered != list(ids):
        warn(source, f"its tasks are matched to the ids by number: the first is {ordered[0]}")
    return ordered

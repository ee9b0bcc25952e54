"""A column of attribute values, in which a cell may name several candidates."""

import re
from collections.abc import Sequence
from itertools import accumulate

from ...model import InputError
from ...model.directions import DIRECTION, opposite, standard_direction
from ..faults import quoted

#: "Or" in other languages, where it is no other word that a tool's name might hold.
FOREIGN_OR = ("oder", "ou", "oppure", "eller", "nebo", "vagy", "veya", "или")

_OR = re.compile(
    rf"(?<=\s)or(?=\s|$)|(?<=\))or(?=\()|\|+|(?<=\s)(?:{'|'.join(FOREIGN_OR)}|and/or)(?=\s)"
    r"|(?<=.)(?:或者?|または|又は|또는)(?=.)",
    re.IGNORECASE,
)
# A slash between words, unlike that of 1/4 or w/o; and words that mean "or" in some language.
_SLASH = r"(?:(?<=[^\W\d]{2})|(?<=[)\s])|(?<=[^\W\d]\d))[/\\／](?=\s|[^\W\d]\w)"
_LIKE_OR = re.compile(rf"{_SLASH}|(?<=\s)(?:o|u|bzw\.?|lub|albo|tai|sau)(?=\s)")
_LIST = re.compile(r"[,;，；、\r\n]")
_ANY_GAP = re.compile(r"[,;，；、/\s]")
_BOTH_WAYS = re.compile(r"(?:±|∓|\+/?[-−]|[-−]/\+) ?(\w|\([^()]*\))|(\w) ?(?:±|\+/?[-−])")
_SIGNED = re.compile(r"[+\-−][^\W\d]\d?")
_CODE = re.compile(r"([^\W\d]+)[-_]?\d+")
# How Python begins a list, in a table that was saved from a data frame.
_PRINTED_LIST = ("['", '["')
_QUOTED = re.compile(r'["“]([^"“”]+)["”]')


def candidates(attribute: str, text: str, is_choice: bool = False) -> list[str]:
    """The values that a cell names. In a column of choices, so does any list."""
    if is_quoted(text) and (is_choice or is_several(attribute, text[1:-1])):
        return [text[1:-1]]
    if attribute == DIRECTION and standard_direction(text):
        return [text]
    inner = text if text.startswith(_PRINTED_LIST) else _unwrapped(text)
    is_list = (is_choice or attribute == DIRECTION) and _LIST.search(text)
    if (is_list or _OR.search(text)) and not _is_balanced(text):
        raise InputError(f"the {attribute} {quoted(text)} has an unbalanced bracket")
    pieces = _split(inner, _OR)
    if not all(pieces):
        raise InputError(
            f"the {attribute} {quoted(text)} lacks a candidate; for one value, put it in quotes"
        )
    if attribute == DIRECTION:
        pieces = [each for piece in pieces for each in _directions(piece)]
    if is_choice:
        pieces = [each for piece in pieces for each in list_items(piece)]
    return pieces if len(pieces) > 1 or (is_choice and pieces and inner == text) else [text]


def is_several(attribute: str, text: str) -> bool:
    """Whether a table would not read the text as one value."""
    try:
        return len(candidates(attribute, text)) > 1
    except InputError:
        return True


def written(attribute: str, values: Sequence[str]) -> str:
    """The reverse of `candidates`."""
    is_misread = len(values) == 1 and is_several(attribute, values[0])
    return f'"{values[0]}"' if is_misread else " or ".join(values)


def is_quoted(text: str) -> bool:
    """Quotes keep a value whole."""
    return _QUOTED.fullmatch(text) is not None


def _directions(text: str) -> list[str]:
    """Any list of directions is one of candidates. Other text in that column is one value."""
    if standard_direction(text):
        return [text]
    marked = _BOTH_WAYS.sub(lambda match: f"±{match[1] or match[2]}", text)
    for separator in (_LIST, _ANY_GAP):
        items = [each for item in _split(marked, separator) if item for each in _both_ways(item)]
        if items and all(standard_direction(item) or _SIGNED.fullmatch(item) for item in items):
            return items
    return [text]


def _both_ways(text: str) -> list[str]:
    if text[0] != "±":
        return [text]
    if vector := standard_direction(text[1:]):
        return [vector, opposite(vector)]
    return [f"+{text[1:]}", f"-{text[1:]}"]


def list_items(text: str) -> list[str]:
    """A list's items. Spaces part only codes of one kind, such as T1 and T2."""
    items: list[str] = []
    is_printed = text.startswith(_PRINTED_LIST)
    for item in filter(None, _split(_unwrapped(text) if is_printed else text, _LIST)):
        item = item.strip("'\"") if is_printed else item
        words = list(filter(None, _split(item, _ANY_GAP)))
        items += words if are_codes(words) else filter(None, _split(item, _LIKE_OR))
    return items


def offers_a_choice(text: str) -> bool:
    """Whether the text has a slash between words, or what may be another language's "or"."""
    return len(_split(text, _LIKE_OR)) > 1


def are_codes(texts: list[str]) -> bool:
    """Whether they are numbered alike, as T1 and T2 are."""
    matches = [_CODE.fullmatch(text) for text in texts]
    return all(matches) and len({match[1].lower() for match in matches if match}) == 1


def _depths(text: str) -> list[int]:
    """How many brackets are open after each character."""
    return list(accumulate((sign in "([{") - (sign in ")]}") for sign in text))


def _is_balanced(text: str) -> bool:
    depths = _depths(text)
    return min(depths) >= 0 and not depths[-1]


def _unwrapped(text: str) -> str:
    is_wrapped = len(text) > 2 and text[-1] in ")]}" and min(_depths(text)[:-1]) > 0
    return text[1:-1].strip() if is_wrapped else text


def _split(text: str, separator: re.Pattern[str]) -> list[str]:
    """Split outside brackets."""
    cuts = list(separator.finditer(text))
    depths = _depths(text) if cuts else []
    ends = [0, *(end for cut in cuts if not depths[cut.start()] for end in cut.span()), len(text)]
    return [text[start:end].strip() for start, end in zip(ends[::2], ends[1::2], strict=True)]

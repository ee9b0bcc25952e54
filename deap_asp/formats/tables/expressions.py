"""A cell of predecessors, which may hold either-or groups such as ``A (B or C)``."""

import re
from itertools import pairwise, product
from typing import NamedTuple

from ...model import InputError
from ..faults import quoted
from .candidates import FOREIGN_OR
from .ids import Ids

#: At least one id of each group comes first. What is not an id is there as it was typed.
Groups = list[list[str]]

_MOST_GROUPS, _DEEPEST = 256, 20
_ATOM = re.compile(r"[()\[\]{}|&;,，；、\r\n]|[^\s()\[\]{}|&;,，；、]+")
_OR_WORDS = ("or", *FOREIGN_OR, "或")
_OPERATOR = re.compile(
    r"[|&]|(?<![^\s)\]},])(" + "|".join(_OR_WORDS) + r"|and)(?![^\s(\[{])", re.IGNORECASE
)
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_SIGNS = {
    **dict.fromkeys(_OR_WORDS, "or"),
    **{sign: sign for sign in ["|", *_CLOSING, *_CLOSING.values()]},
    **dict.fromkeys(["and", "&"], "and"),
    **dict.fromkeys(";；\r\n", ";"),
    **dict.fromkeys(",，、", ","),
}
_ID, _TIGHT_BAR = "id", "tight |"


class _Token(NamedTuple):
    """A sign; or an id or a bracket's content, with its groups."""

    sign: str
    groups: Groups


def all_of(column: str, text: str, ids: Ids) -> Groups:
    """The groups in a cell whose plain lists mean all of their ids."""
    if (items := _plain(column, text, ids)) is not None:
        return [[item] for item in items]
    return _parsed(text, ids, lists_mean_any=False)


def any_of(column: str, text: str, ids: Ids) -> Groups:
    """The groups in a cell whose plain list is one group. Several groups are each in brackets."""
    is_one_list = ids.find(text) or not re.search(r"[;\r\n]|.[(\[{]|[)\]}].", text)
    if is_one_list and (items := _plain(column, text, ids)) is not None:
        return [items] if items else []
    return _parsed(text, ids, lists_mean_any=True)


def _plain(column: str, text: str, ids: Ids) -> list[str] | None:
    """The items of a mere list, or None. Ids that hold operators or brackets stay ids."""
    if not _OPERATOR.search(text):
        return ids.in_cell(column, text)
    items = ids.split(text)
    if not all(map(ids.find, items)) or "".join(items).count("|") < text.count("|"):
        return None
    if any(item.casefold() == "or" for item in items[1:-1]):
        ids.doubt(text, "is read as a list with the id OR in it; for either-or, write A|B")
    return items


def _parsed(text: str, ids: Ids, lists_mean_any: bool) -> Groups:
    levels: list[list[_Token]] = [[]]
    awaited: list[str] = []
    try:
        for token in _tokens(text, ids):
            if token.sign in _CLOSING:
                awaited.append(_CLOSING[token.sign])
                levels.append([])
                if len(awaited) > _DEEPEST:
                    raise InputError(f"has brackets more than {_DEEPEST} deep")
            elif token.sign in _CLOSING.values():
                if not awaited or awaited.pop() != token.sign:
                    raise InputError(f"has an unbalanced bracket: nothing opens its {token.sign}")
                inner = levels.pop()
                levels[-1].append(_Token("()", _level(inner, lists_mean_any)))
            else:
                levels[-1].append(token)
        if awaited:
            raise InputError(f"has an unbalanced bracket: a {awaited[-1]} is missing")
        return _level(levels[0], lists_mean_any)
    except InputError as error:
        raise InputError(f"{quoted(text)} {error}") from None


def _tokens(text: str, ids: Ids) -> list[_Token]:
    """The longest run of atoms that spells an id is that id, whatever signs it holds."""
    atoms, start = list(_ATOM.finditer(text)), 0
    tokens: list[_Token] = []
    while start < len(atoms):
        first, label, end = atoms[start], None, start
        while end < len(atoms) and atoms[end].end() - first.start() <= 2 * ids.longest:
            end += 1
            if found := ids.spelt(text[first.start() : atoms[end - 1].end()]):
                label, after = found, end
        start = after if label else start + 1
        if label or not (sign := _SIGNS.get(first[0].lower())):
            tokens.append(_Token(_ID, [[label or ids.find(first[0]) or first[0]]]))
        else:
            is_tight = " " not in text[max(0, first.start() - 1) : first.end() + 1]
            tokens.append(_Token(_TIGHT_BAR if sign == "|" and is_tight else sign, []))
    if any(left.sign == right.sign == _ID for left, right in pairwise(tokens)):
        ids.doubt_spaces(text)
    return tokens


def _level(tokens: list[_Token], lists_mean_any: bool) -> Groups:
    """What one pair of brackets holds, or the whole cell."""
    if lists_mean_any:
        return _any_level(tokens)
    groups = []
    for clause in _split(_bars_joined(tokens), ";"):
        pieces = _split(clause, ",")
        has_or = [any(token.sign in ("or", "|") for token in piece) for piece in pieces]
        if has_or[-1] and len(pieces) > 1 and not any(has_or[:-1]):
            raise InputError("could be read in two ways; write A (B or C), or A or B or C")
        for piece in pieces:
            sides = [[each for each in side if each.groups] for side in _split(piece, "or", "|")]
            groups += _either(sides) if sides[1:] else [g for each in sides[0] for g in each.groups]
    return groups


def _any_level(tokens: list[_Token]) -> Groups:
    signs = {token.sign for token in tokens}
    has_or = bool(signs & {"or", "|", _TIGHT_BAR})
    if _ID not in signs and not has_or:
        return [group for token in tokens for group in token.groups]
    lists = [[each for each in clause if each.groups] for clause in _split(tokens, ";")]
    lists = list(filter(None, lists))
    if "and" in signs or "()" in signs or (lists[1:] and max(map(len, lists)) > 1):
        raise InputError(
            "could be read in two ways; here write one group, or several as (A B) (C D), and "
            "anything else under predecessors"
        )
    if has_or and not all(_split(tokens, "or", "|", _TIGHT_BAR)):
        raise InputError("needs an id on each side of its or")
    return _either([[token] for token in tokens if token.groups])


def _bars_joined(tokens: list[_Token]) -> list[_Token]:
    """A bar without spaces binds first, so ``A B|C`` needs no brackets."""
    joined: list[_Token] = []
    for token in tokens:
        if token.groups and len(joined) > 1 and joined[-1].sign == _TIGHT_BAR and joined[-2].groups:
            joined[-2:] = [_Token("()", _either([[joined[-2]], [token]]))]
        else:
            joined.append(token)
    return [token._replace(sign="|") if token.sign == _TIGHT_BAR else token for token in joined]


def _either(sides: list[list[_Token]]) -> Groups:
    """``(A B) or C`` is ``(A or C) (B or C)``."""
    if not all(sides):
        raise InputError("needs an id on each side of its or")
    if any(len(side) > 1 for side in sides):
        raise InputError("could be read in two ways; write A (B or C), or (A B) or C")
    count = 1
    for (side,) in sides:
        if (count := count * len(side.groups)) > _MOST_GROUPS:
            raise InputError(f"comes to more than {_MOST_GROUPS} either-or groups")
    picks = product(*(side.groups for (side,) in sides))
    return [[item for group in pick for item in group] for pick in picks]


def _split(tokens: list[_Token], *signs: str) -> list[list[_Token]]:
    pieces: list[list[_Token]] = [[]]
    for token in tokens:
        if token.sign in signs:
            pieces.append([])
        else:
            pieces[-1].append(token)
    return pieces


def has_or(text: str) -> bool:
    """Whether the text holds the word."""
    return any((match[1] or "").lower() in _OR_WORDS for match in _OPERATOR.finditer(text))


def written(groups: Groups, separator: str) -> str:
    """The reverse of `all_of`."""
    return separator.join(f"({' or '.join(group)})" if group[1:] else group[0] for group in groups)

"""A STEP file's records, looked at one by one where Open CASCADE alone would misread them.

This takes seconds for a large file, so it is done only for one that is damaged, that hides
something, or that places something by more than a turn and a shift.
"""

import re
from collections.abc import Iterable
from itertools import count

import numpy as np

from ...model import InputError

#: A string. As for Open CASCADE, a stray quote within it does not end it.
STRING = r"'[^']*(?:(?:''|'(?!'|\s*(?:[,)]|/\*)))[^']*)*'"

_START = re.compile(r"(?<=[;\n])[ \t]*#(\d+)\s*=")
_VALUE = re.compile(r'(?<=[(,])(?:#-?\d+|[-+]?[\d.]+(?:[eE][-+]?\d+)?|\.\w+\.|\*|"\w*")(?=[,)])')
_LIST = re.compile(r"(?:!?[A-Za-z][\w-]*)?\((?:\$(?:,\$)*)?\)")
# The records from which all shapes and placements are reached.
_ROOT = re.compile(
    r"NEXT_ASSEMBLY_USAGE|CONTEXT_DEPENDENT_SHAPE_REP|SHAPE_(DEFINITION_REP|REPRESENTATION_REL)"
)
_OPERATOR = "CARTESIAN_TRANSFORMATION_OPERATOR_3D"


class StepRecords:
    """The text after each ``#n=`` of a data section that has no comments, by that number."""

    def __init__(self, text: str) -> None:
        end = text.rfind("ENDSEC")
        self._head, *pieces = _START.split(text[:end])
        self._tail = text[end:]
        self._all = list(zip(map(int, pieces[::2]), pieces[1::2], strict=True))
        self._texts = dict(self._all)

    def mended(self, *, has_bad_syntax: bool) -> tuple[str, str | None]:
        """The text without its broken records, and where it is first damaged, if anywhere.

        Raises
        ------
        InputError
            If a shape or a placement depends on the damage.
        """
        needed, kept, places = self._needed(), [self._head], []
        line = 1 + self._head.count("\n")
        for number, text in self._all:
            is_suspect = has_bad_syntax or text.count("'") % 2
            if (is_suspect and not _is_sound(text)) or text.strip() != self._texts[number].strip():
                places.append(f"near line {line}")
                if number in needed:
                    raise _damaged(places[-1])
                kept.append("\n" * text.count("\n"))
            else:
                kept.append(f"#{number}={_parsable(text)}")
            line += text.count("\n")
        absent = (each for number in self._texts for each in self._links(number))
        for number in sorted(set(absent) - self._texts.keys()):
            places.append(f"at #{number}, which is used but absent")
            if number in needed:
                raise _damaged(places[-1])
        return "".join([*kept, self._tail]), next(iter(places), None)

    def with_hidden_shapes_styled(self) -> str:
        """The text, in which all that is invisible has an invisible style of its own.

        Open CASCADE heeds those, but not invisible layers and representations.
        """
        shapes, styled = set(), set()
        for number in self._of_kind("INVISIBILITY"):
            for item in self._links(number):
                for member in self._members(item):
                    if "STYLED_ITEM" in self._kind(member):
                        styled.add(member)
                    elif re.search("BREP|SURFACE_MODEL|SHELL|SOLID", self._kind(member)):
                        shapes.add(member)
        numbers = count(max(self._texts, default=0) + 1)
        style = next(numbers)
        added = [(style, "PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)));")]
        added += [
            (next(numbers), f"STYLED_ITEM('',(#{style}),#{each});") for each in sorted(shapes)
        ]
        items = [*sorted(styled), *(number for number, _ in added[1:])]
        added += [(next(numbers), f"INVISIBILITY((#{item}));") for item in items]
        records = (f"#{number}={text}" for number, text in self._all + added)
        return "".join([self._head, *records, self._tail])

    def refuse_distortions(self) -> None:
        """Refuse a placement that mirrors or scales, which Open CASCADE takes for a mere turn."""
        for number in self._needed().intersection(self._of_kind(_OPERATOR)):
            *_, x, y, _, scale, z = _bare(self._texts[number]).rstrip(");").split(",")
            axes = np.array(
                [self._direction(*each) for each in zip((x, y, z), np.eye(3), strict=True)]
            )
            is_mirrored = y != "$" and np.linalg.det(axes) < 0
            if is_mirrored or (scale != "$" and abs(float(scale) - 1) > 1e-9):
                raise InputError(
                    f"the placement #{number} {'mirrors' if is_mirrored else 'scales'} a part, "
                    "which is not read; make that copy a part of its own, and export it again"
                )

    def _direction(self, link: str, default: Iterable[float]) -> list[float]:
        if link == "$":
            return list(default)
        ratios = _bare(self._texts[int(link[1:])]).rpartition("(")[2].rstrip(");")
        return [float(ratio) for ratio in ratios.split(",")]

    def _needed(self) -> set[int]:
        """The records that shapes and placements depend on, whether they are there or not."""
        waiting = [number for number, text in self._all if self._is_root(number, text)]
        needed = set(waiting)
        while waiting:
            number = waiting.pop()
            # Beyond these lie only a product's discipline and its stage of life.
            most = {"PRODUCT": 0, "PRODUCT_DEFINITION": 1}.get(self._kind(number))
            fresh = set(self._links(number)[:most]) - needed
            needed |= fresh
            waiting += fresh
        return needed

    def _is_root(self, number: int, text: str) -> bool:
        if not _ROOT.search(text):
            return False
        if self._kind(number) != "SHAPE_DEFINITION_REPRESENTATION":
            return True
        # Datums and annotations have shapes too, as mere properties.
        return "PROPERTY_DEFINITION" not in map(self._kind, self._links(number)[:1])

    def _members(self, number: int) -> list[int]:
        """What a layer or a representation holds, or else the record itself."""
        kind = self._kind(number)
        if kind == "PRESENTATION_LAYER_ASSIGNMENT":
            return [each for link in self._links(number) for each in self._items(link)]
        return self._items(number)

    def _items(self, number: int) -> list[int]:
        return self._links(number) if self._kind(number).endswith("REPRESENTATION") else [number]

    def _of_kind(self, kind: str) -> list[int]:
        return [n for n, text in self._texts.items() if kind in text and self._kind(n) == kind]

    def _kind(self, number: int) -> str:
        return self._texts.get(number, "").partition("(")[0].strip()

    def _links(self, number: int) -> list[int]:
        text = re.sub(STRING, "", self._texts.get(number, ""))
        return [int(link) for link in re.findall(r"#(-?\d+)", text)]


def _damaged(place: str) -> InputError:
    return InputError(f"the file is damaged {place}; export it again")


def _bare(text: str) -> str:
    """A record without spaces, and with ``$`` for each string."""
    return "".join(re.sub(STRING, "$", text).split())


def _is_sound(text: str) -> bool:
    """Whether the record's syntax is right: its lists, innermost first, reduce to one value."""
    rest, changes = _VALUE.sub("$", _bare(text)), 1
    while changes:
        rest, changes = _LIST.subn("$", rest)
    return bool(re.fullmatch(r"(\$|\(\$+\));", rest))


def _parsable(text: str) -> str:
    """A record without the two things at which Open CASCADE's parser stumbles.

    They are a negative reference, and a doubled quote before a comma, as in ``1/2'', long``.
    """

    def mended(found: re.Match[str]) -> str:
        return "'" + found[1][1:-1].replace("''", r"\X\27") + "'" if found[1] else "$"

    return re.sub(rf"({STRING})|#-\d+", mended, text)

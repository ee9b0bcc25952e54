"""What a column's header means, however it is spelt."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence

from .cells import Row, folded

#: The header must be among this many first rows.
TITLE_ROWS = 50
ATTRIBUTES = ("combination", "direction", "tool")
EITHER = "OR predecessors"
LISTS = ("predecessors", EITHER, "successors")

# What may stand beside a list's name, in brackets or not.
_ANY = (
    "or, either, either or, any, any of, any one of, one of, at least one, at least one of, "
    "alternative, alternatives, oder, ou, 或"
)
_ALL = "and, all, all of, and or, und, et, 与"
_QUALIFIER = "|".join(sorted(f"{_ANY}, {_ALL}".split(", "), key=len, reverse=True))
_QUALIFIED = [
    re.compile(rf"(?P<word>{_QUALIFIER})(?: |(?=[^ -~]))(?P<name>.+)"),
    re.compile(
        rf"(?P<name>.+?) (?P<word>{_QUALIFIER})(?: (?:type|group|relations?|logic))?(?: ?\d+)?"
    ),
]
# Beside a column of other ids, these say what a connector joins. The paper's ``parts`` always does.
_PART_IDS = (
    "part id, component id, part no, part nr, part number, component no, component number, "
    "bauteil nr, teilenummer, 零件编号, 零件号, part, component, bauteil, teil, pièce, pieza, 零件"
)


def header_key(text: str) -> str:
    """The letters and digits, in lower case, without accents, remarks in brackets or a plural."""
    plain = unicodedata.normalize("NFKD", re.sub(r"\(.*?\)|\[.*?\]", "", text[:200]).casefold())
    key = "".join(sign for sign in plain.replace("#", "no") if sign.isalnum())
    return key.removesuffix("s")


def qualified(header: str) -> tuple[str | None, bool]:
    """The rest of a header that says AND or OR in some way, and whether that is OR."""
    words = " ".join(re.findall(r"[^\W_]+", header[:200].casefold().replace("(s)", "")))
    for form in _QUALIFIED:
        if match := form.fullmatch(words):
            return match["name"], match["word"] in _ANY.split(", ")
    return None, False


def matching_header(wanted: str, headers: Collection[str]) -> str | None:
    """The header that a user means: the same, or else the only one that is spelt alike."""
    for key in (str, folded, header_key):
        if found := [header for header in headers if key(header) == key(wanted) != ""]:
            return found[0] if key is not header_key or len(found) == 1 else None
    return None


class Vocabulary:
    """The spellings of each role that a column can have, the most telling first."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self._roles = {
            header_key(spelling): role
            for role, others in spellings.items()
            for spelling in [role, *others.split(",")]
        }

    def role(self, header: str) -> str | None:
        """A header's role, if it has one. Lists may be spread over numbered columns."""
        name, is_any = qualified(header)
        if name and (role := self._role(name)) in LISTS:
            return EITHER if is_any and role == "predecessors" else role
        return self._role(header)

    def _role(self, header: str) -> str | None:
        key = header_key(header)
        unnumbered = self._roles.get(header_key(key.rstrip("0123456789")))
        return self._roles.get(key) or (unnumbered if unnumbered in LISTS else None)

    def rank(self, header: str) -> int:
        """Of two headers with one role, the lower is the more likely meant."""
        return list(self._roles).index(header_key(header))

    def likeness(self, rows: list[Row]) -> int:
        """The most roles that one of the rows names."""
        return max(map(self._named, rows), default=0)

    def header_index(self, rows: list[Row]) -> int:
        """Which row is the header: the first that names the most roles."""
        named = [self._named(row) for row in rows[:TITLE_ROWS]]
        return named.index(max(named))

    def nearest_role(self, header: str) -> str | None:
        """The role of a spelling that the header misses by a slip of the finger."""
        key = header_key(header)
        for known, role in self._roles.items():
            is_shuffled = len(key) > 3 and key[0] == known[0] and sorted(key) == sorted(known)
            if is_shuffled or difflib.SequenceMatcher(None, key, known).ratio() > 0.82:
                return role
        return None

    def _named(self, row: Row) -> int:
        return len({self.role(cell) for cell in set(row.cells[:200])} - {None})


PRODUCT = Vocabulary(
    {
        "id": "connector id, joint id, task id, operation id, identifier, connector no, "
        "connector number, joint no, joint number, task no, task number, operation no, "
        "operation number, op no, no, nr, num, number, nummer, numero, code, 编号, 編號, 序号, "
        "connector, joint, task, operation, op, vorgang, item",
        "name": "connector name, joint name, task name, operation name, bezeichnung, nom, nombre, "
        "名称, 名稱, description",
        "combination": "combination type, combination property, comb, connection type, "
        "connector type, joint type, fastening, fastening type, fastener type, verbindungsart",
        "direction": "assembly direction, insertion direction, fitting direction, dir, "
        "richtung, fügerichtung, "
        "montagerichtung, dirección, direzione, direção, 方向",
        "tool": "assembly tool, tool type, tool name, tool required, required tool, tool used, "
        "tooling, werkzeug, outil, herramienta, utensile, ferramenta, 工具",
        "parts": f"parts joined, joined parts, connected parts, {_PART_IDS}",
        "predecessors": "immediate predecessors, direct predecessors, predecessor ids, "
        "predecessor list, pred, precedence, preceded by, depends on, dependencies, prerequisites, "
        "requires, blocked by, vorgänger, "
        "prédécesseurs, predecesores, predecesoras, predecessori, 紧前工序",
        "successors": "immediate successors, direct successors, successor ids, successor list, "
        "succ, precedes, followed by, nachfolger, successeurs, sucesores, sucesoras, 紧后工序",
    }
)


def id_columns(headers: Sequence[str]) -> list[int]:
    """The columns that may hold the ids, the likeliest first. A part's serves if none else does."""
    own = [at for at, text in enumerate(headers) if PRODUCT.role(text) == "id"]
    keys = [header_key(spelling) for spelling in _PART_IDS.split(",")]
    parts = [
        at
        for at, text in enumerate(headers)
        if header_key(text) in keys and not re.search(r"(part|component)\W*s\b", text.casefold())
    ]
    if own:
        return sorted(own, key=lambda at: PRODUCT.rank(headers[at]))
    return sorted(parts, key=lambda at: keys.index(header_key(headers[at])))


def has_id_header(headers: Sequence[str]) -> bool:
    """Whether a row could head a table of ids."""
    return bool(id_columns(headers[:200]))

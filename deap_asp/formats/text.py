"""From bytes to text, in whatever encoding a spreadsheet or an editor saved them."""

import codecs
import re

from ..model import InputError
from .faults import warn

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_LATIN = ["cp1252", "cp1250", "cp1254", "cp1257", "cp850", "mac_roman"]
_OTHERS = ["cp1251", "gb18030", "cp932", "cp949", "cp950", "cp1253", "cp1255", "cp1256", "cp874"]
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
_SAMPLE = 100_000


def decode(content: bytes, source: str, encoding: str | None = None) -> str:
    """The text. A code page has to be guessed unless it is given, and the guess is announced."""
    encoding = _marked(content) or encoding or _unmarked(content, source)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(f"there is no text encoding {encoding!r}; try cp1252") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{source}: line {line} is not {encoding} text; save the file as CSV UTF-8"
        ) from None
    if "\0" in text:
        raise InputError(f"{source} is not a text file, nor an xlsx workbook")
    return text.lstrip("\ufeff").rstrip("\x1a")


def decode_numbers(content: bytes) -> str:
    """The text of a file in which only ASCII matters: its remarks may be in any encoding."""
    return content.decode(_marked(content) or "utf-8", "replace").lstrip("\ufeff").rstrip("\x1a")


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # UTF-16 without a mark shows by the zero beside each ASCII character.
    even, odd = content[0:200:2].count(0), content[1:200:2].count(0)
    if max(even, odd) > 3 * min(even, odd) + len(content[:200]) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _unmarked(content: bytes, source: str) -> str:
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        if b"\0" in content:
            return "latin-1"
        guess = _code_page(content)
        warn(source, f"not UTF-8, so read as {guess}; if names look wrong, state the encoding")
        return guess
    return "utf-8"


def _code_page(content: bytes) -> str:
    from charset_normalizer import from_bytes

    # The ids and separators would drown the few words that tell code pages apart.
    start = next(re.finditer(rb"[\x80-\xff]", content)).start()
    nearby = content[max(0, start - 100) : start + _SAMPLE]
    words = list(dict.fromkeys(_FOREIGN_WORD.findall(nearby)))
    letters = b"".join(word for word in words if len(word) > 1)
    is_latin = 2 * sum(byte > 127 for byte in letters) <= len(letters)
    usable = [page for page in (_LATIN if is_latin else _OTHERS) if _decodes(content, page)]
    if not usable:
        return "cp1252" if _decodes(content, "cp1252") else "latin-1"
    lines = [line for line in nearby.splitlines() if not line.isascii()]
    sample = b" ".join(words) if is_latin else b"\n".join(lines)
    matches = from_bytes(sample, cp_isolation=usable, threshold=1)
    least = min((match.chaos for match in matches), default=0)
    tidiest = [
        page for match in matches if match.chaos <= least for page in match.could_be_from_charset
    ]
    return min(tidiest, key=usable.index) if is_latin and tidiest else [*tidiest, *usable][0]


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True

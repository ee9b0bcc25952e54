"""From bytes to text, in whatever encoding a spreadsheet or an editor saved them."""

import codecs
import re

from ...model import InputError
from ..faults import warn

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = "cp1252"
# What Excel writes on Windows, the world over.
_CODE_PAGES = [
    "cp1250",
    _WESTERN,
    "cp1254",
    "cp1257",
    "cp1258",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
]
# In these, whole words lie outside ASCII.
_OTHER_ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874"]
# A table has few words to go by, so the commonest code page gets this much of a head start.
_HEAD_START = 2


def decode(
    content: bytes,
    source: str,
    encoding: str | None = None,
    cure: str = "save the file as CSV UTF-8",
) -> str:
    """The text. A code page has to be guessed unless it is given, and the guess is announced."""
    encoding = _marked(content) or encoding or _unmarked(content, source)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(f"there is no text encoding {encoding!r}; try cp1252") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"{source}: line {line} is not {encoding} text; {cure}") from None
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
    if _decodes(content, "utf-8") or _is_damaged_utf8(content):
        return "utf-8"
    if b"\0" in content:
        return "latin-1"
    guess = _code_page(content)
    warn(source, f"not UTF-8, so read as {guess}; if names look wrong, state the encoding")
    return guess


def _is_damaged_utf8(content: bytes) -> bool:
    """A code page forms few UTF-8 characters by chance, and would garble all the sound ones."""
    sound = content.decode("utf-8", "ignore")
    stray_bytes = len(content) - len(sound.encode())
    return len(sound) - len(sound.encode("ascii", "ignore")) > 3 * stray_bytes


def _code_page(content: bytes) -> str:
    import chardet

    telling = b"\n".join(line for line in content.splitlines() if not line.isascii())
    likely = _CODE_PAGES + _OTHER_ALPHABETS * bool(re.search(rb"[\x80-\xff]{3}", telling))
    chances = {_WESTERN: 0.0}
    for guess in chardet.detect_all(telling, ignore_threshold=True, include_encodings=likely):
        page = codecs.lookup(guess["encoding"] or _WESTERN).name
        chances[page] = guess["confidence"] * (_HEAD_START if page == _WESTERN else 1)
    pages = sorted(chances, key=chances.__getitem__, reverse=True)
    return next((page for page in pages if _decodes(content, page)), "latin-1")


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True

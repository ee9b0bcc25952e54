"""What a sheet's name says that it holds."""

import re

from ...model.directions import standard_direction
from .headers import header_key

#: The sheet in which a saved workbook keeps its product table.
PRODUCT_SHEET = "Product"
#: The sheet in which a saved workbook keeps what its product table cannot say.
SETTINGS = "deap-asp"

_WORD = r"(?:mw|im|moving[ _]?wedge|interference|matrix|direction|dir|axis|along|干涉矩阵|方向)"
_DIRECTION = re.compile(rf"(?:{_WORD}[ _.:]*)*(.+?)(?:[ _-]*{_WORD})*")
_SIGNS = [(re.compile(r"^(plus|pos)[ _-]*(?=[xyz]$)|(?<=^[xyz])[ _-]*(plus|pos)$"), "+")]
_SIGNS += [(re.compile(r"^(minus|neg)[ _-]*(?=[xyz]$)|(?<=^[xyz])[ _-]*(minus|neg)$"), "-")]
_KINDS = {
    "contacts": ("contact", "liaison"),
    "travel": ("travel",),
    "distances": ("distance",),
    "support": ("support",),
}


def sheet_direction(name: str) -> str | None:
    """The direction of a sheet named like ``+x``, ``X``, ``MW_x`` or ``minus y``."""
    match = _DIRECTION.fullmatch(name.strip().lower())
    text = match[1] if match else ""
    for words, sign in _SIGNS:
        text = words.sub(sign, text)
    return standard_direction(text)


def sheet_kind(name: str) -> str | None:
    """``interference``, ``contacts``, ``travel``, ``distances``, ``support``, or else None."""
    if sheet_direction(name):
        return "interference"
    key = header_key(header_key(name).removesuffix("matrix"))
    return next((kind for kind, keys in _KINDS.items() if key in keys), None)

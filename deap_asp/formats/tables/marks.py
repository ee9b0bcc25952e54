"""The words and signs that stand for yes and no in a cell, in any matrix or column of ticks."""

import re

_YES = (
    "x × ✓ ✔ ☑ ☒ ✅ √ ● • * + y yes t true j ja wahr oui vrai s si sí sì sim vero verdadero tak "
    "да 是 有 はい"
)
_NO = (
    "- – — − . · ☐ ❌ n no none f false nein falsch non faux falso não nao nee nej nie "
    "нет 否 无 いいえ"
)
_MARKS = {"": False} | dict.fromkeys(_NO.split(), False) | dict.fromkeys(_YES.split(), True)

_JOINT = re.compile(
    r"[^\W\d]{1,2}\d+|(?!no[nt]?\b|un|kein|nicht|sans|sin\b).*?\b("
    r"contact|touch|joint|liaison|weld|solder|braz|glue|bond|adhe|bolt|screw|thread|rivet|pin|"
    r"clip|snap|clamp|crimp|press|fit|slid|hinge|gear|bearing|key|"
    r"kontakt|schwei|schraub|kleb|niet|löt|soud|vis|coll|sold|torn).*"
)


def is_ticked(text: str) -> bool | None:
    """Whether a mark says yes; None if the text is no mark that is known."""
    return _MARKS.get(text.lower().removesuffix("\ufe0f"))


def names_a_joint(text: str) -> bool:
    """Whether the text names a kind of joint, such as ``weld``, or numbers one, such as ``L3``."""
    return _JOINT.fullmatch(text[:100].lower()) is not None

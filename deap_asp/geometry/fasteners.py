"""Screws, nuts and washers: knowing them by name, and what they should follow."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .survey import Survey

HAND = "hand"

# Whole words; endings of compounds; signs of scripts without spaces; ISO and DIN numbers.
_KINDS = {
    "washer": (
        "washer rondelle arandela rondella rosetta arruela podkladka federring sluitring шаиба",
        "washer unterlegscheibe zahnscheibe facherscheibe 垫圈 墊圈 平垫 弹垫 ワッシャ 座金",
        "iso7089 iso7090 iso7091 iso7092 iso7093 din125 din126 din127 din433 din9021",
    ),
    "nut": (
        "nut ecrou tuerca dado porca nakretka moer гаика",
        "locknut hexnut wingnut capnut mutter 螺母 螺帽 ナット",
        "iso4032 iso4033 iso4034 iso4035 iso7040 iso10511 din439 din934 din985 din1587",
    ),
    "screw": (
        "screw vis tornillo vite parafuso sruba wkret schroef винт shcs bhcs fhcs",
        "capscrew setscrew grubscrew thumbscrew schraube gewindestift "
        "螺钉 螺釘 螺丝 螺絲 ねじ ネジ",
        "iso1207 iso2009 iso4026 iso4027 iso4029 iso4762 iso7045 iso7046 iso7380 iso10642 "
        "iso14579 iso14583 din84 din912 din913 din914 din916 din963 din965 din7984 din7985 din7991",
    ),
    "bolt": (
        "bolt boulon perno bullone bout болт",
        "hexbolt eyebolt 螺栓 ボルト",
        "iso4014 iso4016 iso4017 iso4018 din603 din931 din933",
    ),
    "rivet": ("rivet remache rivetto rebite nit заклепка", "niet 铆钉 鉚釘 リベット", "iso15977"),
}
# A lead screw drives, and a nut plate is a plate.
_DRIVES = re.compile(r"\b(lead|ball|power|feed|jack|drive|acme) (screw|nut)")
_OTHER_THINGS = {
    *("plate", "holder", "bracket", "housing", "cover", "block", "bar", "rod", "shaft", "jaw"),
    *("handle", "support", "mount", "guide", "assembly", "driver", "terminal", "body", "base"),
}
# A fastener holds what comes within this share of its width, as the wall of a loose hole does.
_HOLDING = 0.12


class Wish(NamedTuple):
    """One part should go in before another. Only a ``rule`` is reported when it has to give."""

    before: int
    after: int
    rule: bool


def kind_of(name: str) -> str:
    """The kind of fastener that a part's name says it is, or `HAND`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])
    words = re.findall(r"[^\W\d_]+|\d+", _plain(spaced))
    if _DRIVES.search(" ".join(words)):
        return HAND
    for index, word in enumerate(words):
        following = "".join(words[index + 1 : index + 2])
        if kind := _kind_of_word(word, following):
            # In "bolt washer" and "bolt plate", the last word says what it is.
            return HAND if following in _OTHER_THINGS else _kind_of_word(following, "") or kind
    return HAND


def _kind_of_word(word: str, following: str) -> str | None:
    for kind, lists in _KINDS.items():
        whole, endings, standards = (_plain(each).split() for each in lists)
        if word in whole or (word[-1:] == "s" and len(word) > 3 and word[:-1] in whole):
            return kind
        if word + following in standards or word.endswith(tuple(endings)):
            return kind
        if any(sign in word for sign in endings if not sign.isascii()):
            return kind
    return None


def _plain(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return "".join(sign for sign in decomposed if not unicodedata.combining(sign))


def wishes_of(kinds: Sequence[str], survey: Survey) -> Iterator[Wish]:
    """Fasteners follow the parts that they hold; nuts, and washers that can, follow their bolts."""
    layout = survey.layout
    fasteners = np.flatnonzero(np.array(kinds) != HAND)
    reaches = _HOLDING * np.median(layout.extents[fasteners], axis=1)
    rows, others = np.nonzero(layout.box_gaps(fasteners.tolist()) < reaches[:, None])
    pairs = np.column_stack([fasteners[rows], others])
    is_near = survey.gaps(pairs, reaches[rows]) < reaches[rows]
    for (own, other), near in zip(pairs.tolist(), is_near, strict=True):
        touches = bool(survey.touching[own] >> other & 1)
        if kinds[other] == HAND and (near or touches):
            yield Wish(other, own, touches)
        elif (
            (near or touches)
            and kinds[own] in ("nut", "washer")
            and kinds[other] in ("screw", "bolt")
        ):
            yield Wish(other, own, False)

"""Knowing a fastener by its name."""

import re
import unicodedata
from functools import cache

HAND = "hand"
SCREWS = ("screw", "bolt")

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
        "screw vis tornillo vite parafuso sruba wkret schroef винт shcs bhcs fhcs fillister",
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
    for kind in _KINDS:
        whole, endings, standards = _spellings(kind)
        if word in whole or (word[-1:] == "s" and len(word) > 3 and word[:-1] in whole):
            return kind
        if word + following in standards or word.endswith(tuple(endings)):
            return kind
        if any(sign in word for sign in endings if not sign.isascii()):
            return kind
    return None


@cache
def _spellings(kind: str) -> list[list[str]]:
    return [_plain(each).split() for each in _KINDS[kind]]


def _plain(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return "".join(sign for sign in decomposed if not unicodedata.combining(sign))

"""What a part's name says that it is."""

import re
import unicodedata
from functools import cache

from .fixings import INSERT, PIN, RING, SCREW, SET_SCREW, STUD
from .outlines import HEX_KEY, SPANNER, TORX_KEY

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
_DRIVES = re.compile(
    r"\b(lead|ball|power|feed|jack|acme|(?<!hex )(?<!torx )(?<!lips )(?<!are )drive) (screw|nut)"
)
_WITHOUT = {"no", "without", "ohne", "sans", "sin", "senza", "for", "fur", "pour", "para"}
_SELF_TAPPING = re.compile(r"\b(self ?tap|thread (forming|cutting))")
# Kinds that are fitted by hand or are a sort of screw, with the words of their names.
_FINER_KINDS = {
    SET_SCREW: r"(set|grub) ?screws?|gewindestift|madenschraube|iso 402[6-9]|din 91[346]",
    STUD: r"studs?|stiftschraube|stehbolzen|goujon|esparrago|threaded rod|din 93[89]",
    INSERT: r"inserts?|heat ?set|helicoil|gewindeeinsatz|inserto",
    RING: r"circlip|[ce] clip|o ?ring|(snap|retaining|piston) ring|sicherungsring|din 47[12]",
    PIN: r"pins?|dowel|\w*stift|goupille|pasador|iso (8734|8752|2338)|din 6325",
}
_NAMED_DRIVES = {
    TORX_KEY: r"torx|iso 145(79|83)",
    HEX_KEY: r"socket|allen|hex drive|inbus|[sbf]hcs|iso (4762|7380|10642)|din (912|7991)",
    SPANNER: r"hex\w*|sechskant\w*|bolts?",
    HAND: r"thumb\w*|knurled|wing|randel\w*",
}
_OTHER_THINGS = {
    *("plate", "holder", "bracket", "housing", "cover", "block", "bar", "rod", "shaft", "jaw"),
    *("handle", "support", "mount", "guide", "assembly", "driver", "terminal", "body", "base"),
    *("plug", "header", "gear", "spring", "clamp"),
}


# Sorts of bought-in unit, by the words for them in the singular: a plural names a folder.
_UNITS = {
    "motor": r"\w*motor|moteur|motore|servo|stepper|nema|solenoid|"
    r"电机|電機|舵机|モーター?|двигатель",
    "fan": r"fan|\w*lufter|ventilateur|ventilador|ventola|风扇|ファン|вентилятор",
    "bearing": r"bearing|\w*(kugel|rollen|nadel)lager|roulement|rodamiento|cuscinetto|"
    r"轴承|подшипник|\d{3,4} (zz|2 z|2 rs|rs)",
    "switch": r"\w*switch|\w*schalter|taster|interrupteur|interruptor|开关|スイッチ",
    "component": r"potentiometer|encoder|relay|relais|buzzer|lcd|oled|arduino|raspberry pi|"
    r"power supply|netzteil|linear (rail|guide)",
}
# What a unit is mounted with or built into.
_MOUNTINGS = (
    r"\w*(mount|holder|halter|halterung)s?|mounting|bracket|support|soporte?|clamp|adapter|duct|"
    r"pulley|coupling|coupler|spacer|guard|grille?|支架"
)
_WORKS = r"assembly|assy|asm|baugruppe|stack|block|unit|module|kit|set|drive|arm|side|end|idler"
# The pieces that a unit is drawn in.
_PIECES = r"base|body|housing|case|cover|cap|frame|rotor|stator|shaft|blades?|inner|outer|ring|race"


def kind_of(name: str) -> str:
    """The plain tool that a name calls for: bolt, screw, nut, washer, rivet, or else `HAND`."""
    words = words_of(name)
    if _DRIVES.search(" ".join(words)):
        return HAND
    for index, word in enumerate(words):
        following = "".join(words[index + 1 : index + 2])
        if kind := _kind_of_word(word, following):
            if following in _OTHER_THINGS or _WITHOUT & set(words[max(index - 1, 0) : index]):
                return HAND
            # In "bolt washer", the last word says what it is.
            return _kind_of_word(following, "") or kind
    return SCREW if _SELF_TAPPING.search(" ".join(words)) else HAND


def named_fastener(name: str) -> str | None:
    """The kind of fastener that a name says its part is, if any. A bolt is a screw."""
    tool, finer = kind_of(name), _first_match(_FINER_KINDS, name)
    if tool in SCREWS:
        return SET_SCREW if finer == SET_SCREW else SCREW
    return (
        tool
        if tool != HAND
        else None
        if _OTHER_THINGS & set(words_of(name)[-1:]) - {"rod"}
        else finer
    )


def named_drive(name: str) -> str | None:
    """The tool that a screw's name calls for, if it tells."""
    return _first_match(_NAMED_DRIVES, name)


def named_unit(name: str, *, is_piece: bool = False) -> str | None:
    """The sort of bought-in unit that a name stands for, or for a piece of."""
    if is_mounting(name) or _first_match({"works": _WORKS}, name):
        return None
    if is_piece != bool(_first_match({"piece": _PIECES}, name)):
        return None
    return _first_match(_UNITS, name)


def is_mounting(name: str) -> bool:
    """Whether a name is that of something that a fitter puts on a unit, or the unit on."""
    return bool(_first_match({"mounting": _MOUNTINGS}, name))


def words_of(name: str) -> list[str]:
    """A name's words and numbers, in small letters and without accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])
    return re.findall(r"[^\W\d_]+|\d+", _plain(spaced))


def _first_match(patterns: dict[str, str], name: str) -> str | None:
    text = " ".join(words_of(name))
    return next((key for key, words in patterns.items() if _pattern(words).search(text)), None)


@cache
def _pattern(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b({_plain(words)})\b")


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

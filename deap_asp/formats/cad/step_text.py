"""A STEP file's text: what can be told from it at once, and the copy that Open CASCADE gets."""

import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from ...model import InputError
from ...model.errors import some_of
from ..faults import collected_warnings
from ..tables.text import decode_numbers
from .archives import Archive, is_packed
from .limits import limit_bytes, limit_parts
from .source import Source, blaming
from .step_records import STRING, StepRecords
from .tree import Node, count_parts

STEP_SUFFIXES = ".step", ".stp", ".p21", ".stpz", ".stepz"
# It begins each product's name in the copy. Open CASCADE's tree does not tell them from solids.
PRODUCT_MARK = "product:"

_PRODUCT = re.compile(rf"PRODUCT\s*\(\s*({STRING}|\$)\s*,\s*({STRING}|\$)")
_USAGE = re.compile(
    rf"NEXT_ASSEMBLY_USAGE_OCCURRENCE\s*\((?:\s*(?:{STRING}|\$)\s*,){{3}}\s*#(\d+)\s*,\s*#(\d+)"
)
_DOCUMENT = re.compile(
    r"=\s*(?:DOCUMENT(?:_FILE)?|EXTERNAL_SOURCE|APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT)"
    rf"\s*\((?:{STRING}(?=\s*[,)])|[^';])*;"
)
_NAMES = re.compile(f"{_PRODUCT.pattern}|{_DOCUMENT.pattern}")
_SOLID_NAMES = re.compile(rf"{_NAMES.pattern}|SOLID_BREP\s*\(\s*{STRING}")
_UNCERTAINTY = re.compile(
    r"UNCERTAINTY_MEASURE_WITH_UNIT\s*\(\s*LENGTH_MEASURE\s*"
    r"\(\s*(\d+\.?\d*(?:[eE][-+]?\d+)?)\s*\)\s*,\s*#(\d+)"
)
_MILLIMETRES = {"MICRO": 1e-3, "MILLI": 1, "CENTI": 10, "INCH": 25.4, "FOOT": 304.8, "METRE": 1000}
_COMMENT = r"/\*[^*]*\*+(?:[^*/][^*]*\*+)*/"
# The start of a data section, of which there may be several, each with a name.
_DATA = re.compile(rf"ENDSEC\s*;\s*(?:{_COMMENT}\s*)*DATA\s*(?:\([^;]*)?;")
# Headers hold paths and authors, often with a stray quote, and nothing that is needed.
_HEADER = (
    "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');"
    "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));"
)
_ESCAPE = re.compile(r"\\X([24])\\([0-9A-F]+)\\X0\\|\\X\\([0-9A-F]{2})|\\S\\(.)|\\\\|''")


class Copy(NamedTuple):
    """One of an assembly's files with its rewritten text, or else why it cannot be read."""

    file: Path | None
    text: str = ""
    fault: InputError | None = None


def begins_as_step(head: bytes) -> bool:
    """Whether a file with these first bytes is STEP, whatever its name."""
    return decode_numbers(head).lstrip().startswith("ISO-10303-21;")


def main_step_file(source: Source, files: list[Path]) -> Path:
    """Among an archive's STEP files, the one assembly that is no part of another."""
    if len(files) == 1:
        return files[0]
    limit_bytes(sum(map(source.size, files)))
    assemblies = [file for file in files if b"NEXT_ASSEMBLY_USAGE" in _content(source.anew(), file)]
    with collected_warnings():
        used = {each for file in assemblies for each in step_files(source.anew(), file)[1:]}
    tops = [file for file in assemblies if file not in used] or assemblies
    if len(tops) == 1:
        return tops[0]
    names = some_of(file.relative_to(source.path).as_posix() for file in tops or files)
    if tops:
        raise InputError(f"it holds several assemblies ({names}); unpack it, and give one of them")
    raise InputError(f"it holds STEP files of single parts ({names}), but none of their assembly")


def step_files(source: Source, file: Path) -> list[Path]:
    """The file and those that it refers to, at any depth."""
    return [copy.file for copy in copies(source, file) if copy.file]


def copy_name(index: int) -> str:
    """The name of a copy in the scratch folder, by which the others refer to it."""
    return f"{index}.stp"


def copies(source: Source, main: Path) -> list[Copy]:
    """The assembly's files, the main one first, rewritten to name only each other.

    A reference that leads nowhere is a fault only if a part depends on it, so it is just noted.
    """
    found = [Copy(main)]
    indices = {main.resolve(): 0}
    links: dict[int, Node] = defaultdict(Node)

    def renamed(string: str, by: int, referrer: Path) -> str:
        name = _unescaped(string).strip()
        if not name.lower().endswith(STEP_SUFFIXES):
            return "''"
        try:
            file = source.referenced(name, referrer)
        except InputError as fault:
            found.append(Copy(None, fault=fault))
            return f"'{copy_name(len(found) - 1)}'"
        if (index := indices.setdefault(file.resolve(), len(found))) == len(found):
            found.append(Copy(file))
        if index == by:
            return "''"
        if all(child is not links[index] for child, _ in links[by].children):
            links[by].add(links[index])
        return f"'{copy_name(index)}'"

    def rewritten(index: int, file: Path) -> str:
        links[index].name = file.name
        text = _PRODUCT.sub(_marked, _whole_text(source, file, is_main=not index))
        count_parts(_structure(text), leaves=True)
        if "CARTESIAN_TRANSFORMATION_OPERATOR_3D" in text:
            StepRecords(text).refuse_distortions()
        if "INVISIBILITY" in text:
            text = StepRecords(text).with_hidden_shapes_styled()
        return _DOCUMENT.sub(
            lambda entity: re.sub(STRING, lambda name: renamed(name[0], index, file), entity[0]),
            text,
        )

    for index, copy in enumerate(found):
        if copy.file:
            with blaming(copy.file):
                found[index] = copy._replace(text=rewritten(index, copy.file))
    count_parts(links[0], leaves=True)
    return found


def usage_count(copy: Copy) -> int:
    """How often the file puts one product into another."""
    return len(_USAGE.findall(copy.text))


def claimed_precision(text: str) -> float:
    """The first precision that a file states, in millimetres; 0 if there is none."""
    claim = _UNCERTAINTY.search(text)
    if not claim or not (unit := re.search(rf"#{claim[2]}\s*=([^;]*)", text)):
        return 0
    words = unit[1].upper()
    return float(claim[1]) * next((mm for name, mm in _MILLIMETRES.items() if name in words), 1)


def product_names(copy: Copy) -> list[str]:
    """The names of all its products, whether they have a shape or not."""
    return [_unescaped(name).removeprefix(PRODUCT_MARK) for _, name in _PRODUCT.findall(copy.text)]


def _content(source: Source, file: Path) -> bytes:
    """The file's bytes. An stpZ file is an archive of one."""
    if not is_packed(source.head(file)):
        return source.read(file)
    archive = Archive(source, file)
    members = [each for each in archive.files if begins_as_step(archive.head(each))]
    if len(members) != 1:
        raise InputError("it is packed, but not as one STEP file; unpack it first")
    source.spend(archive.size(members[0]))
    return archive.read(members[0])


def _whole_text(source: Source, file: Path, *, is_main: bool) -> str:
    """One data section without comments, under a plain header. Lines keep their numbers."""
    content = _content(source, file)
    if "ISO-10303-21" not in decode_numbers(content[:10_000]):
        raise InputError("it is not a STEP file: it does not begin with ISO-10303-21")
    if not content.isascii():  # Exporters wrap lines even in the middle of a character.
        content = re.sub(rb"(?<=[\x80-\xff])\r?\n(?=[\x80-\xff])", b"", content)
    is_one_product = is_main and b"NEXT_ASSEMBLY" not in content
    if is_one_product:
        limit_parts(content.count(b"MANIFOLD_SOLID_BREP"))
    text = source.text(content, file, _SOLID_NAMES if is_one_product else _NAMES)
    data, end = _DATA.search(text), text.rfind("END-ISO-10303-21")
    if end < 0:
        raise InputError("the file is cut short: it lacks END-ISO-10303-21; export it again")
    if not data:
        raise InputError("the file is damaged: it has no DATA section; export it again")
    lines_before, text = "\n" * text.count("\n", 0, data.end()), text[data.end() : end]
    if "/*" in text:
        text = re.sub(f"({STRING})|{_COMMENT}", lambda found: found[1] or _line_ends(found), text)
    return f"{_HEADER}ENDSEC;DATA;{lines_before}{_DATA.sub(_line_ends, text)}END-ISO-10303-21;\n"


def _line_ends(found: re.Match[str]) -> str:
    return "\n" * found[0].count("\n")


def _marked(product: re.Match[str]) -> str:
    number, name = (string.strip("$")[1:-1] for string in product.groups())
    return f"PRODUCT('{number}','{PRODUCT_MARK}{name if name.strip() else number}'"


def _structure(text: str) -> Node:
    """The product tree without its shapes, to be measured before anything is built."""
    nodes: dict[str, Node] = defaultdict(Node)
    for parent, child in _USAGE.findall(text):
        nodes[parent].add(nodes[child])
    children = {child for node in nodes.values() for child, _ in node.children}
    root = Node()
    for top in [node for node in nodes.values() if node not in children] or nodes.values():
        root.add(top)
    return root


def _unescaped(string: str) -> str:
    def character(escape: re.Match[str]) -> str:
        width, wide, byte, shifted = escape.groups()
        if wide:
            return bytes.fromhex(wide).decode(f"utf-{8 * int(width)}-be", "replace")
        return chr(int(byte, 16)) if byte else chr(ord(shifted) + 128) if shifted else escape[0][0]

    return _ESCAPE.sub(character, re.sub(r"[\r\n]", "", string[1:-1]))

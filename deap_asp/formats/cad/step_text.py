"""A STEP file's text: what can be told from it at once, and the copy that Open CASCADE gets."""

import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from ...model import InputError
from ...model.errors import some_of
from ..faults import collected_warnings
from ..tables.text import decode_numbers
from .limits import limit_bytes
from .source import Source, blaming
from .tree import Node, count_parts

STEP_SUFFIXES = ".step", ".stp", ".p21"
# It begins each product's name in the copy. Open CASCADE's tree does not tell them from solids.
PRODUCT_MARK = "product:"

_STRING = r"'[^']*(?:''[^']*)*'"
_GAP = r"\s*(?:/\*[^*]*\*/\s*)*"
_PRODUCT = re.compile(rf"PRODUCT{_GAP}\({_GAP}({_STRING}|\$){_GAP},{_GAP}({_STRING}|\$)")
_USAGE = re.compile(
    rf"NEXT_ASSEMBLY_USAGE_OCCURRENCE\s*\((?:\s*(?:{_STRING}|\$)\s*,){{3}}\s*#(\d+)\s*,\s*#(\d+)"
)
_DOCUMENT = re.compile(
    rf"={_GAP}(?:DOCUMENT(?:_FILE)?|EXTERNAL_SOURCE|APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT)"
    rf"{_GAP}\((?:{_STRING}(?!')|[^';])*;"
)
_NAMES = re.compile(f"{_PRODUCT.pattern}|{_DOCUMENT.pattern}")
_SOLID_NAMES = re.compile(rf"{_NAMES.pattern}|SOLID_BREP\s*\(\s*{_STRING}")
_DATA = re.compile(rf"ENDSEC\s*;{_GAP}DATA")
# Headers hold paths and authors, often with a stray quote, and nothing that is needed.
_HEADER = (
    "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');"
    "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));"
)
_ESCAPE = re.compile(r"\\X([24])\\([0-9A-F]+)\\X0\\|\\X\\([0-9A-F]{2})|\\S\\(.)|\\\\|''")


class Copy(NamedTuple):
    """One of an assembly's files, or else why it cannot be read."""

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
    assemblies = [file for file in files if b"NEXT_ASSEMBLY_USAGE" in source.anew().read(file)]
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
    """What copies call each other."""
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
        return _DOCUMENT.sub(
            lambda entity: re.sub(_STRING, lambda name: renamed(name[0], index, file), entity[0]),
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


def product_names(copy: Copy) -> list[str]:
    """The names of all its products, whether they have a shape or not."""
    return [_unescaped(name).removeprefix(PRODUCT_MARK) for _, name in _PRODUCT.findall(copy.text)]


def _whole_text(source: Source, file: Path, *, is_main: bool) -> str:
    content = source.read(file)
    if "ISO-10303-21" not in decode_numbers(content[:10_000]):
        raise InputError("it is not a STEP file: it does not begin with ISO-10303-21")
    if not content.isascii():  # Exporters wrap lines even in the middle of a character.
        content = re.sub(rb"(?<=[\x80-\xff])\r?\n(?=[\x80-\xff])", b"", content)
    is_one_product = is_main and b"NEXT_ASSEMBLY" not in content
    text = source.text(content, file, _SOLID_NAMES if is_one_product else _NAMES)
    data, end = _DATA.search(text), text.rfind("END-ISO-10303-21")
    if end < 0:
        raise InputError("the file is cut short: it lacks END-ISO-10303-21; export it again")
    if not data:
        raise InputError("the file is damaged: it has no DATA section; export it again")
    same_lines = "\n" * text.count("\n", 0, data.start())
    return f"{_HEADER}{same_lines}{text[data.start() : end]}END-ISO-10303-21;\n"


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

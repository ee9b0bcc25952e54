"""Our own JSON: documents that carry their format's number."""

import json
from typing import Any

from ..model import InputError
from .tables.text import decode

#: The version of every document that needs nothing newer.
FORMAT = 1
#: The version of a problem that has candidates, further rules or forbidden moves.
FORMAT_WITH_CHOICES = 2
#: The version of a problem or a plan with modes or gravity.
FORMAT_WITH_MODES = 3
#: In a plan of a CAD assembly, the field that says by which version's rules the geometry was read.
CAD_FORMAT_FIELD = "cad_format"


def read_document(content: bytes, source: str, encoding: str | None = None) -> dict[str, Any]:
    """A JSON object in a format that this release knows."""
    text = decode(content, source, encoding or "utf-8", cure="save it as UTF-8")
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source} is not valid JSON: {error}") from None
    require_format(document.get("format") if isinstance(document, dict) else None, source)
    return document


def require_format(number: object, source: str) -> None:
    """Refuse a file of a later release, and one that is not ours."""
    if number is None:
        raise InputError(f'{source} is not one of deap-asp\'s files: it has no "format" number')
    if type(number) in (int, float) and number in range(FORMAT, FORMAT_WITH_MODES + 1):
        return
    known = f"{FORMAT} to {FORMAT_WITH_MODES}"
    is_later = type(number) in (int, float) and number > FORMAT_WITH_MODES  # type: ignore[operator]
    raise InputError(
        f"{source} has format {json.dumps(number)[:60]}, and this release reads the numbers "
        f"{known}{'; upgrade deap-asp' * is_later}"
    )


def document_bytes(document: dict[str, Any]) -> bytes:
    """JSON with a line for each field, and for each item of a list of objects or lists."""

    def field(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict | list | tuple):
            return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
        return json.dumps(value)

    lines = [f" {json.dumps(name)}: {field(value)}" for name, value in document.items()]
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def _without_repeats(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON's own reader would keep the last, and drop the others in silence."""
    found: dict[str, Any] = {}
    for name, value in fields:
        if found.setdefault(name, value) is not value and found[name] != value:
            raise ValueError(f"one object has {json.dumps(name)} twice")
    return found

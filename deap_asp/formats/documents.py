"""Our own JSON: versioned documents, and a whole problem as one."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..model import Connector, InputError, Problem
from ..model.errors import did_you_mean
from .draft import Draft
from .tables.text import decode

#: The version of every document that this release writes.
FORMAT = 1
_FIELDS = ("format", "name", "connectors", "precedence", "weights", "changeovers", "matrix")


def read_document(content: bytes, source: str) -> dict[str, Any]:
    """A JSON object in a format that this release knows."""
    text = decode(content, source, "utf-8")
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source} is not valid JSON: {error}") from None
    if not isinstance(document, dict) or type(document.get("format")) is not int:
        raise InputError(f'{source} is not one of deap-asp\'s files: it has no "format" number')
    if document["format"] != FORMAT:
        raise InputError(
            f"{source} has format {document['format']}, and this release reads format {FORMAT}; "
            "upgrade deap-asp"
        )
    return document


def document_bytes(document: dict[str, Any]) -> bytes:
    """JSON with a line for each field, and for each item of a list of objects or lists."""

    def field(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict | list | tuple):
            return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
        return json.dumps(value)

    lines = [f" {json.dumps(name)}: {field(value)}" for name, value in document.items()]
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def problem_document(problem: Problem) -> dict[str, Any]:
    """Everything about a problem."""
    document: dict[str, Any] = {
        "format": FORMAT,
        "name": problem.name,
        "connectors": [
            {"id": each.id, "attributes": dict(each.attributes), "details": dict(each.details)}
            for each in problem.connectors
        ],
        "precedence": problem.precedence,
    }
    if not problem.attributes:
        rows = problem.encoding.costs.terms[0].tolist()
        return document | {"matrix": [[int(c) if c.is_integer() else c for c in r] for r in rows]}
    changeovers = [
        {"attribute": name, "from": source, "to": target, "cost": cost}
        for name, listed in problem.changeovers.items()
        for (source, target), cost in listed.items()
    ]
    return document | {"weights": problem.weights, "changeovers": changeovers}


def read_problem_document(document: dict[str, Any], source: str) -> Draft:
    """The reverse of `problem_document`."""
    if "sequence" in document:
        raise InputError(f"{source} is a saved plan, not a product; use it as a sequence")
    for name in document.keys() - set(_FIELDS):
        raise InputError(f"{source}: there is no field {name}{did_you_mean(name, _FIELDS)}")
    draft = Draft(source, [], [], name=document.get("name"), matrix=document.get("matrix"))
    with _field(source, "connectors", 'a list of {"id", "attributes", "details"}'):
        draft.connectors = [Connector(**each) for each in document["connectors"]]
        if not draft.connectors:
            raise InputError("there are none")
    with _field(source, "precedence", "a list of [before, after] ids"):
        if not all(isinstance(pair, list | tuple) for pair in document["precedence"]):
            raise TypeError
        draft.pairs = [(str(before), str(after)) for before, after in document["precedence"]]
    with _field(source, "weights", "an object of numbers"):
        draft.weights = dict(document.get("weights", {}).items())
    with _field(source, "changeovers", 'a list of {"attribute", "from", "to", "cost"}'):
        listed: dict[str, dict[tuple[str, str], float]] = {}
        for each in document.get("changeovers", []):
            listed.setdefault(each["attribute"], {})[each["from"], each["to"]] = each["cost"]
        draft.changeovers = listed
    return draft


@contextmanager
def _field(source: str, name: str, shape: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f'{source}: in "{name}": {error}') from None
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(f'{source}: "{name}" must be {shape}') from None

"""A whole problem as JSON."""

import math
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..kernels.arrays import Floats
from ..model import Connector, InputError, Mode, Problem
from ..model.errors import did_you_mean
from ..model.gravity import Gravity
from ..model.rules import by_direction
from .documents import FORMAT, FORMAT_WITH_CHOICES, FORMAT_WITH_MODES
from .draft import Draft
from .faults import quoted, warn
from .tables.candidates import is_several
from .tables.cells import value_key

RULES = ("either_or", "interference", "contacts", "travel", "times", "backwards", "gravity")
_FIELDS = ("format", "name", "connectors", "precedence", "weights", "changeovers", "matrix", *RULES)
_MODE_FIELDS = ("name", "attributes", "time", "predecessors", "blockers", "charges")


def problem_document(problem: Problem) -> dict[str, Any]:
    """Everything about a problem but its geometry, in the earliest format that holds it."""
    document: dict[str, Any] = {
        "format": FORMAT,
        "name": problem.name,
        "connectors": list(map(connector_fields, problem.connectors)),
        "precedence": problem.precedence,
    }
    if (matrix := problem.encoding.costs.matrix) is not None:
        version = FORMAT_WITH_CHOICES if matrix.max() == math.inf else FORMAT
        return document | {"format": version, "matrix": _rows(matrix)}
    changeovers = [
        {"attribute": name, "from": source, "to": target, "cost": cost}
        for name, listed in problem.changeovers.items()
        for (source, target), cost in listed.items()
    ]
    rules = rule_fields(problem)
    if rules or any(each.candidates for each in problem.connectors):
        document["format"] = FORMAT_WITH_CHOICES
    if problem.encoding.rules.modes:
        document["format"] = FORMAT_WITH_MODES
    return document | {"weights": problem.weights, "changeovers": changeovers} | rules


def rule_fields(problem: Problem) -> dict[str, Any]:
    """The fields of those further rules that the problem has."""
    interference: dict[str, dict[str, list[str]]] = {}
    for direction, pairs in problem.interference.items():
        in_the_way = interference[direction] = {}
        for label, other in pairs:
            in_the_way.setdefault(label, []).append(other)
    travel = problem.travel
    fields = {
        "either_or": problem.either_or or None,
        "interference": interference or None,
        "contacts": problem.contacts,
        "travel": None if travel is None else _rows(travel),
        "times": problem.times,
        "backwards": problem.backwards or None,
        "gravity": None if problem.gravity is None else problem.gravity.to_dict(),
    }
    return {name: value for name, value in fields.items() if value is not None}


def connector_fields(connector: Connector) -> dict[str, Any]:
    """A connector as JSON. Candidates are a list in their attribute's place."""
    attributes = {**connector.attributes, **{n: list(v) for n, v in connector.candidates.items()}}
    fields = {"id": connector.id, "attributes": attributes, "details": dict(connector.details)}
    return fields | ({"modes": list(map(_mode_fields, connector.modes))} if connector.modes else {})


def _mode_fields(mode: Mode) -> dict[str, Any]:
    """A mode as JSON, without the fields that are empty."""
    fields = {
        "attributes": dict(mode.attributes),
        "time": mode.time,
        "predecessors": list(mode.predecessors),
        "blockers": list(mode.blockers),
        "charges": dict(mode.charges),
    }
    return {"name": mode.name} | {name: value for name, value in fields.items() if value}


def _rows(matrix: Floats) -> list[list[Any]]:
    """JSON has no number for infinity."""
    return [
        [int(c) if c.is_integer() else "inf" if c == math.inf else c for c in row]
        for row in matrix.tolist()
    ]


def read_problem_document(document: dict[str, Any], source: str) -> Draft:
    """The reverse of `problem_document`."""
    if "sequence" in document:
        raise InputError(f"{source} is a saved plan, not a product; use it as a sequence")
    for name in document.keys() - set(_FIELDS):
        raise InputError(f"{source}: there is no field {name}{did_you_mean(name, _FIELDS)}")
    draft = Draft(source, [], [], name=document.get("name"), matrix=document.get("matrix"))
    with _field(source, "connectors", 'a list of {"id", "attributes", "details"}'):
        has_lists = document["format"] >= FORMAT_WITH_CHOICES
        draft.connectors = [_read_connector(each, has_lists) for each in document["connectors"]]
        if not draft.connectors:
            raise InputError("there are none")
    with _field(source, "precedence", "a list of [before, after] ids"):
        draft.pairs = _pairs(document["precedence"])
    with _field(source, "weights", "an object of numbers"):
        draft.weights = dict(document.get("weights", {}).items())
    with _field(source, "changeovers", 'a list of {"attribute", "from", "to", "cost"}'):
        listed: dict[str, dict[tuple[str, str], float]] = {}
        for each in document.get("changeovers", []):
            name, old, new, cost = (each[key] for key in ("attribute", "from", "to", "cost"))
            if listed.setdefault(name, {}).setdefault((old, new), cost) not in (cost,):
                raise InputError(f"the {name} change from {old} to {new} has two costs")
        draft.changeovers = listed
    _read_rules({name: document[name] for name in RULES if document.get(name) is not None}, draft)
    return draft


def _read_connector(fields: dict[str, Any], has_lists: bool) -> Connector:
    values = fields.get("attributes", {})
    lists = {name: each for name, each in values.items() if has_lists and isinstance(each, list)}
    modes = list(map(_read_mode, fields.get("modes", ())))
    choices: dict[str, Any] = {"candidates": lists | fields.get("candidates", {}), "modes": modes}
    return Connector(**fields | choices)


def _read_mode(fields: Any) -> Mode:
    if not isinstance(fields, dict) or "name" not in fields:
        raise InputError('"modes" must be a list of objects, each with a "name"')
    for name in fields.keys() - set(_MODE_FIELDS):
        raise InputError(f"a mode has no field {name}{did_you_mean(name, _MODE_FIELDS)}")
    return Mode(**fields)


def _read_rules(fields: dict[str, Any], draft: Draft) -> None:
    source = draft.source
    with _field(source, "either_or", 'a list like [[["B", "C"], "A"]]'):
        draft.either_or = [
            (_texts(group), str(after)) for group, after in fields.get("either_or", [])
        ]
    with _field(source, "interference", 'like {"+x": {"A": ["B", "C"]}}: B and C are in A\'s way'):
        for direction, lists in by_direction(fields.get("interference", {})).items():
            pairs = [(label, other) for label, others in lists.items() for other in _texts(others)]
            draft.interference[direction] = pairs
    with _field(source, "contacts", "a list of pairs of ids"):
        draft.contacts = _pairs(fields["contacts"]) if "contacts" in fields else None
    with _field(source, "backwards", "true or false"):
        draft.backwards = fields.get("backwards", False)
        if not isinstance(draft.backwards, bool):
            raise TypeError
    with _field(source, "gravity", "as a saved problem has it"):
        draft.gravity = Gravity.from_dict(fields["gravity"]) if "gravity" in fields else None
    draft.travel, draft.times = fields.get("travel"), fields.get("times")


def _texts(items: Any) -> list[str]:
    if not isinstance(items, list | tuple):
        raise TypeError
    return list(map(str, items))


def _pairs(items: Any) -> list[tuple[str, str]]:
    return [(first, second) for first, second in map(_texts, items)]


@contextmanager
def _field(source: str, name: str, shape: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f'{source}: in "{name}": {error}') from None
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(f'{source}: "{name}" must be {shape}') from None


def point_out_values(draft: Draft) -> None:
    """JSON is taken as written, so warn where a table would have read it otherwise."""
    used = {name: draft.values(name) for name in draft.connectors[0].attributes}
    for name, values in used.items():
        changes = draft.changeovers.get(name, {})
        firsts: dict[str, str] = {}
        alike = [
            (first, value)
            for value in dict.fromkeys([*values, *(str(end) for pair in changes for end in pair)])
            if (first := firsts.setdefault(value_key(name, value), value)) != value
        ]
        for first, value in alike[:1]:
            # Escapes show the difference between two forms of one letter.
            is_hidden = unicodedata.normalize("NFC", first) == unicodedata.normalize("NFC", value)
            shown = " and ".join(map(ascii if is_hidden else repr, (first, value)))
            more = f", as are {len(alike) - 1:,} more" * (len(alike) > 1)
            warn(
                draft.source,
                f"the {name} values {shown} look alike, but are counted apart{more}",
            )
        for value in [value for value in values if is_several(name, value) or value[0] == "["][:1]:
            warn(
                draft.source,
                f"the {name} {quoted(value)} is read as one value; candidates are a list, in "
                f'"format": {FORMAT_WITH_CHOICES}',
            )

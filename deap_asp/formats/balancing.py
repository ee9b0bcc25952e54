"""Line-balancing graphs: Scholl's ``.IN2``, and the tagged ``.alb``. Tasks count from 1."""

import re
from typing import NamedTuple

import numpy as np

from ..model import InputError
from ..model.limits import MAX_CONNECTORS, MAX_MATRIX_ROWS, require_within
from .draft import Draft
from .faults import Faults, quoted

_Lines = list[tuple[int, str]]
_PAIR = re.compile(r"(\d{1,9})\s*[,\s]\s*(\d{1,9})")
_SETUP = re.compile(_PAIR.pattern + r"\s*:\s*(\d{1,30}(?:\.\d+)?|inf)")
_LAST_PAIR = re.compile(r"-1\s*,\s*-1")


class TaskGraph(NamedTuple):
    """Tasks count from 0 here. ``setups`` is None if the file has no set-up times."""

    size: int
    pairs: list[tuple[int, int]]
    setups: dict[tuple[int, int], float] | None


def is_balancing(head: str, suffix: str) -> bool:
    """Whether a file that begins so is a line-balancing graph."""
    begins_with_times = re.match(r"\s*(\d+[ \t]*[\r\n]+\s*){3}", head)
    is_tagged = "<number of tasks>" in head.lower()
    return suffix in (".in2", ".alb") or is_tagged or bool(begins_with_times and suffix != ".sop")


def read_graph(text: str, source: str) -> TaskGraph:
    """Either layout."""
    faults = Faults(source, "line")
    lines = [(at, line.strip()) for at, line in enumerate(text.splitlines(), 1) if line.strip()]
    is_tagged = any(line.lower() == "<number of tasks>" for _, line in lines)
    graph = _read_tagged(lines, faults) if is_tagged else _read_plain(lines, faults)
    faults.check()
    return graph


def read_setups(text: str, source: str) -> Draft:
    """A graph with set-up times as a problem: the forward times are its costs."""
    size, pairs, setups = read_graph(text, source)
    if setups is None:
        raise InputError(
            f"{source} has precedence but no costs; give it as the precedence of a product table "
            f"of {size:,} connectors"
        )
    faults = Faults(source)
    with faults.at(None):
        require_within(size, MAX_MATRIX_ROWS, "matrix rows")
    faults.check()
    matrix = np.zeros((size, size))
    for change, time in setups.items():
        matrix[change] = time
    return Draft.numbered(source, matrix, np.array(pairs, np.int32).reshape(-1, 2))


def _read_plain(lines: _Lines, faults: Faults) -> TaskGraph:
    size = _size(lines, faults)
    for number, line in lines[1 : size + 1]:
        if not re.fullmatch(r"\d+(\.\d+)?", line):
            faults.stop(number, f"{size} task times should come first, but here is {quoted(line)}")
    rest = lines[size + 1 :]
    if len(lines) <= size:
        faults.stop(None, f"there are fewer than {size} task times; the file may be cut short")
    end = next((at for at, (_, line) in enumerate(rest) if _LAST_PAIR.match(line)), None)
    return TaskGraph(size, list(_entries(rest[:end], _PAIR, size, faults)), None)


def _read_tagged(lines: _Lines, faults: Faults) -> TaskGraph:
    sections: dict[str, _Lines] = {}
    section: _Lines = []
    for number, line in lines:
        if line.startswith("<"):
            section = sections.setdefault(line.lower(), [])
        else:
            section.append((number, line))
    size = _size(sections["<number of tasks>"], faults)
    for tag in ("<precedence relations>", "<end>"):
        if tag not in sections:
            faults.stop(None, f"there is no {tag}; the file may be cut short")
    known = ("<setup times forward>", "<setup times backward>")
    for tag in sections:
        if tag.startswith("<setup") and tag not in known:
            faults.add(None, f"{quoted(tag)} is neither {' nor '.join(known)}")
    pairs = list(_entries(sections["<precedence relations>"], _PAIR, size, faults))
    if not sections.keys() & set(known):
        return TaskGraph(size, pairs, None)
    return TaskGraph(size, pairs, _entries(sections.get(known[0], []), _SETUP, size, faults))


def _size(lines: _Lines, faults: Faults) -> int:
    number, line = lines[0] if lines else (None, "")
    if not re.fullmatch(r"[1-9]\d{0,11}", line):
        faults.stop(number, f"the number of tasks should come first, not {quoted(line)}")
    with faults.at(number):
        require_within(int(line), MAX_CONNECTORS, "tasks")
    faults.check()
    return int(line)


def _entries(
    lines: _Lines, form: re.Pattern[str], size: int, faults: Faults
) -> dict[tuple[int, int], float]:
    """Each line's two tasks, and its time if the form has one."""
    entries = {}
    for number, line in lines:
        if not (match := form.fullmatch(line)):
            faults.add(number, f"{quoted(line)} is not like 3,7{':12' * (form is _SETUP)}")
        elif not all(1 <= int(task) <= size for task in match.groups()[:2]):
            faults.add(number, f"{quoted(line)} names a task outside 1 to {size}")
        else:
            entries[int(match[1]) - 1, int(match[2]) - 1] = float([*match.groups(), 0][2])
    return entries

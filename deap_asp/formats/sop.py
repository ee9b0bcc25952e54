"""Sequential ordering problems: TSPLIB's layout, SOPLIB's, and the bare matrix.

Entry (i, j) is the cost of j right after i, or -1 if j must come before i; inf forbids that
move. The first node starts every sequence, and the last ends it.
"""

import re

import numpy as np

from ..kernels.arrays import Floats
from ..model import InputError, Problem
from ..model.limits import MAX_MATRIX_ROWS, require_within
from .draft import Draft
from .faults import Faults, quoted
from .problem_documents import rule_fields

_PRECEDES = -1
_REQUIRED = {"TYPE": "SOP", "EDGE_WEIGHT_TYPE": "EXPLICIT", "EDGE_WEIGHT_FORMAT": "FULL_MATRIX"}
_KEY = re.compile(r"\s*(?!(?i:inf)\b)([A-Za-z_]+)\s*:?(.*)")


def read_sop(text: str, source: str) -> Draft:
    """The matrix and its pairs."""
    faults = Faults(source, "line")
    lines = [(at, line) for at, line in enumerate(text.splitlines(), 1) if line.strip()]
    header = _take_header(lines, faults)
    if not lines:
        faults.stop(None, "there is no matrix")
    first = lines[0][1].split()
    stated = header.get("DIMENSION") or (first[0] if len(first) == 1 else str(len(first)))
    if not re.fullmatch(r"0*[1-9][0-9]{0,11}", stated):
        faults.stop(None, f"the number of nodes must be 1 or more, not {quoted(stated)}")
    size = int(stated)
    with faults.at(None):
        require_within(size, MAX_MATRIX_ROWS, "matrix rows")
    faults.check()

    numbers = _numbers(lines, faults)
    if len(numbers) == size**2 + 1 and numbers[0] == size:
        numbers = numbers[1:]
    elif len(numbers) != size**2 or (size > 1 and first == [stated]):
        found = len(numbers) - (first == [stated])
        faults.stop(None, f"a matrix of {size} nodes has {size**2:,} entries, not {found:,}")
    matrix = numbers.reshape(size, size)
    precedes = matrix == _PRECEDES
    matrix[precedes] = 0
    precedes[1:, 0] = precedes[-1, :-1] = True
    np.fill_diagonal(precedes, False)
    return Draft.numbered(source, matrix, np.argwhere(precedes.T).astype(np.int32))


def _take_header(lines: list[tuple[int, str]], faults: Faults) -> dict[str, str]:
    """Remove the lines before and after the numbers, and return the keys among them."""
    header, count = {}, 0
    while count < len(lines) and (match := _KEY.match(lines[count][1])):
        key, value = match[1].upper(), match[2].strip()
        if _REQUIRED.get(key, value.upper()) != value.upper():
            faults.stop(lines[count][0], f"{key} must be {_REQUIRED[key]}, not {quoted(value)}")
        if key == "EDGE_WEIGHT_SECTION" and value:
            lines[count] = lines[count][0], value
            break
        header[key] = value
        count += 1
    del lines[:count]
    if lines:
        lines[-1] = lines[-1][0], lines[-1][1].strip().removesuffix("EOF")
    return header


def _numbers(lines: list[tuple[int, str]], faults: Faults) -> Floats:
    parts = []
    for number, line in lines:
        try:
            values = np.array(line.split(), np.float64)
        except ValueError as error:
            faults.add(number, f"{str(error).rpartition(': ')[2][:60]} is not a number")
            continue
        for value in values[~((values >= 0) | (values == _PRECEDES))][:1]:
            faults.add(number, f"{value:g} is neither a cost of at least 0 nor -1")
        parts.append(values)
    faults.check()
    return np.concatenate(parts)


def sop_bytes(problem: Problem) -> bytes:
    """TSPLIB's layout. A start and an end that cost nothing are added unless they are there."""
    rules = rule_fields(problem).keys() - {"travel"}
    if rules or any(each.candidates or each.modes for each in problem.connectors):
        raise InputError("an SOP file holds only costs and plain precedence; save it as JSON")
    size, (before, after) = len(problem), problem.encoding.graph.pairs.T.astype(np.int64)
    has_ends = len(set(after.tolist()) - {0}) == len(set(before.tolist()) - {size - 1}) == size - 1
    added = 0 if has_ends else 1
    require_within(size + 2 * added, MAX_MATRIX_ROWS, "matrix rows")
    costs = problem.cost_matrix()
    if (costs != np.floor(costs)).any() or costs.max(where=costs < np.inf, initial=0) >= 2**53:
        raise InputError("an SOP file holds only whole costs; scale them up, or save as JSON")
    matrix = np.pad(costs, added)
    np.fill_diagonal(matrix, 0)
    matrix[after + added, before + added] = _PRECEDES
    if added:
        matrix[1:, 0] = matrix[-1, :-1] = _PRECEDES
    header = {"NAME": " ".join(problem.name.split()), "DIMENSION": len(matrix), **_REQUIRED}
    lines = [f"{key}: {value}" for key, value in header.items()]
    lines += ["EDGE_WEIGHT_SECTION", str(len(matrix))]
    lines += [" ".join(map("{:.0f}".format, row.tolist())) for row in matrix]
    return "\n".join([*lines, "EOF", ""]).encode(errors="replace")

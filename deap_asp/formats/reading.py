"""Telling a file's format, and adding what the user gives beside the file."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..model import InputError, Problem
from ..model.checks import checked_pair
from ..model.costs import Changeovers
from .balancing import is_balancing, read_setups
from .changeovers import matched_changeovers, read_changeovers
from .documents import read_document, read_problem_document
from .draft import Draft
from .faults import warn
from .files import FilePath, as_path, read_bytes
from .precedence import ORIENTATIONS, read_precedence
from .product_table import read_table
from .sop import read_sop
from .tables.cells import cell_text
from .tables.grids import is_workbook, read_grid
from .tables.headers import PRODUCT
from .tables.ids import Ids
from .tables.text import decode_numbers

Weights = Mapping[str, float]
Precedence = FilePath | Iterable[tuple[str, str]]

_SOP = re.compile(r"(?m:^\s*EDGE_WEIGHT_SECTION)|\A[-\d\s]*\d[-\d\s]*\Z")


def read_draft(path: Path, weights: Weights, sheet: str | None, encoding: str | None) -> Draft:
    """Whichever format the file's content, or else its name, shows."""
    content, source, suffix = read_bytes(path), str(path), path.suffix.lower()
    if not is_workbook(content):
        if sheet is not None:
            raise InputError(f"{source} is not a workbook, so it has no sheet {sheet}")
        head = decode_numbers(content[:2000])
        if suffix == ".json" or head.lstrip().startswith('{"'):
            return read_problem_document(read_document(content, source), source)
        if is_balancing(head, suffix):
            return read_setups(decode_numbers(content), source)
        if suffix == ".sop" or _SOP.search(head):
            return read_sop(decode_numbers(content), source)
    return read_table(read_grid(content, source, PRODUCT.likeness, sheet, encoding), weights)


def checked_weights(weights: Weights | None) -> Weights:
    """The weights, or none."""
    if weights is not None and not isinstance(weights, Mapping):
        raise InputError(f"weights must map column names to numbers, not {weights!r}")
    return {str(name): weight for name, weight in (weights or {}).items()}


def finish(
    draft: Draft,
    name: str,
    weights: Weights,
    precedence: Precedence | None = None,
    changeovers: FilePath | Changeovers | None = None,
    orientation: str | None = None,
    encoding: str | None = None,
) -> Problem:
    """The problem, with the user's weights, further pairs and changeovers."""
    if draft.matrix is not None and (weights or changeovers is not None):
        raise InputError(f"{draft.source} is a cost matrix: it takes no weights or changeovers")
    draft.weigh(weights)
    if isinstance(changeovers, Mapping):
        draft.changeovers = {**draft.changeovers, **matched_changeovers(changeovers, draft)}
    elif changeovers is not None:
        listed = read_changeovers(as_path(changeovers), draft, encoding)
        draft.changeovers = {**draft.changeovers, **listed}
    _add_precedence(draft, precedence, orientation, encoding)
    problem = draft.problem(name)
    if draft.places and not draft.pairs and len(problem) > 1:
        warn(
            draft.source,
            "there is no precedence at all, so any order counts as feasible; head its column "
            "predecessors, or give its file or workbook as the precedence",
        )
    return problem


def _add_precedence(
    draft: Draft, precedence: Precedence | None, orientation: str | None, encoding: str | None
) -> None:
    if orientation not in (None, *ORIENTATIONS):
        raise InputError(f"the orientation is {' or '.join(ORIENTATIONS)}, not {orientation!r}")
    if isinstance(precedence, str | os.PathLike):
        if not (pairs := read_precedence(as_path(precedence), draft.ids, orientation, encoding)):
            warn(str(precedence), "it lists no precedence")
        draft.pairs += pairs
        draft.source += f" with {precedence}"
    elif orientation is not None:
        raise InputError("an orientation is for a precedence file that holds a 0/1 matrix")
    elif precedence is not None:
        ids = Ids(draft.ids)
        for pair in precedence:
            before, after = (ids.one(cell_text(label)) for label in checked_pair(pair))
            draft.pairs.append((before, after))

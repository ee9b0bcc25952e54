"""A problem by name or path."""

import os

from ..datasets.stapler import stapler
from ..model import InputError, Problem
from ..model.costs import Changeovers
from ..model.errors import did_you_mean
from ..pickling import public
from .draft import Draft
from .files import FilePath, as_path, is_file
from .reading import Precedence, Weights, checked_weights, finish, read_draft

_BUNDLED = {"stapler": stapler}


@public
def load(
    source: FilePath,
    *,
    weights: Weights | None = None,
    precedence: Precedence | None = None,
    orientation: str | None = None,
    changeovers: FilePath | Changeovers | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Problem:
    """Read a problem from a file, or take a bundled one.

    Parameters
    ----------
    source
        A product table (CSV, TSV or xlsx), a saved JSON problem, an SOP file, an ``.alb`` file
        with set-up times, or ``"stapler"``. An existing file wins over the bundled name.
    weights
        What a change in each named column costs. Any column with a weight is an attribute;
        ``combination``, ``direction`` and ``tool`` are anyway, at weight 1.
    precedence
        Further ``(before, after)`` pairs of ids, or a file of them: a list of pairs, an ``.IN2``
        or ``.alb`` graph, or a 0/1 matrix.
    orientation
        What a 1 in that matrix means: ``"row-before-column"`` or ``"column-before-row"``.
    changeovers
        Costs of particular changes: a table of attribute, from, to and cost, or a mapping such as
        ``{"tool": {("T1", "T2"): 12.5}}``. Each holds in the stated direction only.
    sheet
        The workbook's sheet. By default it is the first that holds a product table.
    encoding
        The code page of text files that are not Unicode, such as ``"cp1250"``. By default it is
        guessed, with a warning.

    Raises
    ------
    InputError
        It lists the file's faults, each with its row.
    """
    path, weights = as_path(source), checked_weights(weights)
    if str(source) in _BUNDLED and not is_file(path) and sheet is None:
        draft = Draft.of(_BUNDLED[str(source)]())
    elif is_file(path):
        draft = read_draft(path, weights, sheet, encoding)
    else:
        cause = "is a folder" if os.path.isdir(path) else "does not exist"  # noqa: PTH112
        raise InputError(f"{source} {cause}{did_you_mean(str(source), _BUNDLED)}")
    return finish(draft, path.stem, weights, precedence, changeovers, orientation, encoding)

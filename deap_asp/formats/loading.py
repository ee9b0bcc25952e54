"""A problem by name or path."""

import os

from ..datasets.stapler import stapler
from ..model import InputError, Problem
from ..model.errors import did_you_mean
from ..pickling import public
from .amending import finish
from .draft import Draft
from .files import FilePath, as_path, is_file
from .options import ChangeoverTables, Options, Precedence, Weights
from .reading import read_draft

_BUNDLED = {"stapler": stapler}


@public
def load(
    source: FilePath,
    *,
    weights: Weights | None = None,
    precedence: Precedence | None = None,
    orientation: str | None = None,
    changeovers: ChangeoverTables | None = None,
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
        or ``.alb`` graph, or a 0/1 matrix. A list of files adds up.
    orientation
        What a 1 in that matrix means: ``"row-before-column"`` or ``"column-before-row"``.
    changeovers
        Costs of particular changes: a table of attribute, from, to and cost, or a mapping such as
        ``{"tool": {("T1", "T2"): 12.5}}``. Each holds in the stated direction only. A list of
        them adds up.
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
    options = Options(
        weights=weights,
        precedence=precedence,
        orientation=orientation,
        changeovers=changeovers,
        sheet=sheet,
        encoding=encoding,
    )
    return finish(_draft(source, options), as_path(source).stem, options)


def _draft(source: FilePath, options: Options) -> Draft:
    """Each kind of source gives a draft; `Draft.of` makes one of a finished problem."""
    path = as_path(source)
    if is_file(path):
        return read_draft(path, options)
    if str(source) in _BUNDLED and options.sheet is None:
        return Draft.of(_BUNDLED[str(source)]())
    cause = "is a folder" if os.path.isdir(path) else "does not exist"  # noqa: PTH112
    raise InputError(f"{source} {cause}{did_you_mean(str(source), _BUNDLED)}")

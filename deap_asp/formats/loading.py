"""A problem by name or path."""

import os
from collections.abc import Sequence

from ..datasets.stapler import stapler
from ..model import InputError, Problem
from ..model.errors import did_you_mean
from ..pickling import public
from .amending import finish
from .cad import is_cad
from .draft import Draft
from .files import FilePath, as_path, is_file
from .options import (
    Angles,
    ChangeoverTables,
    Interference,
    Matrix,
    Options,
    Precedence,
    Times,
    Weights,
)
from .parts_table import warn_if_parts_table
from .reading import read_draft

_BUNDLED = {"stapler": stapler}
_FOR_CAD = ("table", "base", "keep", "split", "workbench", "clearance")


@public
def load(
    source: FilePath,
    *,
    weights: Weights | None = None,
    precedence: Precedence | None = None,
    orientation: str | None = None,
    changeovers: ChangeoverTables | None = None,
    choice: str | Sequence[str] | None = None,
    interference: Interference | None = None,
    ones_mean: str | None = None,
    contacts: Matrix | Sequence[FilePath] | None = None,
    support: Matrix | Sequence[FilePath] | None = None,
    angles: Angles | None = None,
    travel: Matrix | None = None,
    times: Times | None = None,
    table: FilePath | None = None,
    base: str | None = None,
    keep: str | Sequence[str] | None = None,
    split: str | Sequence[str] | None = None,
    workbench: bool = False,
    clearance: float | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Problem:
    """Read a problem from a file, or take a bundled one.

    Parameters
    ----------
    source
        A product table (CSV, TSV or xlsx), a workbook of interference matrices, a saved JSON
        problem, an SOP file, an ``.alb`` file with set-up times, a CAD assembly (STEP, GLB, 3MF, or
        a folder of STL or OBJ files), or ``"stapler"``. An existing file wins over that name.
    weights
        What a change in each named column costs. Any column with a weight is an attribute;
        ``combination``, ``direction`` and ``tool`` are anyway, at weight 1. ``travel`` weighs
        the travel matrix.
    precedence
        Further ``(before, after)`` pairs of ids, or a file of them: a list of pairs, an ``.IN2``
        or ``.alb`` graph, or a 0/1 matrix. A list of files adds up.
    orientation
        What a 1 in that matrix means: ``"row-before-column"`` or ``"column-before-row"``.
    changeovers
        Costs of particular changes: a table of attribute, from, to and cost, or a mapping such as
        ``{"tool": {("T1", "T2"): 12.5}}``. Each holds in the stated direction only. A list of
        them adds up.
    choice
        A column, or several, in which a list such as ``t6, t7`` names candidates.
    interference
        A matrix for each direction, as in ``{"+x": "x.csv"}``, or a workbook whose sheets are named
        for directions. A 1 says that the column's part is in the way of pulling the row's out.
        Here and below, a matrix is a file, an array in the connectors' order, or a data frame.
    ones_mean
        ``"free"`` if a 1 in those matrices is not in the way, or else ``"blocked"``.
    contacts
        What touches: a matrix, pairs of ids, or a list of files of either.
    support
        A matrix in which the row's part needs one of its marked columns in place first; or such
        pairs of ids, or a list of files.
    angles
        What a change of direction costs by its angle in degrees, such as ``{90: 1, 180: 3}``.
        Other angles are in proportion, and a listed changeover wins.
    travel
        A matrix of what the column's step costs right after the row's. ``inf`` forbids that.
    times
        Each step's own time: the name of a column, a mapping by id, or a list.
    table
        For a CAD assembly: a table of its parts' tools, predecessors, directions and groups.
    base
        The part to start from. By default it is the largest that can be.
    keep
        A sub-assembly, or several, to take as bought in, whole.
    split
        A part or bought-in unit, or several, whose pieces are to be planned one by one.
    workbench
        Plan a CAD assembly for a person at a bench: with gravity, holding and turning the work
        over, at a cost in estimated seconds.
    clearance
        How many millimetres a moving part may sink into another, beyond their overlap at rest. By
        default that goes by the parts' sizes.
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
        choice=choice,
        interference=interference,
        ones_mean=ones_mean,
        contacts=contacts,
        support=support,
        angles=angles,
        travel=travel,
        times=times,
        table=table,
        base=base,
        keep=keep,
        split=split,
        workbench=workbench,
        clearance=clearance,
        sheet=sheet,
        encoding=encoding,
    )
    return finish(_draft(source, options), as_path(source).stem, options)


def _draft(source: FilePath, options: Options) -> Draft:
    """Read a CAD assembly, any other file or a bundled product, before the options amend it."""
    path = as_path(source)
    if is_cad(path) and os.path.exists(path):  # noqa: PTH110
        from .assemblies import read_assembly  # SciPy takes a while to import.

        return read_assembly(path, options)
    if is_file(path) or str(source) in _BUNDLED:
        options.refuse(_FOR_CAD, f"{source} is not a CAD assembly")
    if is_file(path):
        draft = read_draft(path, options)
        warn_if_parts_table(draft)
        return draft
    if str(source) in _BUNDLED and options.sheet is None:
        options.refuse(["choice"], f"{source} is not a product table")
        return Draft.of(_BUNDLED[str(source)]())
    cause = "is a folder, with no STL or OBJ files" if os.path.isdir(path) else "does not exist"  # noqa: PTH112
    raise InputError(f"{source} {cause}{did_you_mean(str(source), _BUNDLED)}")

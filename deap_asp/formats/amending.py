"""Adding to a draft what the user gives beside its file."""

from ..model import Problem
from ..model.checks import checked_pair
from .changeovers import read_changeovers
from .draft import Draft
from .faults import warn
from .files import as_path
from .options import Options, each_of, is_path
from .precedence import read_precedence
from .tables.cells import cell_text
from .tables.ids import Ids


def finish(draft: Draft, name: str, options: Options) -> Problem:
    """The problem, with the user's weights and further rules."""
    if draft.matrix is not None:
        options.refuse(["weights", "changeovers"], f"{draft.source} is a cost matrix")
    draft.weigh(options.weights)
    if tables := each_of(options.changeovers):
        draft.changeovers = read_changeovers(tables, draft, options.encoding)
    _add_precedence(draft, options)
    problem = draft.problem(name)
    if draft.places and not draft.pairs and len(problem) > 1:
        warn(
            draft.source,
            "there is no precedence at all, so any order counts as feasible; head its column "
            "predecessors, or give its file or workbook as the precedence",
        )
    return problem


def _add_precedence(draft: Draft, options: Options) -> None:
    given = each_of(options.precedence)
    paths = [as_path(each) for each in given if is_path(each)]
    draft.pairs += read_precedence(paths, draft.ids, options.orientation, options.encoding)
    if paths:
        draft.source += f" with {' and '.join(map(str, paths))}"
    ids = Ids(draft.ids)
    for pair in (each for each in given if not is_path(each)):
        before, after = (ids.one(cell_text(label)) for label in checked_pair(pair))
        draft.pairs.append((before, after))

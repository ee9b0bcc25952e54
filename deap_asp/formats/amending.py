"""Adding to a draft what the user gives beside its file."""

from ..model import Problem
from ..model.checks import checked_pair
from .draft import Draft
from .faults import warn
from .files import as_path
from .options import Options, is_path
from .side_files.angles import add_angles
from .side_files.changeovers import read_changeovers
from .side_files.contacts import add_contacts
from .side_files.interference import add_interference
from .side_files.precedence import read_precedence
from .side_files.support import add_support
from .side_files.surcharges import add_times, add_travel
from .tables.cells import cell_text
from .tables.ids import Ids

_FOR_PRODUCTS = ("weights", "changeovers", "angles", "interference", "contacts", "travel", "times")


def finish(draft: Draft, name: str, options: Options) -> Problem:
    """The problem, with the user's weights and further rules."""
    if draft.matrix is not None:
        options.refuse(_FOR_PRODUCTS, f"{draft.source} is a cost matrix")
    add_interference(draft, options)
    add_contacts(draft, options)
    add_travel(draft, options)
    add_times(draft, options.times)
    draft.weigh(options.weights)
    if options.changeovers:
        draft.changeovers = read_changeovers(options.changeovers, draft, options.encoding)
    add_angles(draft, options.angles)
    add_precedence(draft, options)
    problem = draft.problem(name)
    is_ordered = draft.pairs or draft.either_or or draft.interference or draft.contacts
    if draft.places and not (is_ordered or problem.encoding.is_restricted) and len(problem) > 1:
        warn(
            draft.source,
            "there is no precedence at all, so any order counts as feasible; head its column "
            "predecessors, or give its file or workbook as the precedence",
        )
    return problem


def add_precedence(draft: Draft, options: Options) -> None:
    """Add the pairs, what the files of them say, and the support."""
    add_support(draft, options)
    paths = [as_path(each) for each in options.precedence if is_path(each)]
    for order in read_precedence(paths, draft.ids, options.orientation, options.encoding):
        draft.pairs += order.pairs
        draft.either_or += order.either_or
    if paths:
        draft.source += f" with {' and '.join(map(str, paths))}"
    if pairs := [each for each in options.precedence if not is_path(each)]:
        ids = Ids(draft.ids)
        for pair in pairs:
            before, after = (ids.one(cell_text(label)) for label in checked_pair(pair))
            draft.pairs.append((before, after))

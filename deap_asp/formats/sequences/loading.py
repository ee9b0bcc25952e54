"""A file's steps as a sequence of a product."""

from ...model import InputError, Problem
from ...model.given import GivenSteps, settable
from ...model.mode_costs import UP
from ...pickling import public
from ..documents import read_document
from ..faults import Faults
from ..files import FilePath, as_path, read_bytes
from ..tables.cells import folded
from ..tables.grids import read_grid
from ..tables.ids import Ids
from .earlier import brought_up_to_date, is_of_another_reading, listed_ids, present_steps
from .records import Records, document_records, likeness, table_records
from .values import ValueReader


@public
def load_sequence(path: FilePath, problem: Problem, *, done: bool = False) -> list[str]:
    """Read a sequence of the problem's ids, to score it or to start from it.

    The file is a plan as `save_plan` writes it, any table with an ``id`` column, or a list of ids.
    A table is in the order of its ``step`` column if it has one, and of its rows if not. With
    ``done``, a file that has a ``done`` column gives only the steps that are ticked there.

    The list carries the tools, directions and other values that the file gives, in its attribute
    ``chosen``. They hold wherever it is passed: to `Plan`, or as ``done`` or ``start_from``.
    ``list(steps)`` is the order alone.
    """
    records = _records(path, problem)
    is_plain_cad = problem.assembly is not None and UP not in problem.attributes
    if is_plain_cad and records.format and any(step.cells.get(UP) for step in records.steps):
        raise InputError(f"{records.source} is a plan for a workbench; add --workbench")
    steps = [step for step in records.steps if step.is_done or not done]
    is_earlier = is_of_another_reading(records, problem)
    faults = _faults(records.source, path)
    ids, reader = Ids(problem.ids, faults), ValueReader(problem, steps)
    labels, chosen, places = [], {}, {}
    for step in steps:
        with faults.at(step.place):
            if problem.assembly and is_earlier:
                found = present_steps(step, problem.assembly, ids)
            else:
                found = listed_ids(step.label, problem, ids)
            labels += found
            if len(found) == 1 and (values := reader.read(found[0], step)):
                chosen[found[0]], places[found[0]] = values, faults.located(step.place)
    faults.check()
    given = GivenSteps(labels, chosen, places)
    if is_earlier:
        return brought_up_to_date(given, records, problem, done)
    return given


def _faults(source: str, path: FilePath) -> Faults:
    return Faults(source, "step" if _is_json(path) else "row")


def _is_json(path: FilePath) -> bool:
    return as_path(path).suffix.lower() == ".json"


def _records(path: FilePath, problem: Problem) -> Records:
    content, source = read_bytes(as_path(path)), str(as_path(path))
    faults = _faults(source, path)
    if _is_json(path):
        names = [folded(name) for name in settable(problem)]
        return document_records(read_document(content, source), source, names, faults)
    return table_records(read_grid(content, source, likeness), Ids(problem.ids), faults)

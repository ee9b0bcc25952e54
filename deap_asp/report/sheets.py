"""A plan as a file: CSV, xlsx or JSON."""

from typing import Any

from ..formats.documents import FORMAT, document_bytes
from ..formats.files import FilePath, writable_path, write_atomically
from ..formats.product_table import table_cells
from ..formats.saving import TABLE_SUFFIXES, table_bytes
from ..model.checks import require_kind
from ..pickling import public
from ..plans import Plan, Result
from ..plans.plan import number_text, plain_number
from . import wording

PLAN_SUFFIXES = (*TABLE_SUFFIXES, ".json")


@public
def save_plan(plan: Plan, path: FilePath) -> None:
    """Save a `Result`, or any other `Plan`, as ``.csv``, ``.tsv``, ``.xlsx`` or ``.json``.

    Each step has all of its connector's columns. A workbook and JSON also hold the totals and the
    alternatives. `load_sequence` reads any of them back.
    """
    require_kind("plan", plan, Plan, "a Result, or a Plan(problem, sequence)")
    path, rows = writable_path(path, PLAN_SUFFIXES), _step_rows(plan)
    if path.suffix.lower() == ".json":
        steps = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        head = {"format": FORMAT, "problem": plan.problem.name}
        content = document_bytes(head | plan.to_dict() | {"steps": steps})
    else:
        sheets = {"Plan": rows, "Summary": _summary_rows(plan)}
        if isinstance(plan, Result) and plan.alternatives:
            sheets["Alternatives"] = _alternative_rows(plan.alternatives)
        content = table_bytes(sheets, path.suffix.lower())
    write_atomically(path, content)


def _step_rows(plan: Plan) -> list[list[Any]]:
    header, *cells = table_cells(plan.problem, plan.sequence)
    if not plan.problem.attributes:
        # A matrix's pairs are usually all that its order implies, which would bury the plan.
        header, cells = header[:-1], [row[:-1] for row in cells]
    done = len(plan.done) if isinstance(plan, Result) else 0
    own = ["changes", "step cost", *["done"] * bool(done)]
    names = ["step", *own]
    for name in header:
        while name.casefold() in map(str.casefold, names):
            name += " (input)"
        names.insert(-len(own), name)
    rows = [
        [step.number, *row, ", ".join(step.changed), plain_number(step.cost)]
        + ["yes" if step.number <= done else ""] * bool(done)
        for step, row in zip(plan.steps, cells, strict=True)
    ]
    return [names, *rows]


def _summary_rows(plan: Plan) -> list[list[Any]]:
    problem = plan.problem
    rows: list[list[Any]] = [
        ["product", problem.name],
        ["size", wording.size_text(problem)],
        ["costs", wording.costs_text(problem)],
        ["cost", plain_number(plan.cost)],
        *([f"{name} changes", count] for name, count in (plan.changes or {}).items()),
    ]
    if isinstance(plan, Result):
        rows += [["asked for", sentence] for sentence in wording.job_sentences(plan)]
        if plan.start:
            savings = wording.savings_rows(plan, plan.start)[1:]
            rows += [[f"{name} saved", float(saved)] for name, _, _, saved in savings]
        rows += [["verdict", plan.verdict], ["search", wording.effort_text(plan)]]
    return rows


def _alternative_rows(plans: list[Plan]) -> list[list[Any]]:
    titles = [f"{number}: cost {number_text(plan.cost)}" for number, plan in enumerate(plans, 1)]
    steps = zip(*(plan.sequence for plan in plans), strict=True)
    return [["step", *titles], *([number, *ids] for number, ids in enumerate(steps, 1))]

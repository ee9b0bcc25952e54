"""A plan as a file: CSV, xlsx, JSON or an animation."""

from itertools import zip_longest
from pathlib import Path
from typing import Any

from ..formats.documents import FORMAT_WITH_MODES, document_bytes
from ..formats.files import FilePath, writable_path, write_atomically
from ..formats.product_table import table_cells
from ..formats.saving import TABLE_SUFFIXES, table_bytes
from ..model import InputError, Problem
from ..model.assembly import FORCED, Move, forced_text
from ..model.checks import require_kind
from ..pickling import public
from ..plans import Plan, Result
from ..plans.plan import format_fields, number_text, plain_number, step_labels
from . import wording
from .findings import remarks
from .instruction_sheets import bench_columns, bench_sheets
from .moves import nested_plans, step_remark
from .steps.outline import is_at_bench, outline_of

PLAN_SUFFIXES = (*TABLE_SUFFIXES, ".json", ".glb")


def require_geometry(path: FilePath, problem: Problem) -> None:
    """Refuse an animation of a product that has no shapes."""
    if Path(path).suffix.lower() == ".glb" and problem.assembly is None:
        raise InputError(
            f"{path}: an animation needs a CAD assembly, and {problem.name} has no geometry; "
            "save the plan as .csv, .xlsx or .json"
        )


@public
def save_plan(plan: Plan, path: FilePath) -> None:
    """Save a `Result`, or any other `Plan`, as ``.csv``, ``.tsv``, ``.xlsx`` or ``.json``.

    Each step has all of its connector's columns, with the values that were picked. A workbook and
    JSON also hold the totals and the alternatives. `load_sequence` reads any of them back.

    A plan for a workbench also has each step's joint and instruction. Its workbook has the work
    instructions and the parts list on sheets of their own.

    A plan for a CAD assembly can also be saved as ``.glb``, a glTF animation of its moves.
    """
    require_kind("plan", plan, Plan, "a Result, or a Plan(problem, sequence)")
    path, rows = writable_path(path, PLAN_SUFFIXES), _step_rows(plan)
    require_geometry(path, plan.problem)
    if path.suffix.lower() == ".glb":
        from .scene.glb import glb_bytes
        from .scene.storyboard import Storyboard

        content = glb_bytes(Storyboard(outline_of(plan)), wording.printable(plan.problem.name))
    elif path.suffix.lower() == ".json":
        steps = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        head = {**format_fields(plan.problem), "problem": plan.problem.name}
        content = document_bytes(head | plan.to_dict() | {"steps": steps})
    else:
        sheets = {"Plan": rows, "Summary": _summary_rows(plan)}
        if is_at_bench(plan):
            sheets |= bench_sheets(plan)
        elif inner := [each for each in nested_plans(plan) if each is not plan]:
            sheets["Sub-assemblies"] = _inner_rows(inner)
        if isinstance(plan, Result) and plan.alternatives:
            sheets["Alternatives"] = _alternative_rows(plan.alternatives)
        content = table_bytes(sheets, path.suffix.lower())
    write_atomically(path, content)


def _step_rows(plan: Plan) -> list[list[Any]]:
    problem, steps = plan.problem, plan.steps
    # In a disassembly, either-or groups come after their step, so they are no predecessors.
    either_or = [] if problem.backwards else problem.either_or
    header, *cells = table_cells(problem, [step.connector for step in steps], either_or)
    if problem.encoding.costs.matrix is not None:
        # A matrix's pairs are usually all that its order implies, which would bury the plan.
        header, cells = header[:-1], [row[:-1] for row in cells]
    own = _own_columns(plan)
    names = ["step", *own]
    for name in header:
        while name.casefold() in map(str.casefold, names):
            name += " (input)"
        names.insert(-len(own), name)
    rows = zip(steps, cells, *own.values(), strict=True)
    return [names, *([step.number, *row, *rest] for step, row, *rest in rows)]


def _inner_rows(plans: list[Plan]) -> list[list[Any]]:
    names = plans[0].problem.attributes
    rows: list[list[Any]] = [["sub-assembly", "step", "id", *names, "remark"]]
    for plan in plans:
        for number, connector, _, _ in plan.steps:
            values = [*map(connector.attributes.get, names), step_remark(plan, connector)]
            rows.append([plan.problem.name, number, connector.id, *values])
    return rows


def _own_columns(plan: Plan) -> dict[str, list[Any]]:
    """What the plan adds to its connectors' columns."""
    steps, done = plan.steps, len(plan.done) if isinstance(plan, Result) else 0
    columns: dict[str, list[Any]] = {
        "changes": [", ".join(step.changed) for step in steps],
        "step cost": [plain_number(step.cost) for step in steps],
    }
    if plan.chosen and not is_at_bench(plan):
        columns["picked"] = [", ".join(plan.chosen.get(label, ())) for label in plan.sequence]
    if is_at_bench(plan):
        columns |= bench_columns(plan)
    elif plan.subassemblies:
        moves = plan.moves or []
        columns["built from"] = ["; ".join(map(_inner_text, move.moves)) for move in moves]
    if done:
        columns["done"] = ["yes" * (step.number <= done) for step in steps]
    if plan.problem.assembly:
        columns["format"] = [FORMAT_WITH_MODES] * len(steps)
    return columns


def _inner_text(move: Move) -> str:
    """Such as ``ring (-z, forced 1.2 deep through piston)``: a text table has no second sheet."""
    inner = [f"[{'; '.join(map(_inner_text, move.moves))}]"] * bool(move.moves)
    forced = [f"{FORCED} {forced_text(move.forced)}"] * bool(move.forced)
    return f"{move.id} ({', '.join([move.direction, *forced, *inner])})"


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
        rows += [["note", note] for note in remarks(plan)]
        rows += [["verdict", plan.verdict], ["search", wording.effort_text(plan)]]
    return rows


def _alternative_rows(plans: list[Plan]) -> list[list[Any]]:
    titles = [f"{number}: cost {number_text(plan.cost)}" for number, plan in enumerate(plans, 1)]
    steps = zip_longest(*map(step_labels, plans), fillvalue="")
    return [["step", *titles], *([number, *ids] for number, ids in enumerate(steps, 1))]

"""Plans, problems and trials as lines for a terminal."""

from collections import Counter
from collections.abc import Sequence

from click import style
from rich.cells import cell_len

from ..model import Problem
from ..model.assembly import FORCED, PARTS, Assembly, forced_text
from ..model.errors import some_of
from ..model.mode import MODE
from ..plans import Front, Plan, Result
from ..plans.plan import forced_moves, plan_as_found, step_cost_text
from ..trials import Experiment
from ..trials.summary import force_sentences
from . import wording
from .findings import finding_lines, guess_lines, part_rows, remarks
from .instruction_lines import instruction_lines, wrapped
from .moves import nested_plans, step_remark
from .steps.outline import is_at_bench
from .wording import counted, printable

_CHANGE = "*"


def table_lines(rows: Sequence[Sequence[str]]) -> list[str]:
    """Aligned columns under a header. Rich's tables take seconds for a long plan, and cut cells."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    lines = [
        "  ".join(
            cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)
        ).rstrip()
        for row in cells
    ]
    return [style(lines[0], bold=True), *lines[1:]]


def problem_lines(problem: Problem) -> list[str]:
    """The problem's size, and which columns count."""
    lines = [f"{problem.name}: {wording.size_text(problem)}", wording.costs_text(problem)]
    own = [FORCED, PARTS] if problem.assembly else []
    if carried := [name for name in problem.encoding.detail_names if name not in own]:
        # One of these columns may be where the steps' times came from.
        uncounted = "" if wording.has_times(problem) else ", but not counted"
        lines.append(f"Carried along{uncounted}: {', '.join(carried)}")
    return _fitted(lines, problem)


def _fitted(lines: list[str], problem: Problem) -> list[str]:
    """Printable lines. Those round work instructions are wrapped, as the instructions are."""
    if problem.assembly and problem.gravity is not None:
        return [each for line in lines for each in wrapped(line, "", "  ")]
    return [printable(line) for line in lines]


def value_lines(problem: Problem) -> list[str]:
    """How often each value is used, the rarest first: that is where a slip shows."""
    lines = [""] if problem.attributes else []
    for name in problem.attributes:
        counts = Counter(value for each in problem.connectors for value in each.values(name))
        used = (f"{value} ({count:,})" for value, count in counts.most_common()[::-1])
        choosing = sum(name in each.candidates for each in problem.connectors)
        choice = f"; a choice at {counted(choosing, 'connector')}" * bool(choosing)
        lines.append(printable(f"{name}: {some_of(used, most=20)}{choice}"))
    return lines


def assembly_lines(problem: Problem) -> list[str]:
    """A CAD assembly's parts, what may be amiss in it, its forced steps, and what was guessed."""
    assembly = problem.assembly or Assembly({})
    forced = forced_moves(plan_as_found(problem))
    lines = [
        *finding_lines(assembly),
        f"Forced steps: {len(forced) or 'none'}",
        *(f"  {move.id}, {forced_text(move.forced)}" for move in forced),
        *guess_lines(assembly.guesses),
        *assembly.all_notes,
    ]
    return ["", *table_lines(part_rows(assembly)), "", *map(printable, lines)]


def _step_lines(plan: Plan, done: int) -> list[str]:
    problem, steps = plan.problem, plan.steps
    names = ["name"] if any(step.connector.details.get("name") for step in steps) else []
    modes = wording.mode_names(plan)
    header = ["step", "id", *names, *[MODE] * bool(modes)]
    rows = [[*header, *(f"  {name}" for name in problem.attributes), "cost", ""]]
    for number, connector, changed, cost in steps:
        marked = [
            f"{_CHANGE if name in changed else ' '} {connector.attributes[name]}"
            for name in problem.attributes
        ]
        details = [connector.details.get(name, "") for name in names] + modes[number - 1 : number]
        remark = step_remark(plan, connector)
        label = f"{number} done" if number <= done else str(number)
        rows.append([label, connector.id, *details, *marked, step_cost_text(cost), remark])
    return table_lines(rows)


def plan_lines(plan: Plan, done: int = 0) -> list[str]:
    """One line a step, with a mark on each attribute that changes, and then the totals.

    A plan for a workbench is told as work instructions instead.
    """
    if is_at_bench(plan):
        return instruction_lines(plan)
    problem, lines = plan.problem, [*_step_lines(plan, done), ""]
    if plan.chosen and not problem.assembly:
        lines.append(printable(f"Picked from candidates: {wording.picks_text(plan)}"))
    if plan.changes:
        lines.append(printable(f"Changes ({_CHANGE}): {wording.changes_text(plan.changes)}"))
    if plan.similarity is not None:
        lines.append(f"Similarity: {plan.similarity:.3f} of {len(problem) - 1}")
    return lines


def fault_lines(faults: list[str], problem: Problem) -> list[str]:
    """The rules that a sequence breaks."""
    noun = "rule" if problem.encoding.is_restricted else "pair"
    heading = f"The sequence breaks {counted(len(faults), noun)}:"
    return [heading, *(printable(f"  {fault}") for fault in faults)]


def result_lines(result: Result, alternatives: int = 0) -> list[str]:
    """The whole plan. ``alternatives`` is how many were asked for."""
    lines = _opening(result)
    is_nested = bool(result.subassemblies) and not is_at_bench(result)
    for plan in nested_plans(result) if is_nested else [result]:
        if is_nested:
            kind = "Product" if plan is result else "Sub-assembly"
            lines.append(style(printable(f"{kind} {plan.problem.name}"), bold=True))
        if plan is result:
            lines += plan_lines(result, len(result.done))
        else:
            lines += _step_lines(plan, 0)
        lines += [""] * is_nested
    if result.start:
        lines += ["", *table_lines(wording.savings_rows(result, result.start))]
    if result.alternatives:
        lines += ["", "Alternatives:", *table_lines(wording.plan_rows(result.alternatives))]
    if result.start or result.alternatives:
        lines.append("")
    if len(result.alternatives) < alternatives:
        found = counted(len(result.alternatives), "alternative")
        lines.append(f"Found {found}, fewer than the {alternatives:,} asked for")
    return [*lines, *_closing(result)]


def front_lines(front: Front) -> list[str]:
    """Each trade-off's change counts and sequence."""
    return [*_opening(front), *table_lines(wording.plan_rows(front)), "", *_closing(front)]


def _opening(found: Result | Front) -> list[str]:
    return [*problem_lines(found.problem), *map(printable, wording.job_sentences(found)), ""]


def _closing(found: Result | Front) -> list[str]:
    return [
        *_fitted(remarks(found), found.problem),
        f"Search: {wording.effort_text(found)}",
        *(style(line, bold=True) for line in _fitted([found.verdict], found.problem)),
    ]


def experiment_lines(experiment: Experiment) -> list[str]:
    """The summary, and the rank tests."""
    if not experiment.trials:
        return ["No trial has finished."]
    lines = [
        *table_lines(wording.summary_rows(experiment)),
        "",
        "Figures are costs. 'at best' counts the trials that matched the best of any algorithm.",
        *map(printable, force_sentences(experiment)),
    ]
    if experiment.comparisons:
        lines += ["", "Mann-Whitney U tests, with Holm's correction:"]
        for row in experiment.comparisons:
            lines.append(printable(f"  {row['problem']}: {wording.comparison_text(row)}"))
    return lines

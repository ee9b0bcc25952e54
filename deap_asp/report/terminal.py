"""Plans and problems as lines for a terminal."""

import unicodedata
from collections.abc import Mapping, Sequence

from click import style
from rich.cells import cell_len

from ..model import Problem
from ..solver import Result
from ..solver.result import number_text

_STOPS = {
    "proof": "proved in",
    "time": "stopped by the time limit after",
    "generations": "stopped by the generation limit after",
    "memory": "stopped by the memory limit after",
    "interrupt": "interrupted after",
}
_CHANGE = "*"


def printable(text: str) -> str:
    """Users' text with line breaks and terminal control codes turned into spaces."""
    if text.isprintable():
        return text
    return "".join(" " if unicodedata.category(sign) == "Cc" else sign for sign in text)


def counted(count: int, noun: str) -> str:
    """``1 pair``, ``2 pairs``."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def table_lines(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """Aligned columns. Rich's tables take seconds for a long plan, and cut cells to fit."""
    cells = [[printable(cell) for cell in row] for row in [header, *rows]]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    lines = [
        "  ".join(
            cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)
        ).rstrip()
        for row in cells
    ]
    return [style(lines[0], bold=True), *lines[1:]]


def problem_lines(problem: Problem) -> list[str]:
    """The problem's size, and what its cost counts."""
    pairs = counted(len(problem._graph.pairs), "precedence pair")
    weights = []
    for name, weight in problem.weights.items():
        basis = "changeover table, else" if name in problem.changeovers else "weight"
        weights.append(f"{name} ({basis} {number_text(weight)})")
    costs = f"Counting changes of {', '.join(weights)}" if weights else "Costs come from a matrix"
    size = f"{problem.name}: {counted(len(problem), 'connector')}, {pairs}"
    return [printable(size), printable(costs)]


def step_lines(problem: Problem, sequence: Sequence[str]) -> list[str]:
    """One line a step, with a mark on each attribute that changes."""
    connectors = [problem.connectors[gene] for gene in problem.genes(sequence)]
    names = ["name"] if any(each.details.get("name") for each in connectors) else []
    rows = []
    for index, cost in enumerate(problem.step_costs(sequence)):
        connector, previous = connectors[index], connectors[max(0, index - 1)]
        marked = [
            f"{' ' if connector.attributes[name] == previous.attributes[name] else _CHANGE} "
            + connector.attributes[name]
            for name in problem.attributes
        ]
        details = [connector.details.get(name, "") for name in names]
        rows.append(
            [str(index + 1), connector.id, *details, *marked, number_text(cost) if cost else ""]
        )
    return table_lines(
        ["step", "id", *names, *(f"  {name}" for name in problem.attributes), "cost"], rows
    )


def total_lines(problem: Problem, sequence: Sequence[str]) -> list[str]:
    """A feasible sequence's changes and similarity, where it has them."""
    lines = []
    if problem.attributes:
        lines.append(f"Changes ({_CHANGE}): {changes_text(problem.changes(sequence))}")
    if problem.has_similarity:
        lines.append(f"Similarity: {problem.similarity(sequence):.3f} of {len(problem) - 1}")
    return lines


def changes_text(changes: Mapping[str, int]) -> str:
    """``1 of combination, 5 of direction``."""
    return printable(", ".join(f"{count} of {name}" for name, count in changes.items()))


def result_lines(result: Result) -> list[str]:
    """The whole plan: the problem, the steps, the totals and the verdict."""
    problem = result.problem
    effort = f"{_STOPS[result.stopped_by]} {result.seconds:.2f} s"
    return [
        *problem_lines(problem),
        "",
        *step_lines(problem, result.sequence),
        "",
        *total_lines(problem, result.sequence),
        f"Search: {result.algorithm}, seed {result.seed}, {effort}",
        style(result.verdict, bold=True),
    ]

"""``deap-asp check``."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from .console import FAILED, show
from .inputs import problem_options

if TYPE_CHECKING:
    from ..model import Problem


@click.command()
@click.argument("file")
@click.option("--sequence", metavar="IDS", help="Score this sequence, or list what it breaks.")
@problem_options
def check(file: str, load: Callable[[str], Problem], sequence: str | None) -> None:
    """Validate and summarise FILE."""
    from ..report.terminal import counted, printable, problem_lines, step_lines, total_lines
    from ..solver.result import number_text

    problem = load(file)
    show(problem_lines(problem))
    if sequence is None:
        return
    steps = sequence.split(",")
    if broken := problem.violations(steps):
        show(["", f"The sequence breaks {counted(len(broken), 'pair')}:"])
        show(printable(f"  {before} must come before {after}") for before, after in broken)
        raise click.exceptions.Exit(FAILED)
    verdict = f"The sequence is feasible. Cost {number_text(problem.cost(steps))}."
    show(["", *step_lines(problem, steps), "", *total_lines(problem, steps), verdict])

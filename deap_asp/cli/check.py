"""``deap-asp check``."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from .console import FAILED, announcing_compilation, show
from .inputs import Reader, once, problem_options, steps
from .search_options import disassembly_options

if TYPE_CHECKING:
    from ..model.given import GivenSteps
    from ..solver.job import Job


@click.command()
@click.argument("file")
@once("--sequence", metavar="IDS", help="Score this order and its values, or list what it breaks.")
@disassembly_options
@problem_options
def check(
    file: str, sequence: str | None, reverse: bool, target: tuple[str, ...], load: Reader
) -> None:
    """Validate and summarise FILE, and see that it has a plan.

    IDS is a list such as C6,C2,C4, or a file that holds one, such as a saved plan.
    """
    from ..report.terminal import problem_lines
    from ..solver.job import Job

    product = load(file)
    job = Job.of(product, reverse=reverse, target=steps(target, product, "--target"))
    given = steps(sequence, product, "--sequence")
    ids = None if given is None else job.own_steps(given)
    show(problem_lines(job.problem))
    with announcing_compilation():
        if ids is None:
            _check_product(job)
        else:
            _check_sequence(job, ids)


def _check_product(job: Job) -> None:
    from ..report.terminal import assembly_lines, value_lines

    if job.problem.assembly:
        show(assembly_lines(job.problem))
    elif lines := value_lines(job.problem):
        show(lines)
    if job.problem.encoding.is_restricted:
        job.require_plan()
        show(["", "A plan exists that keeps all the rules."])


def _check_sequence(job: Job, ids: GivenSteps) -> None:
    from ..report.terminal import fault_lines, plan_lines
    from ..report.wording import printable

    if omission := job.omission(ids):
        show(["", printable(f"The sequence {omission}")])
        raise click.exceptions.Exit(FAILED)
    if faults := job.faults(ids):
        show(["", *fault_lines(faults, job.problem)])
        raise click.exceptions.Exit(FAILED)
    plan = job.scored(ids).plan
    show(["", *plan_lines(plan)])
    if len(plan.sequence) < len(ids):
        show([f"Step {len(plan.sequence)} reaches the target; the steps after it are not counted."])
    verdict = f"The sequence is feasible. {plan.verdict}"
    show([printable(verdict)])

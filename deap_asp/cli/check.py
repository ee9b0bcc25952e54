"""``deap-asp check``."""

import click

from .console import FAILED, show
from .inputs import Reader, once, problem_options, steps
from .search_options import disassembly_options


@click.command()
@click.argument("file")
@once("--sequence", metavar="IDS", help="Score this order, or list what it breaks.")
@disassembly_options
@problem_options
def check(
    file: str, sequence: str | None, reverse: bool, target: tuple[str, ...], load: Reader
) -> None:
    """Validate and summarise FILE.

    IDS is a list such as C6,C2,C4, or a file that holds one, such as a saved plan.
    """
    from ..model.genes import gene_array, permutation_faults
    from ..plans import Plan
    from ..plans.plan import number_text
    from ..report.terminal import plan_lines, problem_lines, value_lines
    from ..report.wording import counted, printable
    from ..solver.job import Job

    product = load(file)
    job = Job.of(product, reverse=reverse, target=steps(target, product, "--target"))
    problem, given = job.problem, steps(sequence, product, "--sequence")
    ids = None if given is None else job.own_ids(given)
    show(problem_lines(problem))
    if ids is None:
        show(value_lines(problem))
        return
    if faults := permutation_faults(gene_array(problem.genes(ids)), problem.ids):
        show(["", printable(f"The sequence must hold each connector once; {faults}")])
        raise click.exceptions.Exit(FAILED)
    if broken := problem.violations(ids):
        show(["", f"The sequence breaks {counted(len(broken), 'pair')}:"])
        show(printable(f"  {before} must come before {after}") for before, after in broken)
        raise click.exceptions.Exit(FAILED)
    plan = Plan(problem, ids)
    show(["", *plan_lines(plan), f"The sequence is feasible. Cost {number_text(plan.cost)}."])

"""``deap-asp trials``."""

from typing import Any

import click

from .console import (
    FAILED,
    INTERRUPTED,
    announcing_compilation,
    json_option,
    progress_bar,
    say,
    show,
    show_json,
)
from .inputs import Reader, problem_options
from .search_options import search_options


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--out", required=True, metavar="DIR", help="The folder that keeps the trials.")
@click.option(
    "--trials",
    "count",
    type=int,
    default=10,
    show_default=True,
    metavar="N",
    help="Trials for each problem and algorithm.",
)
@click.option(
    "--algorithm",
    "algorithms",
    multiple=True,
    default=["auto"],
    metavar="A",
    help="auto (the default), immune, guided-ga, memetic or exact; repeatable. "
    "It may have its own settings: immune:nbest=5,cxpb=0.9",
)
@click.option(
    "--seed", type=int, default=0, show_default=True, metavar="N", help="The master seed."
)
@click.option("--reverse", is_flag=True, help="Take the products apart.")
@click.option("--workers", type=int, metavar="N", help="Run on N processes of this machine.")
@click.option("--hostfile", metavar="F", help="Run on the hosts in F, over ssh.")
@json_option
@search_options
@problem_options
def trials(
    files: tuple[str, ...],
    count: int,
    algorithms: tuple[str, ...],
    as_json: bool,
    load: Reader,
    **options: Any,
) -> None:
    """Repeat and compare runs. The same command again runs only what is missing."""
    from ..report.terminal import experiment_lines
    from ..trials import TrialError, run_trials

    problems = [load(file) for file in files]
    try:
        with announcing_compilation(), progress_bar() as bar:

            def watch(done: int, total: int) -> None:
                if not bar.task_ids:
                    bar.add_task("", total=total, completed=done)
                    if done:
                        say(f"{done:,} of {total:,} trials are in {options['out']} already.")
                bar.update(bar.task_ids[0], completed=done, description=f"{done:,} of {total:,}")

            experiment = run_trials(problems, algorithms, trials=count, callback=watch, **options)
    except TrialError as error:
        experiment = error.experiment
        say(f"Error: {error}")
    except KeyboardInterrupt:
        say("Interrupted. The finished trials are kept; the same command goes on from there.")
        raise click.exceptions.Exit(INTERRUPTED) from None
    if as_json:
        show_json(experiment.to_dict())
    else:
        show(experiment_lines(experiment))
    if experiment.failures:
        raise click.exceptions.Exit(FAILED)

"""``deap-asp pareto``."""

from functools import partial

import click

from .console import INTERRUPTED, json_option, say, show, show_json
from .inputs import Reader, problem_options, repeatable, steps
from .search_options import disassembly_options, done_option, seed_option
from .watching import watched


@click.command()
@click.argument("file")
@click.option("--report", metavar="PAGE.html", help="Write a page with a picture of the front.")
@json_option
@repeatable("--trade", metavar="NAME", help="A term to trade, by the name of its weight.")
@done_option
@disassembly_options
@problem_options
@seed_option
@click.option("--time-limit", type=float, metavar="S", help="Seconds of search.")
@click.option("--generations", type=int, metavar="N", help="Stop after N generations.")
def pareto(
    file: str,
    report: str | None,
    as_json: bool,
    trade: tuple[str, ...],
    done: tuple[str, ...],
    reverse: bool,
    target: tuple[str, ...],
    load: Reader,
    seed: int | None,
    time_limit: float | None,
    generations: int | None,
) -> None:
    """List the trade-offs between FILE's kinds of change.

    With --workbench, those are turns, pieces held and tool changes. A small product's list is
    exact. With no limit given, a larger one's search stops after 100 generations or 10 s.
    """
    from ..report.pages import page_path, save_report
    from ..report.terminal import front_lines
    from ..solver import tradeoffs

    limits = tradeoffs.pareto_limits(time_limit, generations)
    if report is not None:
        page_path(report, [file, *load.files])
    problem = load(file)
    search = partial(
        tradeoffs.pareto,
        problem,
        time_limit=time_limit,
        generations=generations,
        seed=seed,
        trade=trade or None,
        done=steps(done, problem, "--done"),
        reverse=reverse,
        target=steps(target, problem, "--target"),
    )
    front = watched(search, limits)
    if as_json:
        show_json(front.to_dict())
    else:
        show(front_lines(front))
    if report is not None:
        save_report(front, report)
        say(f"Wrote {report}")
    if front.stopped_by == "interrupt":
        raise click.exceptions.Exit(INTERRUPTED)

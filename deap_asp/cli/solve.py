"""``deap-asp solve``."""

from functools import partial
from typing import Any

import click

from .console import INTERRUPTED, announcing_compilation, json_option, say, show, show_json
from .inputs import Reader, once, problem_options, steps
from .search_options import (
    ALGORITHMS,
    disassembly_options,
    done_option,
    search_options,
    seed_option,
    threads_option,
)
from .watching import expect_pictures, watched


@click.command()
@click.argument("file")
@click.option("--output", metavar="PLAN", help="Save as .csv, .xlsx, .json or, from CAD, .glb.")
@click.option("--report", metavar="PAGE.html", help="Write a page with pictures and the steps.")
@json_option
@once("--start-from", metavar="IDS", help="The current order, or a saved plan, to improve.")
@done_option
@click.option("--alternatives", type=int, default=0, metavar="K", help="Up to K further plans.")
@disassembly_options
@problem_options
@click.option(
    "--algorithm",
    type=click.Choice(ALGORITHMS),
    default="auto",
    show_default=True,
    help="immune is the paper's, unchanged; guided-ga and memetic are its rivals.",
)
@seed_option
@search_options
@threads_option
def solve(
    file: str,
    output: str | None,
    report: str | None,
    as_json: bool,
    start_from: str | None,
    done: tuple[str, ...],
    alternatives: int,
    reverse: bool,
    target: tuple[str, ...],
    load: Reader,
    algorithm: str,
    seed: int | None,
    threads: int | None,
    **settings: Any,
) -> None:
    """Plan the product in FILE, or the bundled 'stapler'.

    IDS is a list such as C6,C2,C4, or a file that holds one.
    """
    from .. import solver
    from ..formats.files import writable_path
    from ..report.pages import page_path, save_report
    from ..report.sheets import PLAN_SUFFIXES, require_geometry, save_plan
    from ..report.terminal import result_lines
    from ..solver.settings import Settings

    limits = Settings.of(algorithm, **settings)
    inputs = [file, *load.files, *done, *target, *filter(None, [start_from])]
    if output is not None:
        writable_path(output, PLAN_SUFFIXES, inputs)
    if report is not None:
        page_path(report, inputs)
        expect_pictures(file)
    problem = load(file)
    if output is not None:
        require_geometry(output, problem)
    search = partial(
        solver.solve,
        problem,
        algorithm,
        seed=seed,
        threads=threads,
        start_from=steps(start_from, problem, "--start-from"),
        done=steps(done, problem, "--done"),
        alternatives=alternatives,
        reverse=reverse,
        target=steps(target, problem, "--target"),
        **settings,
    )
    result = watched(search, limits)

    # The plan is shown first, for a page takes seconds; and saved even if showing it fails.
    try:
        if as_json:
            show_json(result.to_dict())
            if len(result.alternatives) < alternatives:
                say(f"Found {len(result.alternatives)} of {alternatives} alternatives.")
        else:
            show(result_lines(result, alternatives))
    finally:
        for path, save in ((output, save_plan), (report, save_report)):
            if path is not None:
                with announcing_compilation():
                    save(result, path)
                say(f"Wrote {path}")
    if result.stopped_by == "interrupt":
        raise click.exceptions.Exit(INTERRUPTED)

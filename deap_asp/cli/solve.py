"""``deap-asp solve``."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from .console import INTERRUPTED, announcing_compilation, json_option, progress_bar, show, show_json
from .inputs import problem_options
from .search_options import ALGORITHM, search_options

if TYPE_CHECKING:
    from ..model import Problem
    from ..solver import Milestone
    from ..solver.settings import Settings


@click.command()
@click.argument("file")
@click.option(
    "--algorithm",
    type=ALGORITHM,
    default="auto",
    show_default=True,
    help="immune is the paper's, unchanged; guided-ga and memetic are its rivals.",
)
@click.option("--seed", type=int, metavar="N", help="Repeat an earlier search.")
@search_options
@click.option("--start-from", metavar="IDS", help="A sequence to improve on.")
@problem_options
@json_option
def solve(
    file: str,
    load: Callable[[str], Problem],
    algorithm: str,
    seed: int | None,
    start_from: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Plan the product in FILE, or the bundled 'stapler'."""
    from .. import solver
    from ..report.terminal import result_lines
    from ..solver.settings import Settings

    settings = Settings.of(algorithm, **options)
    problem = load(file)
    start = None if start_from is None else start_from.split(",")
    try:
        with announcing_compilation(), _watching(settings) as watch:
            result = solver.solve(
                problem, algorithm, seed=seed, start_from=start, callback=watch, **options
            )
    except solver.Interrupted as interruption:
        result = interruption.result

    if as_json:
        show_json(result.to_dict())
    else:
        show(result_lines(result))
    if result.stopped_by == "interrupt":
        raise click.exceptions.Exit(INTERRUPTED)


@contextmanager
def _watching(settings: Settings) -> Iterator[Callable[[Milestone], None]]:
    """A callback that moves a bar towards the nearer limit."""
    from ..solver.result import number_text

    limits = {"seconds": settings.time_limit, "generations": settings.generations}
    limits = {name: limit for name, limit in limits.items() if limit}
    with progress_bar() as bar:
        task = bar.add_task("", total=1 if limits else None, visible=False)

        def watch(now: Milestone) -> None:
            done = max((getattr(now, name) / limit for name, limit in limits.items()), default=0)
            text = f"cost {number_text(now.cost)}"
            if now.lower_bound is not None:
                text += f", bound {number_text(now.lower_bound)}"
            bar.update(task, completed=done, description=text, visible=True)

        yield watch

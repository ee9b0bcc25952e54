"""What every command shares: results on standard output, everything else on standard error."""

import json
import logging
import sys
from collections.abc import Iterable
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from rich.progress import Progress

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object and nothing else."
)


def show(lines: Iterable[str]) -> None:
    """Print a result."""
    click.echo("\n".join(lines))


def show_json(value: Any) -> None:
    """Print a result for a program to read."""
    click.echo(json.dumps(value))


def say(message: str) -> None:
    """Print a note, a warning or an error."""
    from ..report.wording import printable

    click.echo("\n".join(map(printable, message.splitlines())), err=True)


class _Narrator(logging.Handler):
    """A log handler that prints each record as a note on standard error."""

    def emit(self, record: logging.LogRecord) -> None:
        say(self.format(record))


def _narrate(context: click.Context, _: click.Parameter, is_verbose: bool) -> None:
    """Show the package's INFO records until the command ends."""
    if not is_verbose:
        return
    logger, handler = logging.getLogger("deap_asp"), _Narrator()
    level = logger.level

    def restore() -> None:
        logger.removeHandler(handler)
        logger.setLevel(level)

    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    context.find_root().call_on_close(restore)


verbose_option = click.option(
    "--verbose",
    is_flag=True,
    expose_value=False,
    callback=_narrate,
    help="Say why each base, sub-assembly and forced step was chosen.",
)


def announcing_compilation() -> AbstractContextManager[None]:
    """Explain the wait, stage by stage, if kernels turn out not to be cached yet."""
    from ..kernels.compiling.rehearsing import progress
    from ..kernels.jit import on_compilation

    said = click.get_current_context().meta

    def announce() -> None:
        title, done, total = progress()
        stage = f": {title} ({min(done + 1, total)} of {total})" if title else "."
        if "compiling" not in said or (title and said["compiling"] != stage):
            said["compiling"] = stage
            say(f"Compiling for first use{stage}")

    return on_compilation(announce)


def progress_bar() -> "Progress":
    """A bar with the time remaining. It shows only on a terminal, and is gone afterwards."""
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.BarColumn(),
        progress.TimeRemainingColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=Console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
        redirect_stdout=False,
    )

"""The ``deap-asp`` command. Its modules import the library late, so that ``--help`` is quick."""

import atexit
import gc
import io
import sys
import warnings
from typing import Any

import click

from .. import __version__
from .check import check
from .compile import compile_
from .console import BAD_INPUT, FAILED, INTERRUPTED, say
from .new import new
from .pareto import pareto
from .report import report
from .solve import solve
from .trials import trials


class _Commands(click.Group):
    """Turns a user's mistake into a message and an exit code, never a traceback."""

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: say(f"Warning: {message}")
                return super().invoke(ctx)
        except KeyboardInterrupt:
            say("Interrupted.")
            ctx.exit(INTERRUPTED)
        except (BrokenPipeError, click.ClickException, click.exceptions.Exit):
            raise
        except Exception as error:
            from ..model import AspError, InputError

            if not isinstance(error, AspError | OSError):
                raise
            say(f"Error: {error}")
            ctx.exit(BAD_INPUT if isinstance(error, InputError) else FAILED)


@click.group(
    cls=_Commands,
    commands=[check, compile_, new, pareto, report, solve, trials],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="deap-asp")
def main() -> None:
    """Order a product's joints so that tool, direction and fastening change least.

    Try: deap-asp solve stapler
    """
    # Numba leaves so many objects that sweeping them, on the way in and out, slows a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)

"""The options that say what to plan and how to search. They are `solve`'s of the same names."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from .inputs import repeatable

Command = TypeVar("Command", bound=Callable[..., Any])

ALGORITHMS = ["auto", "immune", "guided-ga", "memetic", "exact"]

_SETTINGS = {
    "--time-limit": (float, "S", "Seconds of search. With no limit given, auto takes 10."),
    "--generations": (int, "N", "Stop after N generations; with --seed, this fixes the result."),
    "--memory-limit": (float, "MB", "Memory for the states of auto and exact.  [default: 512]"),
    "--population": (int, "N", "Population of the paper's three algorithms.  [default: 51]"),
    "--cxpb": (float, "P", "Their crossover probability.  [default: 0.7]"),
    "--mutpb": (float, "P", "Their mutation probability.  [default: 0.3]"),
    "--nbest": (int, "N", "How many of the best immune clones.  [default: 15]"),
    "--threshold": (float, "P", "The affinity above which immune prunes.  [default: 0.85]"),
}

seed_option = click.option("--seed", type=int, metavar="N", help="Repeat an earlier search.")
threads_option = click.option(
    "--threads", type=int, metavar="N", help="For auto and exact.  [default: the cores, up to 4]"
)
done_option = repeatable("--done", metavar="IDS", help="The steps already made, in order.")


def search_options(command: Command) -> Command:
    """Add the limits and the parameters; each is None unless given."""
    for flag, (kind, metavar, text) in reversed(_SETTINGS.items()):
        command = click.option(flag, type=kind, metavar=metavar, help=text)(command)
    return command


def disassembly_options(command: Command) -> Command:
    """Add ``--reverse`` and ``--target``."""
    text = "Make only the steps that these need; with --reverse, remove only those in their way."
    command = repeatable("--target", metavar="IDS", help=text)(command)
    return click.option("--reverse", is_flag=True, help="Take the product apart.")(command)

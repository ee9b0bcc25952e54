"""The options that limit and tune a search. They are `solve`'s arguments of the same names."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

ALGORITHM = click.Choice(["auto", "immune", "guided-ga", "memetic", "exact"])

_OPTIONS = [
    ("--time-limit", float, "S", "Seconds of search. With no limit given, auto takes 10."),
    ("--generations", int, "N", "Stop after N generations; with --seed, this fixes the result."),
    ("--memory-limit", float, "MB", "Memory for the beam of auto and exact.  [default: 512]"),
    ("--population", int, "N", "Population of the paper's three algorithms.  [default: 51]"),
    ("--cxpb", float, "P", "Their crossover probability.  [default: 0.7]"),
    ("--mutpb", float, "P", "Their mutation probability.  [default: 0.3]"),
    ("--nbest", int, "N", "How many of the best immune clones.  [default: 15]"),
    ("--threshold", float, "P", "The affinity above which immune prunes.  [default: 0.85]"),
]


def search_options(command: Command) -> Command:
    """Add the options; each is None unless given."""
    for flag, kind, metavar, text in reversed(_OPTIONS):
        command = click.option(flag, type=kind, metavar=metavar, help=text)(command)
    return command

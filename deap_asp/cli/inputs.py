"""The options that say how a product is read, and lists of ids."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from ..model import Problem


@dataclass(frozen=True)
class Reader:
    """`load` with the user's options."""

    options: dict[str, Any]

    def __call__(self, file: str) -> Problem:
        from ..formats import load

        return load(file, **self.options)

    @property
    def files(self) -> list[str]:
        """The files that it reads besides the product's."""
        return [self.options[name] for name in ("precedence", "changeovers") if self.options[name]]


def _weights(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> dict[str, float]:
    weights = {}
    for text in texts:
        name, _sign, number = map(str.strip, text.rpartition("="))
        if name in weights:
            raise click.BadParameter(f"{name} has two weights")
        try:
            weights[name] = float(number if name else "")
        except ValueError:
            raise click.BadParameter(f"{text!r} is not like tool=2.5") from None
    return weights


_OPTIONS = {
    "weights": click.option(
        "--weight",
        "weights",
        multiple=True,
        metavar="NAME=W",
        callback=_weights,
        help="What a change in a column costs; repeatable. Any column can count.",
    ),
    "changeovers": click.option(
        "--changeovers", metavar="FILE", help="A table of attribute, from, to and cost."
    ),
    "precedence": click.option(
        "--precedence", metavar="FILE", help="More precedence: pairs, .IN2, .alb or a 0/1 matrix."
    ),
    "orientation": click.option(
        "--orientation",
        type=click.Choice(["row-before-column", "column-before-row"]),
        help="What a 1 in that matrix means.",
    ),
    "sheet": click.option("--sheet", metavar="NAME", help="The workbook's sheet."),
    "encoding": click.option(
        "--encoding", metavar="NAME", help="The code page of a file that is not Unicode."
    ),
}


def problem_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options, and hand them to the command as one `Reader`, named ``load``."""

    @functools.wraps(command)
    def with_reader(**arguments: Any) -> None:
        reader = Reader({name: arguments.pop(name) for name in _OPTIONS})
        command(load=reader, **arguments)

    decorated: Callable[..., None] = with_reader
    for option in reversed(_OPTIONS.values()):
        decorated = option(decorated)
    return decorated


def steps(text: str | None, problem: Problem, flag: str) -> list[str] | None:
    """The ids that an option lists, or that the file it names does. Ids win over a file."""
    from ..formats import load_sequence
    from ..formats.files import is_file
    from ..formats.tables.ids import Ids
    from ..model import InputError

    if text is None:
        return None
    try:
        return Ids(problem.ids).listed(text)
    except InputError as error:
        if is_file(text):
            return load_sequence(text, problem, done=flag == "--done")
        is_path = text.lower().endswith((".csv", ".tsv", ".xlsx", ".json", ".txt"))
        raise InputError(f"{flag}: {f'{text} does not exist' if is_path else error}") from None

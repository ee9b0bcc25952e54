"""The options that say how a product is read, and lists of ids.

An option that states the problem never drops a value: given twice, it adds up or is refused.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from .console import verbose_option
from .watching import watching_geometry

if TYPE_CHECKING:
    from ..model import Problem


def repeatable(*names: str, help: str, **settings: Any) -> Callable[[Any], Any]:
    """An option whose values add up. The command gets a tuple, unless a callback says otherwise."""
    return click.option(*names, multiple=True, help=f"{help} Repeatable.", **settings)


def once(*names: str, **settings: Any) -> Callable[[Any], Any]:
    """An option with one value, or None. Click itself would keep the last of several."""

    def only(_: click.Context, __: click.Parameter, values: tuple[Any, ...]) -> Any:
        if len(set(values)) > 1:
            raise click.BadParameter(f"it is given as {values[0]} and as {values[-1]}; give one")
        return values[0] if values else None

    return click.option(*names, multiple=True, callback=only, **settings)


def _weights(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> dict[str, float]:
    weights = {}
    for text in texts:
        name, _sign, number = map(str.strip, text.rpartition("="))
        if name in weights:
            raise click.BadParameter(f"{name} has two weights")
        above, slash, below = number.partition("/")
        try:
            weights[name] = float(above if name else "") / float(below if slash else 1)
        except (ValueError, ZeroDivisionError):
            raise click.BadParameter(f"{text!r} is not like tool=2.5 or travel=1/12") from None
    return weights


def _angles(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> Any:
    angles: dict[float, float] = {}
    for text in texts:
        degrees, _sign, number = text.partition("=")
        try:
            angle, cost = float(degrees.rstrip("° ")), float(number)
        except ValueError:
            raise click.BadParameter(f"{text!r} is not like 90=1 or 180=2.5") from None
        if angles.setdefault(angle, cost) != cost:
            raise click.BadParameter(f"{degrees}° has two costs")
    return angles or None


def _interference(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> Any:
    """Each is ``DIR=FILE``, or a workbook, whose own name may hold that sign."""
    parts = [text.partition("=") for text in texts]
    return tuple(
        {direction.strip(): file} if sign and not Path(text).is_file() else text
        for text, (direction, sign, file) in zip(texts, parts, strict=True)
    )


#: By the name of the argument of `load` that each one sets.
_OPTIONS = {
    "weights": repeatable(
        "--weight",
        "weights",
        metavar="NAME=W",
        callback=_weights,
        help="What a change in a column costs. Any column can count.",
    ),
    "changeovers": repeatable(
        "--changeovers", metavar="FILE", help="A table of attribute, from, to and cost."
    ),
    "precedence": repeatable(
        "--precedence", metavar="FILE", help="More precedence: pairs, .IN2, .alb or a 0/1 matrix."
    ),
    "orientation": once(
        "--orientation",
        type=click.Choice(["row-before-column", "column-before-row"]),
        help="What a 1 in that matrix means.",
    ),
    "choice": repeatable(
        "--choice", metavar="COLUMN", help="A list in this column names candidates."
    ),
    "interference": repeatable(
        "--interference",
        metavar="DIR=FILE",
        callback=_interference,
        help="A 0/1 matrix of what is in the way of pulling each part out along DIR; or just a "
        "workbook, with a sheet for each direction.",
    ),
    "ones_mean": once(
        "--ones-mean",
        type=click.Choice(["blocked", "free"]),
        help="What a 1 in those matrices means.",
    ),
    "contacts": repeatable(
        "--contacts", metavar="FILE", help="A matrix or pairs of what touches; nothing may float."
    ),
    "support": repeatable(
        "--support",
        metavar="FILE",
        help="A matrix: each row needs one of its marked columns first.",
    ),
    "angles": repeatable(
        "--angle",
        "angles",
        metavar="DEG=COST",
        callback=_angles,
        help="What a change of direction by that angle costs; other angles go in proportion.",
    ),
    "travel": once(
        "--travel", metavar="FILE", help="A matrix of costs from step to step; inf forbids."
    ),
    "times": once("--times", metavar="COLUMN", help="Add each step's own time to the cost."),
    "table": once(
        "--table", metavar="FILE", help="CAD: the parts' tools, predecessors, directions, groups."
    ),
    "base": once("--base", metavar="ID", help="CAD: the part to start from."),
    "keep": repeatable("--keep", metavar="NAME", help="CAD: take a sub-assembly as bought in."),
    "split": repeatable(
        "--split", metavar="NAME", help="CAD: plan the pieces of a part or unit one by one."
    ),
    "workbench": click.option(
        "--workbench",
        is_flag=True,
        help="CAD: plan for a person, with gravity, holding and turning over, in seconds.",
    ),
    "clearance": once(
        "--clearance", type=float, metavar="MM", help="CAD: how far a move may graze other parts."
    ),
    "sheet": once("--sheet", metavar="NAME", help="The workbook's sheet."),
    "encoding": once(
        "--encoding", metavar="NAME", help="The code page of a file that is not Unicode."
    ),
}
#: Those that name files, which no output may replace.
_FILES = ("changeovers", "precedence", "interference", "contacts", "support", "travel", "table")


@dataclass(frozen=True)
class Reader:
    """A function that reads a product: `load`, with the options that the user gave."""

    options: dict[str, Any]

    def __call__(self, file: str) -> Problem:
        from ..formats import load

        with watching_geometry(file):
            return load(file, **self.options)

    @property
    def files(self) -> list[str]:
        """The files that it reads besides the product's."""
        return _paths([self.options.get(name, ()) for name in _FILES])


def _paths(given: Any) -> list[str]:
    if isinstance(given, str):
        return [given]
    items = given.values() if isinstance(given, dict) else given
    return [path for each in items for path in _paths(each)]


def options_named(*names: str) -> Callable[[Any], Any]:
    """Add some of the options, by the arguments of `load` that they set."""

    def decorate(command: Any) -> Any:
        for name in reversed(names):
            command = _OPTIONS[name](command)
        return command

    return decorate


def problem_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options, and hand them to the command as one `Reader`, named ``load``."""

    @functools.wraps(command)
    def with_reader(**arguments: Any) -> None:
        options = {name: arguments.pop(name) for name in _OPTIONS}
        reader = Reader({name: each for name, each in options.items() if each not in (None, ())})
        command(load=reader, **arguments)

    return options_named(*_OPTIONS)(verbose_option(with_reader))


def steps(given: str | Sequence[str] | None, problem: Problem, flag: str) -> list[str] | None:
    """The ids that each use of an option lists, or those of the file it names with their values."""
    from ..model.given import GivenSteps

    texts = [given] if isinstance(given, str) else given
    return GivenSteps.joined(_listed(text, problem, flag) for text in texts) if texts else None


def _listed(text: str, problem: Problem, flag: str) -> list[str]:
    """The ids in the text, or if it is no list of ids, those in the file that it names."""
    from ..formats import load_sequence
    from ..formats.faults import Faults
    from ..formats.files import is_file
    from ..formats.sequences.earlier import listed_ids
    from ..formats.tables.ids import Ids
    from ..model import InputError

    faults = Faults(flag)
    known = problem.assembly.labels if problem.assembly else problem.ids
    try:
        labels = listed_ids(text, problem, Ids(known, faults))
    except InputError as error:
        if is_file(text):
            return load_sequence(text, problem, done=flag == "--done")
        is_path = text.lower().endswith((".csv", ".tsv", ".xlsx", ".json", ".txt"))
        raise InputError(f"{flag}: {f'{text} does not exist' if is_path else error}") from None
    faults.check()
    if problem.assembly and flag != "--target":
        for label in labels:
            if (step := problem.assembly.step_of(label)) != label:
                faults.stop(None, f"{label} goes in with the sub-assembly {step}; list only that")
    return labels

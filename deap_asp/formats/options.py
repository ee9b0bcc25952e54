"""What the user gives beside a product's own file: the arguments of `load`."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from ..model import InputError
from ..model.weights import Changeovers
from .files import FilePath

ORIENTATIONS = ("row-before-column", "column-before-row")
MEANINGS_OF_ONE = ("blocked", "free")

Weights = Mapping[str, float]
Angles = Mapping[float, float]
Precedence = FilePath | Iterable[FilePath | tuple[str, str]]
ChangeoverTables = FilePath | Changeovers | Sequence[FilePath | Changeovers]
#: A file, an array or a data frame; or, but for travel, pairs of ids.
Matrix = FilePath | ArrayLike | Iterable[tuple[str, str]]
Interference = FilePath | Mapping[str, Matrix] | Sequence[FilePath | Mapping[str, Matrix]]
Times = str | Mapping[str, float] | Iterable[float]


@dataclass
class Options:
    """The arguments of `load`, checked and in a uniform shape.

    Those that add up become lists, to which a product's workbook adds its own sheets.
    """

    weights: Any = None
    precedence: Any = None
    orientation: str | None = None
    changeovers: Any = None
    choice: Any = None
    interference: Any = None
    ones_mean: str | None = None
    contacts: Any = None
    support: Any = None
    angles: Any = None
    travel: Any = None
    times: Any = None
    table: FilePath | None = None
    base: str | None = None
    keep: Any = None
    split: Any = None
    workbench: bool = False
    clearance: float | None = None
    sheet: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.weights is not None and not isinstance(self.weights, Mapping):
            raise InputError(f"weights must map column names to numbers, not {self.weights!r}")
        self.weights = {str(name): weight for name, weight in (self.weights or {}).items()}
        if not isinstance(self.workbench, bool):
            raise InputError(f"workbench is True or False, not {self.workbench!r}")
        self._require_among("orientation", ORIENTATIONS)
        self._require_among("ones_mean", MEANINGS_OF_ONE)
        self.precedence, self.changeovers = _each_of(self.precedence), _each_of(self.changeovers)
        self.choice = [str(name) for name in _each_of(self.choice)]
        self.keep = [str(name) for name in _each_of(self.keep)]
        self.split = [str(name) for name in _each_of(self.split)]
        self.support = _matrices(self.support)
        self.interference = _each_of(self.interference)
        self.contacts, self.travel = _matrices(self.contacts), _matrices(self.travel)

    def refuse(self, names: Iterable[str], reason: str) -> None:
        """Refuse those of the arguments that were given, rather than pass them over."""
        given = [name for name in names if _is_given(getattr(self, name))]
        if given:
            raise InputError(f"{reason}: it takes no {' or '.join(given).replace('_', '-')}")

    def _require_among(self, name: str, allowed: tuple[str, ...]) -> None:
        if (value := getattr(self, name)) not in (None, *allowed):
            raise InputError(f"{name} is {' or '.join(allowed)}, not {value!r}")


def _is_given(value: object) -> bool:
    return bool(value) if isinstance(value, bool | dict | list | tuple) else value is not None


def is_path(value: object) -> bool:
    """Whether an argument names a file, rather than holding the data itself."""
    return isinstance(value, str | os.PathLike)


def _each_of(value: Any) -> list[Any]:
    """The items of an argument that takes one thing or a list of them."""
    if value is None:
        return []
    is_one = is_path(value) or isinstance(value, Mapping) or not isinstance(value, Iterable)
    return [value] if is_one else list(value)


def _matrices(value: Any) -> list[Any]:
    """A list of files is several; any other list is one matrix, or its pairs."""
    if isinstance(value, Iterator):
        value = list(value)
    if isinstance(value, list | tuple) and value and all(map(is_path, value)):
        return list(value)
    return [] if value is None else [value]

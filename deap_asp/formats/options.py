"""What the user gives beside a product's own file: the arguments of `load`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..model import InputError
from ..model.costs import Changeovers
from .files import FilePath

ORIENTATIONS = ("row-before-column", "column-before-row")

Weights = Mapping[str, float]
Precedence = FilePath | Iterable[FilePath | tuple[str, str]]
ChangeoverTables = FilePath | Changeovers | Sequence[FilePath | Changeovers]


@dataclass
class Options:
    """Each field is the argument of that name, and None if it was not given."""

    weights: Any = None
    precedence: Precedence | None = None
    orientation: str | None = None
    changeovers: ChangeoverTables | None = None
    sheet: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.weights is not None and not isinstance(self.weights, Mapping):
            raise InputError(f"weights must map column names to numbers, not {self.weights!r}")
        self.weights = {str(name): weight for name, weight in (self.weights or {}).items()}
        self._require_among("orientation", ORIENTATIONS)

    def refuse(self, names: Iterable[str], reason: str) -> None:
        """Refuse those of the arguments that were given, rather than pass them over."""
        given = [name for name in names if _is_given(getattr(self, name))]
        if given:
            raise InputError(f"{reason}: it takes no {' or '.join(given).replace('_', '-')}")

    def _require_among(self, name: str, allowed: tuple[str, ...]) -> None:
        if (value := getattr(self, name)) not in (None, *allowed):
            raise InputError(f"the {name} is {' or '.join(allowed)}, not {value!r}")


def _is_given(value: object) -> bool:
    return value is not None and not (isinstance(value, dict | list | tuple) and not value)


def is_path(value: object) -> bool:
    """Whether an argument names a file, rather than holding the data itself."""
    return isinstance(value, str | os.PathLike)


def each_of(value: Any) -> list[Any]:
    """The items of an argument that takes one thing or a list of them."""
    if value is None:
        return []
    is_one = is_path(value) or isinstance(value, Mapping) or not isinstance(value, Iterable)
    return [value] if is_one else list(value)

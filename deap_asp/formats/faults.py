"""Telling the user everything that is wrong with a file at once."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NoReturn

from ..model import InputError
from ..model.errors import some_of

_SCREENFUL = 20
_LONGEST_QUOTE = 60
_collected: ContextVar[list[tuple[str, str]] | None] = ContextVar("collected", default=None)


class Faults:
    """A collector of what is wrong or doubtful in one file, so that all is reported at once.

    Rows with the same fault share a line, and a screenful of faults ends the reading.
    """

    def __init__(self, source: str, unit: str = "row") -> None:
        self._source, self._unit = source, unit
        self._places: dict[str, list[object]] = {}
        self._doubts: dict[str, list[tuple[object, str]]] = {}
        #: The row that is being read.
        self.place: object = None

    def add(self, place: object, cause: str) -> None:
        """Note a fault in a row, or with None in the file as a whole."""
        if cause not in self._places and len(self._places) == _SCREENFUL:
            self._raise("… and more; mend these first")
        self._places.setdefault(cause, []).append(place)

    def doubt(self, place: object, text: str, reading: str) -> None:
        """Note how a cell that could mean two things is read. Like cells share one warning."""
        self._doubts.setdefault(reading, []).append((place, text))

    @contextmanager
    def at(self, place: object) -> Iterator[None]:
        """Note an `InputError` as a fault of this row, and go on."""
        self.place = place
        try:
            yield
        except InputError as error:
            self.add(place, str(error))

    def stop(self, place: object, cause: str) -> NoReturn:
        """Note a fault after which nothing more can be read, and raise."""
        self.add(place, cause)
        self._raise()

    def check(self) -> None:
        """Raise an `InputError` that lists the faults, if there are any; or else warn of doubts."""
        if self._places:
            self._raise()
        for reading, cells in self._doubts.items():
            (place, text), others = cells[0], len(set(cells)) - 1
            more = f" (and {others:,} more like it)" * bool(others)
            warn(self._source, f"{self._where([place])}{quoted(text)}{more} {reading}")
        self._doubts.clear()

    def located(self, place: object) -> str:
        """The file and the row, for a message that is worded later."""
        return f"{self._source}: {self._where([place])}".removesuffix(": ")

    def _raise(self, *ending: str) -> NoReturn:
        lines = [self._where(places) + cause for cause, places in self._places.items()]
        if len(lines) == 1:
            raise InputError(f"{self._source}: {lines[0]}") from None
        raise InputError("\n  ".join([f"{self._source} has faults:", *lines, *ending])) from None

    def _where(self, places: list[object]) -> str:
        rows = [place for place in dict.fromkeys(places) if place is not None]
        return f"{self._unit}{'s' * (len(rows) > 1)} {some_of(rows)}: " if rows else ""


def quoted(text: str) -> str:
    """A cell's text for a message, cut short if need be."""
    return f"'{text[:_LONGEST_QUOTE]}{'…' * (len(text) > _LONGEST_QUOTE)}'"


def warn(source: str, message: str) -> None:
    """Point out something that is allowed, but may not be meant."""
    if (collected := _collected.get()) is not None:
        collected.append((source, message))
    else:
        warnings.warn(f"{source}: {message}", stacklevel=2)


@contextmanager
def collected_warnings() -> Iterator[list[tuple[str, str]]]:
    """Hold back what this thread passes to `warn`, in a list of sources and messages.

    `warnings.catch_warnings` would take those of all other threads too.
    """
    collected: list[tuple[str, str]] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)

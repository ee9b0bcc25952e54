"""One finished trial, and the form in which it is stored."""

import platform
from dataclasses import dataclass, field
from functools import cache
from importlib import metadata
from typing import Any, NamedTuple

from .. import __version__
from ..formats.documents import CAD_FORMAT_FIELD
from ..model import Problem
from ..pickling import public
from ..plans import Milestone, Result

#: A trial as JSON holds it.
Record = dict[str, Any]

_PLAIN_FIELDS = (
    *("algorithm", "trial", "seed", "sequence", "lower_bound", "optimal", "stopped_by"),
    *("generations", "evaluations", "seconds", "settings", "versions"),
)
# Every trial of a CAD assembly would repeat these, and a stored one has no assembly.
_GEOMETRY = ("moves", "parts", "notes", CAD_FORMAT_FIELD)


class Key(NamedTuple):
    """A trial's identity. Trials count from 1."""

    problem: str
    algorithm: str
    trial: int

    def __str__(self) -> str:
        return f"{self.problem}, {self.algorithm}, trial {self.trial}"


@public
@dataclass(frozen=True, kw_only=True)
class Trial(Result):
    """The `Result` of one trial. Its ``algorithm`` is the label that the experiment gave it.

    Attributes
    ----------
    trial
        Its number, from 1.
    settings
        The algorithm's settings.
    versions
        Those of Python and of the libraries, where the trial ran.
    """

    trial: int
    settings: dict[str, Any] = field(repr=False)
    versions: dict[str, str] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """A `Result`'s object, with the trial's number and its evaluations, less any geometry."""
        return _without_geometry(super().to_dict()) | {
            "trial": self.trial,
            "evaluations": self.evaluations,
        }


def record_of(key: Key, result: Result, settings: dict[str, Any]) -> Record:
    """All that is kept of a trial."""
    return {
        **_without_geometry(result.to_dict()),
        **key._asdict(),
        "evaluations": result.evaluations,
        "settings": settings,
        "versions": _versions(),
        "history": [list(milestone) for milestone in result.history],
    }


def trial_of(record: Record, problem: Problem) -> Trial:
    """The reverse of `record_of`. The sequence is checked and scored afresh."""
    history = [Milestone(*milestone) for milestone in record["history"]]
    fields = {name: record[name] for name in _PLAIN_FIELDS}
    return Trial(problem=problem, history=history, reverse=record.get("reverse", False), **fields)


def _without_geometry(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if name not in _GEOMETRY}


@cache
def _versions() -> dict[str, str]:
    libraries = {name: metadata.version(name) for name in ("deap", "numba", "numpy", "scoop")}
    return {"python": platform.python_version(), "deap-asp": __version__, **libraries}

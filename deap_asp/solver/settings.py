"""Which algorithm takes which setting, and the defaults."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..model import InputError
from ..model.checks import require_count, require_number
from ..model.errors import did_you_mean

_LIMITS = ("time_limit", "generations")
_GENETIC = (*_LIMITS, "population", "cxpb", "mutpb")

#: The settings that each algorithm takes.
ALGORITHMS = {
    "auto": (*_LIMITS, "memory_limit"),
    "immune": (*_GENETIC, "nbest", "threshold"),
    "guided-ga": _GENETIC,
    "memetic": _GENETIC,
    "exact": (*_LIMITS, "memory_limit"),
}

_LIMIT_IF_NONE_GIVEN: dict[str, dict[str, Any]] = {"auto": {"time_limit": 10.0}, "exact": {}}
_PAPER_LIMIT = {"generations": 1500}
_CHECKS: dict[str, Callable[[str, Any], float]] = {
    "time_limit": require_number,
    "generations": require_count,
    **dict.fromkeys(("population", "nbest"), partial(require_count, least=1)),
    **dict.fromkeys(("cxpb", "mutpb", "threshold"), partial(require_number, most=1)),
    "memory_limit": partial(require_number, least=1),
}


@dataclass(frozen=True)
class Settings:
    """An algorithm and its checked settings. The defaults are the paper's for its printer."""

    algorithm: str
    time_limit: float | None = None
    generations: int | None = None
    population: int = 51
    cxpb: float = 0.7
    mutpb: float = 0.3
    nbest: int = 15
    threshold: float = 0.85
    memory_limit: float = 512

    def __post_init__(self) -> None:
        for name, require in _CHECKS.items():
            if getattr(self, name) is not None:
                vars(self)[name] = require(name, getattr(self, name))

    @classmethod
    def of(cls, algorithm: str, **given: Any) -> "Settings":
        """Fill in whatever is None, and refuse a setting that the algorithm would ignore."""
        if algorithm not in ALGORITHMS:
            raise InputError(
                f"there is no algorithm {algorithm!r}{did_you_mean(str(algorithm), ALGORITHMS)}; "
                f"choose from {', '.join(ALGORITHMS)}"
            )
        given = {name: value for name, value in given.items() if value is not None}
        for name in given:
            if name not in _CHECKS:
                raise InputError(f"there is no setting {name}{did_you_mean(name, _CHECKS)}")
            if name not in ALGORITHMS[algorithm]:
                takers = ", ".join(other for other, taken in ALGORITHMS.items() if name in taken)
                raise InputError(
                    f"the {algorithm} algorithm has no use for {name}; it is for {takers}"
                )
        if not given.keys() & set(_LIMITS):
            given |= _LIMIT_IF_NONE_GIVEN.get(algorithm, _PAPER_LIMIT)
        return cls(algorithm, **given)

    def in_use(self) -> dict[str, Any]:
        """The settings that the algorithm takes, by name."""
        return {name: getattr(self, name) for name in ALGORITHMS[self.algorithm]}

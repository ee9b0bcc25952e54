"""Which algorithm takes which setting, and the defaults."""

from dataclasses import dataclass, fields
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
        if self.time_limit is not None:
            require_number("time_limit", self.time_limit)
        if self.generations is not None:
            require_count("generations", self.generations)
        for name in ("population", "nbest"):
            require_count(name, getattr(self, name), least=1)
        for name in ("cxpb", "mutpb", "threshold"):
            require_number(name, getattr(self, name), most=1)
        require_number("memory_limit", self.memory_limit, least=1)

    @classmethod
    def of(cls, algorithm: str, **given: Any) -> "Settings":
        """Fill in whatever is None, and refuse a setting that the algorithm would ignore."""
        if algorithm not in ALGORITHMS:
            raise InputError(
                f"there is no algorithm {algorithm!r}{did_you_mean(str(algorithm), ALGORITHMS)}; "
                f"choose from {', '.join(ALGORITHMS)}"
            )
        given = {name: value for name, value in given.items() if value is not None}
        known = [field.name for field in fields(cls)]
        for name in given:
            if name not in known:
                raise InputError(f"there is no setting {name}{did_you_mean(name, known)}")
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

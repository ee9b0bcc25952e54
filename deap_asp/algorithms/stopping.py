"""Stopping rules. They keep no state, so one rule serves any number of runs."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from ..model import InputError
from ..model.checks import require_count, require_number
from ..pickling import pickled_within, public


@public
@dataclass(frozen=True)
class Progress:
    """Where a run stands after a generation. Stopping rules and callbacks receive one.

    Attributes
    ----------
    gen
        The generation just finished; 0 is the initial population.
    seconds
        The time since the run began.
    evaluations
        The evaluations so far.
    stagnation
        The generations since the best fitness last improved.
    best
        The best individual of the run.
    population
        The population itself: a callback may change it.
    """

    gen: int
    seconds: float
    evaluations: int
    stagnation: int
    best: Any
    population: list[Any] = field(repr=False)


Rule = Callable[[Progress], bool]
#: A rule, any function of a `Progress`, or several of them, of which the first to hold stops.
Stop = Rule | Iterable[Rule] | None


class _Combinable:
    """Gives rules ``a | b`` (either holds) and ``a & b`` (both do)."""

    def __call__(self, progress: Progress) -> bool:
        raise NotImplementedError

    def __or__(self, other: Rule) -> _Combined:
        return _Combined(any, (self, other))

    def __and__(self, other: Rule) -> _Combined:
        return _Combined(all, (self, other))

    __ror__, __rand__ = __or__, __and__


@pickled_within(Progress, "CombinedRule")
@dataclass(frozen=True)
class _Combined(_Combinable):
    verdict: Callable[[Iterable[bool]], bool]
    rules: tuple[Rule, ...]

    def __call__(self, progress: Progress) -> bool:
        return self.verdict(rule(progress) for rule in self.rules)


@public
@dataclass(frozen=True)
class TimeLimit(_Combinable):
    """Stop after the generation in which ``seconds`` have passed."""

    seconds: float

    def __post_init__(self) -> None:
        require_number("seconds", self.seconds)

    def __call__(self, progress: Progress) -> bool:
        return progress.seconds >= self.seconds


@public
@dataclass(frozen=True)
class Stagnation(_Combinable):
    """Stop after ``generations`` in a row without a better best."""

    generations: int

    def __post_init__(self) -> None:
        require_count("generations", self.generations, least=1)

    def __call__(self, progress: Progress) -> bool:
        return progress.stagnation >= self.generations


@public
@dataclass(frozen=True)
class Target(_Combinable):
    """Stop once the best's first fitness value is ``value`` or better, by its weight's sign."""

    value: float

    def __post_init__(self) -> None:
        require_number("the size of the target", abs(self.value))

    def __call__(self, progress: Progress) -> bool:
        fitness = progress.best.fitness
        target = self.value * fitness.weights[0]
        return fitness.wvalues[0] >= target - 1e-12 * abs(target)


def as_rule(stop: Stop) -> Rule:
    """One rule for whatever was passed as ``stop=``."""
    rules = tuple(stop) if isinstance(stop, Iterable) else () if stop is None else (stop,)
    for rule in rules:
        if not callable(rule) or isinstance(rule, type):
            raise InputError(f"stop must be a rule, such as TimeLimit(10), not {rule!r}")
    return _Combined(any, rules)

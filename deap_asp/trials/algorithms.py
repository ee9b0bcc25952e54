"""What an experiment compares: our algorithms with their settings, and the user's functions."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ..model import InputError, Problem
from ..plans import Result
from ..solver import solve
from ..solver.searches import compile_kernels
from ..solver.settings import ALGORITHMS, Settings
from .custom import Custom

Choice = str | Mapping[str, Any] | Callable[[Problem, int], Any]
Choices = Choice | Iterable[Choice] | Mapping[str, Choice]


@dataclass(frozen=True)
class BuiltIn:
    """One of `solve`'s algorithms."""

    settings: Settings

    def described(self) -> dict[str, Any]:
        """What must stay the same for trials to belong together."""
        return {"algorithm": self.settings.algorithm, **self.settings.in_use()}

    def prepare(self, problem: Problem) -> None:
        """Compile the kernels that it may need."""
        compile_kernels(problem, self.settings.algorithm)

    def run(self, problem: Problem, seed: int) -> Result:
        """One trial."""
        return solve(problem, seed=seed, **self.described())


Algorithm = BuiltIn | Custom


def algorithms_of(choices: Choices, shared: Mapping[str, Any]) -> dict[str, Algorithm]:
    """The algorithms by label. Each shared setting goes to the algorithms that take it."""
    shared = {name: value for name, value in shared.items() if value is not None}
    algorithms: dict[str, Algorithm] = {}
    for label, choice in _labelled(choices):
        if label in algorithms:
            raise InputError(f"two algorithms are called {label}; give each its own label")
        algorithms[label] = Custom(choice) if callable(choice) else _built_in(choice, shared)
    if not algorithms:
        raise InputError("there is no algorithm to try")
    taken = {n for c in algorithms.values() if isinstance(c, BuiltIn) for n in c.described()}
    for name in shared.keys() - taken:
        others = ", ".join(sorted(taken - {"algorithm"})) or "none"
        raise InputError(f"none of these algorithms has a use for {name}; they take {others}")
    return algorithms


def _labelled(choices: Choices) -> list[tuple[str, Any]]:
    if isinstance(choices, Mapping) and "algorithm" not in choices:
        return [(str(label), choice) for label, choice in choices.items()]
    listed = choices if isinstance(choices, Iterable) else [choices]
    return [(_label(c), c) for c in ([choices] if isinstance(choices, str | Mapping) else listed)]


def _label(choice: Any) -> str:
    if isinstance(choice, Mapping):
        given = [f"{name}={value}" for name, value in choice.items() if name != "algorithm"]
        return f"{choice.get('algorithm', 'auto')}:{','.join(given)}".rstrip(":")
    return Custom(choice).name if callable(choice) else str(choice)


def _parsed(text: str) -> dict[str, Any]:
    """The reverse of `_label`."""
    name, _colon, listed = text.partition(":")
    try:
        pairs = [item.split("=") for item in listed.split(",") if listed]
        own = {key.strip().replace("-", "_"): json.loads(value) for key, value in pairs}
    except ValueError:
        raise InputError(
            f"{text!r} must give each setting a number, like immune:nbest=5,cxpb=0.9"
        ) from None
    return own | {"algorithm": name}


def _built_in(choice: Any, shared: Mapping[str, Any]) -> BuiltIn:
    own = dict(choice) if isinstance(choice, Mapping) else _parsed(str(choice))
    if callable(own.get("algorithm")):
        raise InputError("give a function its settings with functools.partial, not a dictionary")
    algorithm = str(own.pop("algorithm", "auto"))
    taken = {name: shared[name] for name in ALGORITHMS.get(algorithm, ()) if name in shared}
    return BuiltIn(Settings.of(algorithm, **taken | own))

"""The names under which pickles find our classes and functions.

A pickle holds the module and the name of what it refers to. Ours are public ones, so files can
move. The first release wrote its own modules' names, and those are redirected here.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, TypeVar

Named = TypeVar("Named", bound=Callable[..., Any])

_PACKAGE = "deap_asp"
# Format 1's modules that are gone, and where their contents went.
_MOVED = {
    "deap_asp.datasets.loading": "deap_asp.formats.loading",
    "deap_asp.solver.front": "deap_asp.plans.front",
    "deap_asp.solver.plan": "deap_asp.plans.plan",
    "deap_asp.solver.result": "deap_asp.plans.result",
}


def public(value: Named) -> Named:
    """Have an exported class or function pickled as ``deap_asp.name``."""
    value.__module__ = _PACKAGE
    return value


def pickled_within(owner: Any, name: str) -> Callable[[Named], Named]:
    """Have something that is not exported pickled as ``deap_asp.owner.name``."""

    def rename(value: Named) -> Named:
        setattr(owner, name, value)
        value.__qualname__ = f"{owner.__qualname__}.{name}"
        return public(value)

    return rename


class _MovedModules:
    """An importer that stands in for the modules in `_MOVED`."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        contents = vars(import_module(_MOVED[module.__name__]))
        vars(module).update({name: contents[name] for name in contents if name[:2] != "__"})


def redirect_moved_modules() -> None:
    """Let the first release's pickles import what they name."""
    sys.meta_path.append(_MovedModules())

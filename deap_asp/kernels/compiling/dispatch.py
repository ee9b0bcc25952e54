"""What a call of a kernel does when there is no machine code for its arguments yet."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from numba.core import types
from numba.core.registry import CPUDispatcher

from .cache import KernelCache
from .pipeline import INNER, OUTER, KernelCompiler

_LISTENERS: list[Callable[[], None]] = []


class Kernel(CPUDispatcher):
    """A function that is loaded from the cache, or else compiled, when it is first called."""

    def __init__(self, function: Callable[..., Any], *, allocates: bool) -> None:
        self._options = {} if allocates else {"_nrt": False}
        super().__init__(function, {}, OUTER | self._options, KernelCompiler)
        self._cache = KernelCache(function)

    @cached_property
    def _callee(self) -> CPUDispatcher:
        return CPUDispatcher(self.py_func, {}, INNER | self._options)

    @property
    def _numba_type_(self) -> types.Dispatcher:
        """Another kernel that calls this one gets a copy of its own, with no way in from Python."""
        return types.Dispatcher(self._callee)

    def compile(self, argument_types: tuple) -> Callable[..., Any]:
        if self._cache.has(argument_types):
            return super().compile(argument_types)
        for notify in _LISTENERS:
            notify()
        with self._cache.sole_compiler(argument_types), _without_garbage_collection():
            return super().compile(argument_types)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Numba makes so many objects that looking through them costs a tenth of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def on_compilation(notify: Callable[[], None]) -> Iterator[None]:
    """Call ``notify`` whenever a kernel has to be compiled rather than loaded from the cache."""
    _LISTENERS.append(notify)
    try:
        yield
    finally:
        _LISTENERS.remove(notify)

"""What a call of a kernel does when there is no machine code for its arguments yet."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import Any

from numba.core import types
from numba.core.registry import CPUDispatcher

from .cache import KernelCache
from .clock import clock
from .pipeline import INNER, OUTER, KernelCompiler
from .references import by_reference
from .uncompiled import Uncompiled
from .values import NeedsCompiling

_LISTENERS: list[Callable[[], None]] = []
# An entry for each `always_compiling` that is open.
_INSISTING: list[None] = []


class Callee(CPUDispatcher):
    """A function that only kernels call."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        super().__init__(function, {}, INNER | options)

    def get_call_template(self, argument_types: tuple, keywords: dict) -> Any:
        """Numba would compile it anew for each constant that it is called with."""
        return super().get_call_template(tuple(map(types.unliteral, argument_types)), keywords)


class Kernel(CPUDispatcher):
    """A function that is loaded from the cache when it is first called.

    If it is not there, it runs uncompiled for as long as that is quicker, and is then compiled.
    """

    def __init__(self, function: Callable[..., Any], *, allocates: bool) -> None:
        self._options = {} if allocates else {"_nrt": False}
        super().__init__(function, {}, OUTER | self._options, KernelCompiler)
        self._cache = KernelCache(function)

    @cached_property
    def _callee(self) -> Callee:
        return Callee(self.py_func, **self._options)

    @property
    def _numba_type_(self) -> types.Dispatcher:
        """Another kernel that calls this one gets a copy of its own, with no way in from Python."""
        return types.Dispatcher(self._callee)

    def typeof_pyval(self, value: Any) -> types.Type:
        """Numba asks this for an argument's type."""
        kind = by_reference(super().typeof_pyval(value))
        self._types_active_call.add(kind)
        return kind

    @cached_property
    def _uncompiled(self) -> Uncompiled:
        return Uncompiled(self)

    def _compile_for_args(self, *arguments: Any) -> Callable[..., Any]:
        """Numba asks this for something to call with the arguments."""
        if self._cache.was_empty and not _INSISTING and not self.overloads:
            with suppress(NeedsCompiling), clock.stopped(), _without_garbage_collection():
                result = self._uncompiled(*arguments)
                return lambda *_: result
        return super()._compile_for_args(*arguments)

    def compile(self, argument_types: tuple) -> Callable[..., Any]:
        with clock.stopped():
            if self._cache.has(argument_types):
                return super().compile(argument_types)
            for notify in _LISTENERS:
                notify()
            with self._cache.sole_compiler(argument_types), _without_garbage_collection():
                return super().compile(argument_types)


@contextmanager
def always_compiling() -> Iterator[None]:
    """Let no kernel run uncompiled meanwhile, in any thread."""
    _INSISTING.append(None)
    try:
        yield
    finally:
        _INSISTING.pop()


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """It would take a tenth of the time of compiling, or all that an uncompiled kernel has."""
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


def is_cached(kernel: Any) -> bool:
    """Whether the kernel has been compiled, here or before."""
    return bool(kernel.overloads) or not kernel._cache.was_empty

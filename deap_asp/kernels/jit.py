"""The decorators that compile kernels: lazily, and cached wherever a folder is writable.

Kernels release the GIL.
"""

import hashlib
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

_njit: Any = partial(numba.njit, error_model="numpy", no_cfunc_wrapper=True, nogil=True)
_RELATIVE_IMPORT = re.compile(rb"^from (\.+)([\w.]+) import", re.MULTILINE)


@cache
def _fingerprint(path: Path) -> str:
    """A digest of a module's source, and of all that it imports from this package."""
    if not path.is_file():
        return ""
    source = path.read_bytes()
    digest = hashlib.sha256(source)
    for dots, name in _RELATIVE_IMPORT.findall(source):
        imported = path.parents[len(dots) - 1].joinpath(*name.decode().split("."))
        digest.update(_fingerprint(imported.with_suffix(".py")).encode())
    return digest.hexdigest()[:12]


def _cached(function: Function, **options: bool) -> Function:
    # Numba names its cache after the function, and watches only the function's own file.
    function.__qualname__ += "_" + _fingerprint(Path(function.__code__.co_filename))
    try:
        return _njit(cache=True, **options)(function)
    except RuntimeError:  # Neither the package's folder nor the user's cache is writable.
        return _njit(**options)(function)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and that allocates nothing.

    Reference counting is off: with tuples of arrays it costs more than the work itself.
    """
    return _cached(function, _nrt=False)


def allocating_kernel(function: Function) -> Function:
    """Compile a function that Python calls, and that makes its own scratch arrays."""
    return _cached(function)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. It is inlined into them and cached with them."""
    return _njit(_nrt=False, no_cpython_wrapper=True, forceinline=True)(function)


class _FirstCompilation(event.Listener):
    def __init__(self, notify: Callable[[], None]) -> None:
        self._pending = [notify]

    def on_start(self, event: event.Event) -> None:
        if self._pending:
            self._pending.pop()()

    def on_end(self, event: event.Event) -> None:
        pass


@contextmanager
def on_compilation(notify: Callable[[], None]) -> Iterator[None]:
    """Call ``notify`` once if a kernel has to be compiled rather than loaded from the cache."""
    with event.install_listener("numba:compile", _FirstCompilation(notify)):
        yield

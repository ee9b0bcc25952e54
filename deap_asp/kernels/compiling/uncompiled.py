"""Running a kernel as plain Python, which for a small problem is over before compiling would be.

The result is the compiled kernel's. If that is in doubt, or it takes too long, all that the kernel
wrote is undone, so that it can be compiled and called again.
"""

import threading
import time
from collections.abc import Callable, Iterator
from functools import partial
from types import CodeType, FunctionType, SimpleNamespace
from typing import Any

import numpy as np
from numba.core.dispatcher import Dispatcher
from numba.cpython.unsafe.numbers import trailing_zeros

from .values import NeedsCompiling, as_in_kernel, cast_to

#: The processor time that a kernel may take uncompiled, for each line of it and of all that it
#: calls. That is about a quarter of what compiling it takes.
SECONDS_A_LINE = 0.003
_WRITES_BETWEEN_CHECKS = 1000


class _Call(threading.local):
    """The call in progress in this thread."""

    writes: list[tuple[Any, Any, Any]]
    deadline: float


_CALL = _Call()


def _before_write(array: Any, index: Any, old: Any) -> None:
    writes = _CALL.writes
    writes.append((array, index, old))
    if not len(writes) % _WRITES_BETWEEN_CHECKS and time.thread_time() > _CALL.deadline:
        raise NeedsCompiling


def _number_type(kind: type) -> Callable[[Any], Any]:
    """A stand-in for such as ``np.int32``. It casts, and NumPy takes it as an array's type."""
    cast = partial(cast_to(kind))
    vars(cast)["dtype"] = np.dtype(kind)
    return cast


def _allocator(make: Callable[..., np.ndarray]) -> Callable[..., Any]:
    return lambda *arguments: as_in_kernel(make(*arguments), _before_write)


def _float_function(function: Callable[[float], Any]) -> Callable[[float], float]:
    return lambda value: float(function(value))


_SIGNED, _UNSIGNED = ("int8", "int16", "int32", "int64"), ("uint8", "uint16", "uint32", "uint64")
_NUMBER_TYPES = ("bool_", *_SIGNED, *_UNSIGNED, "float64")
# Only what gives the very same bits. NumPy's `exp`, for one, does not.
_NUMPY = SimpleNamespace(
    inf=np.inf,
    **{name: _number_type(getattr(np, name)) for name in _NUMBER_TYPES},
    **{name: _allocator(getattr(np, name)) for name in ("empty", "zeros", "ones", "full")},
    **{name: _float_function(getattr(np, name)) for name in ("floor", "ceil", "sqrt")},
)
_STAND_INS: dict[int, Any] = {
    id(np): _NUMPY,
    id(trailing_zeros): lambda word: (int(word) & -int(word)).bit_length() - 1,
    **{id(getattr(np, name)): getattr(_NUMPY, name) for name in _NUMBER_TYPES},
}


class Uncompiled:
    """A kernel as plain Python, with the time that it may still take."""

    def __init__(self, kernel: Dispatcher) -> None:
        copies: dict[Dispatcher, FunctionType] = {}
        self._function = _copy(kernel, copies)
        codes = [code for each in copies.values() for code in _codes_within(each.__code__)]
        lines = sum(len({line for *_, line in code.co_lines()}) for code in codes)
        self._seconds_left = SECONDS_A_LINE * lines

    def __call__(self, *arguments: Any) -> Any:
        """What the kernel returns. After `NeedsCompiling`, the arguments are as they were."""
        if self._seconds_left <= 0:
            raise NeedsCompiling
        started, writes = time.thread_time(), list[tuple[Any, Any, Any]]()
        _CALL.writes, _CALL.deadline = writes, started + self._seconds_left
        try:
            return _plain(self._function(*as_in_kernel(arguments, _before_write)))
        except BaseException as error:
            for array, index, old in reversed(writes):
                array[index] = old
            if not isinstance(error, Exception):  # Ctrl-C never leaves a kernel's work half done.
                raise
            self._seconds_left = 0  # Also after a division by zero, which a kernel takes calmly.
            raise NeedsCompiling from error
        finally:
            self._seconds_left -= time.thread_time() - started


def _copy(kernel: Dispatcher, copies: dict[Dispatcher, FunctionType]) -> FunctionType:
    """The kernel's function, with a stand-in for each global name that it uses."""
    if kernel not in copies:
        function, names = kernel.py_func, dict[str, Any]()
        copies[kernel] = FunctionType(function.__code__, names, argdefs=function.__defaults__)
        used = {name for code in _codes_within(function.__code__) for name in code.co_names}
        for name in used & function.__globals__.keys():
            value = function.__globals__[name]
            if isinstance(value, Dispatcher):
                names[name] = _copy(value, copies)
            else:
                names[name] = _STAND_INS.get(id(value)) or as_in_kernel(value, _before_write)
    return copies[kernel]


def _codes_within(code: CodeType) -> Iterator[CodeType]:
    """A function's code, and that of its comprehensions."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes_within(constant)


def _plain(result: Any) -> Any:
    """A result as a compiled kernel hands it to Python."""
    if isinstance(result, tuple):
        return tuple(map(_plain, result))
    if isinstance(result, int) and not isinstance(result, bool):
        return int(result)
    return getattr(result, "array", result)

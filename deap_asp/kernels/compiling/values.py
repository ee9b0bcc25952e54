"""Numbers and arrays that behave in Python as they do in a compiled kernel.

NumPy's own scalars do not: a ``uint32`` less 1 wraps at 0, where Numba widens it first. So arrays
are read as Python's numbers, and only 64-bit words keep a type of their own. Wherever the result
might still differ, an exception is raised.
"""

import operator
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

_ALL, _SIGN = 2**64 - 1, 2**63

#: Called before each write with the array, the place and what it held.
BeforeWrite = Callable[[Any, Any, Any], None]


class NeedsCompiling(Exception):
    """Python cannot do what the compiled kernel would, or not soon enough."""


class Word(int):
    """A ``uint64``, whose arithmetic wraps."""

    __slots__ = ()

    def __invert__(self) -> "Word":
        return Word(int(self) ^ _ALL)

    def __lshift__(self, places: int) -> "Word":
        return Word(int(self) << int(places) & _ALL)

    def __rshift__(self, places: int) -> "Word":
        return Word(int(self) >> int(places))


def _word_operator(operate: Callable[[Any, Any], Any]) -> Callable[[Word, Any], Any]:
    def method(word: Word, other: Any) -> Any:
        if type(other) is Word:
            return Word(operate(int(word), int(other)) & _ALL)
        result = operate(int(word), other)
        # The result is signed if the other was, which a Python int does not tell.
        if isinstance(result, int) and not 0 <= result < _SIGN:
            raise NeedsCompiling
        return result

    return method


def _swapped(operate: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda first, second: operate(second, first)


for _name in ("add", "sub", "mul", "and", "or", "xor", "floordiv", "mod"):
    _operate = getattr(operator, f"__{_name}__")
    setattr(Word, f"__{_name}__", _word_operator(_operate))
    setattr(Word, f"__r{_name}__", _word_operator(_swapped(_operate)))


def cast_to(kind: Any) -> Callable[[Any], Any]:
    """What a call such as ``np.uint32(value)`` does in a kernel."""
    dtype = np.dtype(kind)
    if dtype == np.uint64:
        return lambda value: Word(int(value) & _ALL)
    if dtype.kind in "iu":
        least, mask = int(np.iinfo(dtype).min), 2 ** (8 * dtype.itemsize) - 1
        return lambda value: (int(value) - least & mask) + least
    return bool if dtype.kind == "b" else float


class Numbers:
    """An array of numbers. A memoryview of it gives Python's own, and quickly."""

    __slots__ = ("_before_write", "_cast", "_items", "array", "shape")

    def __init__(self, array: np.ndarray, before_write: BeforeWrite) -> None:
        self.array, self.shape, self._before_write = array, array.shape, before_write
        self._items, self._cast = array.data, _CASTS[array.dtype]

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, index: Any) -> Any:
        if type(index) is not slice:
            try:
                return self._items[index]
            except (NotImplementedError, TypeError):  # It names a row or a block.
                pass
        return type(self)(self.array[index], self._before_write)

    def __setitem__(self, index: Any, value: Any) -> None:
        self._before_write(self._items, index, self._items[index])
        self._items[index] = self._cast(value)

    def copy(self) -> "Numbers":
        return type(self)(self.array.copy(), self._before_write)


class _Words(Numbers):
    __slots__ = ()

    def __getitem__(self, index: Any) -> Any:
        item = Numbers.__getitem__(self, index)
        return Word(item) if type(item) is int else item


class _Records:
    """An array of records, kept as an array for each field."""

    def __init__(self, array: np.ndarray, before_write: BeforeWrite) -> None:
        self._size, names = len(array), array.dtype.names or ()
        self._fields = {name: _numbers(array[name], before_write) for name in names}

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, row: int) -> "_Record":
        return _Record(self._fields, operator.index(row))

    def __setitem__(self, row: int, record: "_Record") -> None:
        for name, column in self._fields.items():
            column[row] = getattr(record, name)


class _Record:
    def __init__(self, fields: dict[str, Numbers], row: int) -> None:
        vars(self).update(_fields=fields, _row=row)

    def __getattr__(self, name: str) -> Any:
        return self._fields[name][self._row]

    def __setattr__(self, name: str, value: Any) -> None:
        self._fields[name][self._row] = value


_CASTS = {np.dtype(code): cast_to(code) for code in "?bBhHiIlLqQfd"}


def _numbers(array: np.ndarray, before_write: BeforeWrite) -> Numbers:
    return (_Words if array.dtype == np.uint64 else Numbers)(array, before_write)


def as_in_kernel(value: Any, before_write: BeforeWrite) -> Any:
    """An argument or a constant as an uncompiled kernel is to see it."""
    if isinstance(value, tuple):
        items = [as_in_kernel(item, before_write) for item in value]
        return value._make(items) if hasattr(value, "_make") else tuple(items)
    if not isinstance(value, np.ndarray | np.generic):
        return value
    if value.dtype == np.float32:  # Python has no such arithmetic. Geometry is all of this kind.
        raise NeedsCompiling
    if isinstance(value, np.generic):
        return _CASTS[value.dtype](value)
    return _Records(value, before_write) if value.dtype.names else _numbers(value, before_write)

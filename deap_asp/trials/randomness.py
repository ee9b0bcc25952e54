"""Keeping `random` to one trial, in a process that has other threads."""

import random
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from types import BuiltinMethodType, FrameType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

#: What Dask's own threads run. It draws from `random` whenever it likes.
_NEIGHBOURS = ("dask.sizeof", "distributed", "tornado")
_WITHIN = tuple(f"{name}." for name in _NEIGHBOURS)
_TURN = threading.RLock()
_SPARE = random.Random()


@contextmanager
def sole_use_of_random() -> Iterator[list[str]]:
    """Trials in threads take turns. Yields the doubts about this one's repeatability."""
    with _TURN:
        if any(name in sys.modules for name in _NEIGHBOURS):
            for name, module in list(sys.modules.items()):
                if f"{name}.".startswith(_WITHIN) and isinstance(module, ModuleType):
                    _give_own_generator(module)
        yield [f"the thread {name} uses the same random generator" for name in _rival_threads()]


@cache
def _give_own_generator(module: ModuleType) -> None:
    """`random` itself is left alone: Numba, for one, knows its functions by their identity."""
    for name, value in list(vars(module).items()):
        if value is random:
            own = {key: _spare(each) for key, each in vars(random).items()}
            setattr(module, name, SimpleNamespace(**own))
        elif _is_draw(value):
            setattr(module, name, _spare(value))


def _spare(value: Any) -> Any:
    return getattr(_SPARE, value.__name__) if _is_draw(value) else value


def _is_draw(value: Any) -> bool:
    is_method = isinstance(value, MethodType | BuiltinMethodType)
    return is_method and value.__self__ is random.random.__self__  # type: ignore[attr-defined]


def _rival_threads() -> Iterator[str]:
    """Other threads that are within a function that names `random`, unless they wait for us."""
    tops = sys._current_frames()
    for thread in threading.enumerate():
        if thread is not threading.current_thread() and thread.ident in tops:
            frames = [frame for frame, _ in traceback.walk_stack(tops[thread.ident])]
            is_ours = any(frame.f_globals.get("__package__") == __package__ for frame in frames)
            if not is_ours and any(map(_names_random, frames)):
                yield thread.name


def _names_random(frame: FrameType) -> bool:
    names = frame.f_code.co_names
    values = (frame.f_globals.get(name) for name in names)
    return any(
        value is random
        or value is np.random
        or (value is np and "random" in names)
        or _is_draw(value)
        for value in values
    )

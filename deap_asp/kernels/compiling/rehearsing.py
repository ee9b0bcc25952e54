"""Compiling before a kernel is needed, and on several cores.

Numba learns a kernel's types from a call, so kernels are compiled by *rehearsals*: calls on a tiny
problem. It also compiles one thing at a time, so other cores take processes of their own, which
hand their work over through the cache.
"""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any, NamedTuple

from ..processors import core_count
from .cache import taken_lock
from .clock import clock
from .dispatch import always_compiling, on_compilation
from .helper import Helper


class Rehearsal(NamedTuple):
    """A call that is made only for the kernels that it compiles. It has to be picklable."""

    title: str  # What a person is told is being compiled, such as "the beam".
    function: Callable[..., object]
    arguments: tuple[Any, ...] = ()

    def play(self) -> None:
        with always_compiling():
            self.function(*self.arguments)


class _Schedule:
    """The rehearsals that this process expects, and the helper processes that take some on."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.expected: list[list[Rehearsal]] = []  # By context, the innermost first.
        self.begun: set[Rehearsal] = set()
        self.compiled: set[Rehearsal] = set()
        self.played_here: set[Rehearsal] = set()
        self.title: str | None = None
        self.helpers: list[Helper] = []
        self.permit: Any = None

    def unclaimed(self) -> list[Rehearsal]:
        return [each for each in dict.fromkeys(chain(*self.expected)) if each not in self.begun]

    def claim(self) -> Rehearsal | None:
        with self.lock:
            rehearsal = next(iter(self.unclaimed()), None)
            self.begun.update([rehearsal] if rehearsal else [])
            return rehearsal


_SCHEDULE = _Schedule()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: vars(_SCHEDULE).update(vars(_Schedule())))


@contextmanager
def expecting(rehearsals: Iterable[Rehearsal]) -> Iterator[None]:
    """Have spare cores take these on, as soon as any kernel turns out not to be cached.

    Their processes end with the outermost of these contexts, finished or not.
    """
    own, expected = list(rehearsals), _SCHEDULE.expected
    with _SCHEDULE.lock:
        expected.insert(0, own)
    try:
        with on_compilation(start_helpers):
            yield
    finally:
        with _SCHEDULE.lock:
            expected.remove(own)
        _end_unwanted_helpers()


def start_helpers() -> None:
    """Set the spare cores to work on what is expected."""
    with _SCHEDULE.lock:
        spare = core_count() - 1 - sum(helper.is_busy for helper in _SCHEDULE.helpers)
        wanted = min(spare, len(_SCHEDULE.unclaimed()))
        if wanted > 0 and Helper.can_start():
            # Of the workers of a pool, which all miss the same kernel, only one gets helpers.
            _SCHEDULE.permit = _SCHEDULE.permit or taken_lock("helpers", patience=0)
            for _ in range(wanted if _SCHEDULE.permit else 0):
                _SCHEDULE.helpers.append(Helper(_SCHEDULE.claim, _SCHEDULE.compiled.add))


def _end_unwanted_helpers() -> None:
    with _SCHEDULE.lock:
        if _SCHEDULE.expected or not _SCHEDULE.permit:
            return
        _SCHEDULE.permit.release()
        ended, _SCHEDULE.helpers, _SCHEDULE.permit = _SCHEDULE.helpers, [], None
        _SCHEDULE.begun = set(_SCHEDULE.compiled)
    for helper in ended:  # Outside the lock, which a helper's thread may be waiting for.
        helper.end()


def rehearse(rehearsals: Iterable[Rehearsal]) -> None:
    """Get their kernels ready in this process. Those that a helper has begun come last."""
    left = [each for each in rehearsals if each not in _SCHEDULE.played_here]
    with clock.stopped(), expecting(left):
        while left:
            with _SCHEDULE.lock:
                rehearsal = min(left, key=_SCHEDULE.begun.__contains__)
                _SCHEDULE.begun.add(rehearsal)
            try:
                _SCHEDULE.title = rehearsal.title
                rehearsal.play()
            finally:
                _SCHEDULE.title = None
            _SCHEDULE.compiled.add(rehearsal)
            _SCHEDULE.played_here.add(rehearsal)
            left.remove(rehearsal)


def progress() -> tuple[str | None, int, int]:
    """What this process is rehearsing, how many of the expected are compiled, and of how many."""
    expected = set(chain(*_SCHEDULE.expected))
    return _SCHEDULE.title, len(expected & _SCHEDULE.compiled), len(expected)

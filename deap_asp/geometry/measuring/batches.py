"""Running kernels on all cores, in batches that report progress and heed Ctrl-C."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from ...kernels.processors import core_count

Outcome = TypeVar("Outcome")
#: Told what is being done, and the share of it that is finished.
Watcher = Callable[[str, float], object]

_WATCHER: ContextVar[Watcher] = ContextVar("watcher", default=lambda what, share: None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Report the progress of all reading and measuring that is done within."""
    token = _WATCHER.set(watcher)
    try:
        yield
    finally:
        _WATCHER.reset(token)


def report_progress(what: str, share: float) -> None:
    """Tell the watcher, if there is one, how far some work has come."""
    _WATCHER.get()(what, share)


def run_all(tasks: Iterable[Callable[[], Outcome]], what: str) -> list[Outcome]:
    """The tasks' outcomes, in order. A finished task is let go of, with all that it holds."""
    pool = ThreadPoolExecutor(core_count())
    try:
        futures = [pool.submit(task) for task in tasks]
        outcomes: list[Outcome] = []
        for future in futures:
            report_progress(what, len(outcomes) / len(futures))
            outcomes.append(future.result())
        return outcomes
    finally:
        pool.shutdown(wait=False, cancel_futures=True)

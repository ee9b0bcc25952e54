"""Threads that share a round of tasks, to the same effect as one thread has."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol

from ..kernels.processors import core_count
from ..kernels.rng import with_own_source
from ..model.checks import require_count
from .run import REPORT_EVERY, Run

# A round has a few long tasks, which keep no more threads busy than this.
_MOST_BUSY = 4
# Less work than this is mostly Python's, which threads only slow down.
_LEAST_SHARED_WORK = 10_000_000
_MOST_BY_DEFAULT = ContextVar("most_by_default", default=_MOST_BUSY)


def chosen_threads(threads: int | None) -> int:
    """The number given, or else that of the cores which a search can keep busy."""
    if threads is not None:
        return require_count("threads", threads, least=1)
    return min(core_count(), _MOST_BY_DEFAULT.get())


@contextmanager
def one_thread_by_default() -> Iterator[None]:
    """For searches that run side by side, or whose times are compared."""
    token = _MOST_BY_DEFAULT.set(1)
    try:
        yield
    finally:
        _MOST_BY_DEFAULT.reset(token)


class RoundTask(Protocol):
    """A piece of a round's work, which any thread may do.

    Until it reports, a task changes nothing that another reads, and learns nothing new.
    """

    #: It is done when this is no longer positive.
    work_left: float

    def step(self) -> None:
        """Do some of the work, in any thread."""

    def report(self) -> None:
        """Hand over what was found, in the run's own thread."""


def carry_out(tasks: Sequence[RoundTask], run: Run) -> None:
    """Do the tasks and have them report in order, up to the one that completes a proof.

    If the run ends meanwhile, they report what they have, and `Halt` is raised.
    """
    round_ = _Round(tasks, run)
    threads = min(run.threads, len(tasks))
    if threads == 1 or sum(task.work_left for task in tasks) < _LEAST_SHARED_WORK:
        round_.work_alone()
    else:
        round_.work_in_threads(threads)
    run.check()


class _Round:
    """The tasks of one round, and which of them are waiting, done, or yet to report."""

    def __init__(self, tasks: Sequence[RoundTask], run: Run) -> None:
        self._run, self._unreported = run, list(tasks)
        self._contexts = {task: with_own_source() for task in tasks}
        self._idle, self._done = [task for task in tasks if task.work_left > 0], set[RoundTask]()
        self._lock = threading.Lock()

    def work_alone(self) -> None:
        for task in self._contexts:
            while task.work_left > 0 and not self._run.is_over():
                self._contexts[task].run(task.step)
            self._report_next()

    def work_in_threads(self, threads: int) -> None:
        self._done.update(set(self._unreported).difference(self._idle))
        with ThreadPoolExecutor(threads, "deap-asp") as pool:
            try:
                workers = [pool.submit(self._work) for _ in range(threads)]
                is_busy = True
                while is_busy and not self._run.is_over():
                    ended, busy = wait(workers, REPORT_EVERY / 4, FIRST_EXCEPTION)
                    is_busy = bool(busy)
                    for worker in ended:
                        worker.result()
                    while self._unreported and self._unreported[0] in self._done:
                        self._report_next()
            except BaseException:
                self._run.stop("error")  # The pool waits for its threads.
                raise
        for worker in workers:
            worker.result()
        while self._unreported:
            self._report_next()

    def _work(self) -> None:
        """Always step the task with most work left, so that all the threads end together."""
        while not self._run.is_over():
            with self._lock:
                if not self._idle:
                    return
                task = max(self._idle, key=lambda task: task.work_left)
                self._idle.remove(task)
            self._contexts[task].run(task.step)
            with self._lock:
                (self._idle.append if task.work_left > 0 else self._done.add)(task)

    def _report_next(self) -> None:
        task = self._unreported.pop(0)
        if self._run.stopped_by != "proof":
            task.report()

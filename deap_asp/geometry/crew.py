"""Running kernels on all cores, in batches that report progress and heed Ctrl-C."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Outcome = TypeVar("Outcome")
#: Told what is being done, and the share of it that is finished.
Progress = Callable[[str, float], object]


def run_all(
    tasks: Iterable[Callable[[], Outcome]], what: str, progress: Progress | None
) -> list[Outcome]:
    """The tasks' outcomes, in order. A finished task is let go of, with all that it holds."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool = ThreadPoolExecutor(cores)
    try:
        futures, outcomes = [pool.submit(task) for task in tasks], []
        for future in futures:
            if progress:
                progress(what, len(outcomes) / len(futures))
            outcomes.append(future.result())
        return outcomes
    finally:
        pool.shutdown(wait=False, cancel_futures=True)

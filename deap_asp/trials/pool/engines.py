"""The ways to run tasks. Each yields their outcomes as they come."""

import sys
from collections.abc import Callable, Generator, Iterable
from functools import partial
from typing import Any, NamedTuple

from ...formats.files import FilePath, as_path
from ...model import InputError
from ...model.checks import require_count
from ..task import Outcome, Task, run_task

Map = Callable[[Callable[[Any], Any], list[Any]], Iterable[Any]]
Outcomes = Generator[Outcome, None, None]


class Engine(NamedTuple):
    """A way to run trials: in this process, in our pool, or through a user's ``map``.

    One that ``is_slow_to_report`` may hold outcomes back, so its trials store themselves.
    """

    run: Callable[[list[Task]], Outcomes]
    is_slow_to_report: bool = False


def choose_engine(workers: int | None, hostfile: FilePath | None, mapper: Map | None) -> Engine:
    """The one asked for; else SCOOP's if it started this program; else this process alone."""
    if sum(choice is not None for choice in (workers, hostfile, mapper)) > 1:
        raise InputError("give only one of workers, hostfile and map")
    scoop = sys.modules.get("scoop")
    is_launched = bool(scoop and scoop.IS_RUNNING)
    if scoop and is_launched and not scoop.IS_ORIGIN:
        raise InputError(
            'a worker would start the trials again; call run_trials under if __name__ == "__main__"'
        )
    is_scoops_map = getattr(mapper, "__module__", "").startswith("scoop.")
    if mapper is not None and not is_scoops_map:
        return Engine(partial(_mapped, mapper), is_slow_to_report=True)
    if workers is None and hostfile is None and not is_launched:
        return Engine(partial(_mapped, map))

    # Importing SCOOP's parts looks up the host's name, so it waits until they are needed.
    from . import hosts, scoop_internals, supervisor

    if is_launched and (workers is not None or hostfile is not None):
        raise InputError("python -m scoop has started the workers; leave out workers and hostfile")
    if is_launched:
        return Engine(scoop_internals.run_in_launched_pool, is_slow_to_report=True)
    if hostfile is not None:
        return Engine(partial(supervisor.run_in_pool, hosts.read_hosts(as_path(hostfile))))
    local = [hosts.LOCAL_WORKER] * min(require_count("workers", workers, least=1), 4096)
    return Engine(lambda tasks: supervisor.run_in_pool(local[: len(tasks)], tasks))


def _mapped(mapper: Map, tasks: list[Task]) -> Outcomes:
    for outcome in mapper(run_task, tasks):
        yield outcome if isinstance(outcome, Outcome) else outcome.result()  # Dask gives futures.

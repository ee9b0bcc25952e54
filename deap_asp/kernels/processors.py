"""How many kernels can run at once."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath


def core_count() -> int:
    """The processor cores that this process may use, within its container's quota if it has one."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(cores or 1, cpu_quota()))


@cache
def cpu_quota(root: Path = Path("/")) -> float:
    """The cores' worth of time that Linux's control groups allow, or infinity."""
    try:
        return min(map(_quota_of, _control_groups(root)), default=math.inf)
    except (OSError, ValueError):
        return math.inf


def _control_groups(root: Path) -> Iterator[Path]:
    """The folders of this process's groups and of those around them, whose quotas hold too.

    A container often has its own group mounted at the top, and then only that folder exists.
    """
    for line in (root / "proc/self/cgroup").read_text().splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or "cpu" in controllers.split(","):  # Version 2 names none.
            group = PurePosixPath(path.lstrip("/"))
            for mount in {controllers, controllers and "cpu"}:
                for each in (group, *group.parents):
                    yield root / "sys/fs/cgroup" / mount / each


def _quota_of(folder: Path) -> float:
    """No quota is written ``max`` in version 2, and -1 in version 1."""
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):
            texts = [(folder / name).read_text() for name in names]
            allowed, period = map(int, " ".join(texts).split())
            if allowed > 0 and period > 0:
                return allowed / period
    return math.inf

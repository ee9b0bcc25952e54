"""The clock for time limits, which stands still while a kernel is not ready."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class _Clock:
    """Several threads may stop it at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._stops, self._stopped_at, self._lost = 0, 0.0, 0.0

    def now(self) -> float:
        """Seconds, from an arbitrary start."""
        with self._lock:
            return (self._stopped_at if self._stops else time.perf_counter()) - self._lost

    @contextmanager
    def stopped(self) -> Iterator[None]:
        """Leave out what happens meanwhile."""
        with self._lock:
            if not self._stops:
                self._stopped_at = time.perf_counter()
            self._stops += 1
        try:
            yield
        finally:
            with self._lock:
                self._stops -= 1
                if not self._stops:
                    self._lost += time.perf_counter() - self._stopped_at


clock = _Clock()

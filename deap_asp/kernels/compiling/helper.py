"""A process that plays rehearsals on a spare core.

Nothing depends on it: whatever it fails to put in the cache is compiled by whoever needs it.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba

# The parent's own path, so that it imports the same package and searches no other folder.
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


class Helper:
    """The process, and a thread that hands it one rehearsal after another."""

    def __init__(self, claim: Callable[[], Any], finish: Callable[[Any], object]) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._thread = threading.Thread(target=self._feed, args=(claim, finish), daemon=True)
        with suppress(OSError):
            self._process = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"NUMBA_CACHE_DIR": numba.config.CACHE_DIR},
            )
        self._thread.start()

    @staticmethod
    def can_start() -> bool:
        """Not where Python is built into another program, which `sys.executable` would open."""
        return Path(sys.executable or "").name.lower().startswith("python")

    @property
    def is_busy(self) -> bool:
        return self._thread.is_alive()

    def _feed(self, claim: Callable[[], Any], finish: Callable[[Any], object]) -> None:
        if not (process := self._process) or not process.stdin or not process.stdout:
            return
        with suppress(OSError), process:  # Leaving closes its input, which ends it.
            while rehearsal := claim():
                process.stdin.write(pickle.dumps(rehearsal))
                process.stdin.flush()
                if not process.stdout.read(1):
                    break
                finish(rehearsal)

    def end(self) -> None:
        """Stop it now, and wait until it is gone."""
        if self._process:
            self._process.kill()
        self._thread.join()


def serve() -> None:
    """Play the rehearsals that come on standard input, and answer each with a byte."""
    rehearsals: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                rehearsals.put(pickle.load(sys.stdin.buffer))
        finally:  # The input ends with the parent, even one that is killed.
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            rehearsals.get().play()
            os.write(1, b".")
    finally:
        os._exit(1)

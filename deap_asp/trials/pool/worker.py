"""The script that starts a worker, or all those of a host.

It is run by its path, so that the current folder is not searched for modules. Its briefing is a
line of JSON on standard input, where no other user can read the keys in it.
"""

import json
import os
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any


def main() -> None:
    """Without a number of ``workers``, be one."""
    line = sys.stdin.buffer.readline()
    if not line:
        sys.exit("a worker got no briefing; ssh and the login shell must pass standard input on")
    briefing = json.loads(line)
    if (workers := briefing.pop("workers")) is None:
        _work(briefing)
    else:
        _lead(workers or os.cpu_count() or 1, briefing)


def _work(briefing: dict[str, Any]) -> None:
    with Path(os.devnull).open() as nothing:
        os.dup2(nothing.fileno(), 0)
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]  # It ends abruptly.
    known = {*briefing["path"], str(Path(__file__).resolve().parent)}
    sys.path[:] = briefing["path"] + [entry for entry in sys.path if entry not in known]

    from deap_asp.trials.pool.briefing import Briefing

    Briefing(**briefing).follow()


def _lead(count: int, briefing: dict[str, Any]) -> None:
    """Start the workers, and end them if ssh ends first."""
    workers = [subprocess.Popen(sys.orig_argv, stdin=subprocess.PIPE) for _ in range(count)]

    def end_with_input() -> None:
        os.read(0, 1)
        for worker in workers:
            worker.kill()

    threading.Thread(target=end_with_input, daemon=True).start()
    for worker in workers:
        if worker.stdin:
            worker.stdin.write(json.dumps(briefing | {"workers": None}).encode())
            worker.stdin.close()
    sys.exit(max(abs(worker.wait()) for worker in workers))


if __name__ == "__main__":
    main()

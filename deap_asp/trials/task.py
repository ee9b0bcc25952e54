"""One trial to run, wherever that happens."""

import hashlib
import json
import traceback
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from ..model import AspError, Problem
from ..solver.rounds import one_thread_by_default
from .algorithms import Algorithm, BuiltIn
from .randomness import sole_use_of_random
from .store import Drop
from .trial import Key, Record, record_of


class Outcome(NamedTuple):
    """A record or a traceback. It is plain data, for SCOOP hangs on what it cannot pickle."""

    key: Key
    record: Record | None = None
    error: str = ""
    #: Why the result may differ from run to run.
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Task:
    """One trial that is yet to run, with all that it needs.

    With a ``drop``, the trial stores its own result if it can reach the folder. ``reverse`` says
    that the problem is a product's disassembly.
    """

    key: Key
    master_seed: int
    problem: Problem
    algorithm: Algorithm
    drop: Drop | None = None
    reverse: bool = False

    @property
    def seed(self) -> int:
        """It depends on the master seed and the key alone."""
        digest = hashlib.sha256(json.dumps([self.master_seed, *self.key]).encode()).digest()
        return int.from_bytes(digest[:4], "big") >> 1


def run_task(task: Task) -> Outcome:
    """Run a trial. Only Ctrl-C comes out as an exception."""
    try:
        with sole_use_of_random() as doubts, one_thread_by_default():
            result = task.algorithm.run(task.problem, task.seed)
        record = record_of(task.key, result, task.algorithm.described()) | {"seed": task.seed}
        record |= {"reverse": True} if task.reverse else {}
    except (Exception, SystemExit):
        return Outcome(task.key, error=traceback.format_exc())
    if task.drop:
        with suppress(AspError, OSError):  # The collector tries again, and reports.
            task.drop.leave(record)
    has_own_generator = isinstance(task.algorithm, BuiltIn)
    return Outcome(task.key, record, doubts=() if has_own_generator else tuple(doubts))

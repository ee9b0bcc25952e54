"""Trials that leave traces, and misbehave on demand. Workers import them from here."""

import os
import signal
import time
from pathlib import Path


def traced(problem, seed, folder, seconds=0.0, deaths=0):
    """Notes its process, dies the first few times, and otherwise takes its time."""
    trace = Path(folder) / f"{seed}.ran"
    with trace.open("a") as file:
        print(os.getpid(), file=file)
    if len(trace.read_text().split()) <= deaths:
        os.kill(os.getpid(), signal.SIGKILL)
    time.sleep(seconds)
    return range(len(problem))


class Unpicklable(Exception):
    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")


def raising(problem, seed):
    raise Unpicklable("this", "that")

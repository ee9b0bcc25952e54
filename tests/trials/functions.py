"""Trials that leave traces, and misbehave on demand. Workers import them from here."""

import os
import random
import signal
import time
from pathlib import Path

from deap import algorithms, base

import deap_asp as asp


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


def evolving(problem, seed, mapper=map):
    toolbox = base.Toolbox()
    asp.register(toolbox, problem, init=asp.initRandom)
    toolbox.register("map", mapper)
    return algorithms.eaSimple(toolbox.population(n=20), toolbox, 0.7, 0.3, 15, verbose=False)


def evolving_over_scoop(problem, seed):
    from scoop import futures

    return evolving(problem, seed, futures.map)


def submitting(problem, seed):
    from scoop import futures

    return range(sum(futures.map_as_completed(abs, [4])) + futures.submit(abs, 5).result())


def dawdling(problem, seed):
    """Gives other threads time to draw between its own draws."""
    for _ in range(30):
        time.sleep(0.01)
        random.random()
    return asp.initRandom(list, problem)

"""Stop and resume. The population and Python's random state are all there is to a run."""

import pickle
import random
from pathlib import Path

from deap import base

import deap_asp as asp

problem = asp.random_product(60)
toolbox = base.Toolbox()
asp.register(toolbox, problem, "cost")
checkpoint = Path("checkpoint.pickle")


def evolve(memory, generations):
    return asp.eaImmune(memory, toolbox, 0.7, 0.3, generations, verbose=False)[0]


random.seed(1)
memory = evolve(toolbox.population(n=51), 50)
checkpoint.write_bytes(pickle.dumps((memory, random.getstate())))

# Later, perhaps in another process.
memory, state = pickle.loads(checkpoint.read_bytes())
random.setstate(state)
resumed = evolve(memory, 50)

random.seed(1)
unbroken = evolve(toolbox.population(n=51), 100)
print("The resumed run equals an unbroken one:", resumed == unbroken)

"""Your own objective under eaImmune: few changes, and the housing closed early against dirt."""

import random
from pathlib import Path

from deap import base

import deap_asp as asp

gearbox = asp.load(Path(__file__).with_name("gearbox.csv"))
(cover_bolts,) = gearbox.genes(["G22"])


def steps_open(individual):
    return individual.index(cover_bolts)


def evaluate(individual):
    return (gearbox.cost(individual) + 2 * steps_open(individual),)


toolbox = base.Toolbox()
asp.register(toolbox, gearbox, "cost")  # Its individuals minimise one value.
toolbox.register("evaluate", evaluate)
toolbox.register("mutate", asp.mutInsert, problem=gearbox, moves=2)

random.seed(1)
memory = toolbox.population(n=51)
asp.eaImmune(memory, toolbox, 0.7, 0.3, None, verbose=False, stop=asp.Stagnation(300))

fewest_changes = gearbox.genes(asp.solve(gearbox).sequence)
for title, genes in (("Fewest changes", fewest_changes), ("Our objective", memory[0])):
    print(f"{title}: {gearbox.cost(genes):g} changes, open for {steps_open(genes)} steps")

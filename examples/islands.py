"""Immune and stock populations side by side, trading their best through migRing."""

import random

from deap import algorithms, base, tools

import deap_asp as asp

problem = asp.random_product(60)
toolbox = base.Toolbox()
asp.register(toolbox, problem, "cost")
toolbox.register("mutate", asp.mutInsert, problem=problem)

random.seed(1)
loops = [asp.eaImmune, algorithms.eaSimple, asp.eaImmune, algorithms.eaSimple]
islands = [toolbox.population(n=40) for _ in loops]
for epoch in range(1, 6):
    for loop, island in zip(loops, islands, strict=True):
        loop(island, toolbox, 0.7, 0.3, 20, verbose=False)  # Each updates its island in place.
    print(f"Epoch {epoch}, best costs:", *(f"{min(map(problem.cost, i)):g}" for i in islands))
    tools.migRing(islands, 2, tools.selBest, replacement=random.sample)

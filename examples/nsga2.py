"""Each attribute's changes as an objective, under DEAP's NSGA-II. asp.pareto does this for you."""

import random

from deap import algorithms, base, tools

import deap_asp as asp

problem = asp.random_product(20)
toolbox = base.Toolbox()
asp.register(toolbox, problem, "changes")  # Its select is selNSGA2.
toolbox.register("mutate", asp.mutInsert, problem=problem)

random.seed(1)
front = tools.ParetoFront(similar=lambda a, b: a.fitness == b.fitness)
population = toolbox.population(n=40)
algorithms.eaMuPlusLambda(population, toolbox, 40, 40, 0.5, 0.5, 60, None, front, verbose=False)
for individual in front:
    print(problem.changes(individual))

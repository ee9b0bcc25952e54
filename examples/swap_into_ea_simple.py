"""An ordinary eaSimple script, with its own creator classes. Four lines are ours."""

import random

from deap import algorithms, base, creator, tools

import deap_asp as asp

creator.create("FitnessMin", base.Fitness, weights=(-1.0,))
creator.create("Individual", list, fitness=creator.FitnessMin)

problem = asp.random_product(40)
toolbox = base.Toolbox()
toolbox.register("individual", asp.initRandom, creator.Individual, problem=problem)  # Ours.
toolbox.register("population", tools.initRepeat, list, toolbox.individual)
toolbox.register("evaluate", asp.evalCost, problem=problem)  # Ours.
toolbox.register("mate", asp.cxGuided)  # Ours.
toolbox.register("mutate", asp.mutInsert, problem=problem)  # Ours.
toolbox.register("select", tools.selTournament, tournsize=3)

random.seed(1)
best = tools.HallOfFame(1)
algorithms.eaSimple(toolbox.population(n=100), toolbox, 0.7, 0.3, 100, None, best, verbose=False)
print(f"Cost {best[0].fitness.values[0]:g}:", *problem.labels(best[0]))

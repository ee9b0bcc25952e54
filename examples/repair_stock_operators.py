"""DEAP's permutation operators know nothing of precedence; repair makes their children feasible."""

import random

from deap import algorithms, base, tools

import deap_asp as asp

problem = asp.random_product(40)
toolbox = base.Toolbox()
asp.register(toolbox, problem, "cost")
toolbox.register("mate", tools.cxPartialyMatched)
toolbox.register("mutate", tools.mutShuffleIndexes, indpb=0.05)


def feasible_children():
    children = algorithms.varAnd(toolbox.population(n=100), toolbox, cxpb=1, mutpb=1)
    return sum(map(problem.is_feasible, children))


random.seed(1)
print(f"Without repair, {feasible_children()} of 100 children are feasible")
toolbox.decorate("mate", asp.repair(problem))
toolbox.decorate("mutate", asp.repair(problem))
print(f"With repair, {feasible_children()} are")

best = tools.HallOfFame(1)
algorithms.eaSimple(toolbox.population(n=100), toolbox, 0.7, 0.3, 100, None, best, verbose=False)
print(f"eaSimple then reaches cost {problem.cost(best[0]):g}")

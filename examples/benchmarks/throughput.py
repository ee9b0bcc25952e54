"""Offspring a second: eaImmune through our toolbox against stock eaSimple, in the same run."""

import random
import statistics
import time
from itertools import pairwise

from deap import algorithms, base, creator, tools

import deap_asp as asp

GENERATIONS = 300
OFFSPRING = 120  # The printer's settings clone the best 15: 15 + 14 + ... + 1.

creator.create("FitnessMax", base.Fitness, weights=(1.0,))
creator.create("Individual", list, fitness=creator.FitnessMax)


def immune(problem):
    toolbox = base.Toolbox()
    asp.register(toolbox, problem)
    asp.eaImmune(toolbox.population(n=51), toolbox, 0.7, 0.3, GENERATIONS, verbose=False)


def stock(problem):
    # The cheapest evaluation there is in Python: it does not even check precedence.
    matrix, size = problem.similarity_matrix().tolist(), len(problem)
    toolbox = base.Toolbox()
    toolbox.register("evaluate", lambda genes: (sum(matrix[a][b] for a, b in pairwise(genes)),))
    toolbox.register("mate", tools.cxOrdered)
    toolbox.register("mutate", tools.mutShuffleIndexes, indpb=0.05)
    toolbox.register("select", tools.selTournament, tournsize=3)
    population = [creator.Individual(random.sample(range(size), size)) for _ in range(OFFSPRING)]
    algorithms.eaSimple(population, toolbox, 0.7, 0.3, GENERATIONS, verbose=False)


def rate(evolve, problem):
    started = time.perf_counter()
    evolve(problem)
    return GENERATIONS * OFFSPRING / (time.perf_counter() - started)


def throughput(data, scratch):
    random.seed(1)
    problem = asp.load(data / "connectors" / "mukherjee-94-mixed.csv")
    immune(problem)  # Compiles the kernels.
    rounds = [(rate(immune, problem), rate(stock, problem)) for _ in range(5)]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    return [
        ["Loop", "Offspring a second", "Ratio"],
        ["`eaImmune` through our toolbox", f"{ours:,.0f}", f"{ours / theirs:.1f}"],
        ["Stock `eaSimple`", f"{theirs:,.0f}", "1"],
    ]

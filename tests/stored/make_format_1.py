"""Wrote the files in ``format-1``. Run it there, and only with the package of commit db88f62."""

import pickle
import random
from pathlib import Path

from deap import base, tools

import deap_asp as asp


def keep(name, value):
    Path(f"{name}.pickle").write_bytes(pickle.dumps(value, protocol=4))


def checkpointing_trial(problem, seed):
    keep("problem-of-a-trial", problem)
    return asp.initGreedy(list, problem)


stapler = asp.load("stapler")
product = asp.load("stapler", weights={"tool": 2.5}, changeovers={"tool": {("T1", "T3"): 4}})
matrix = asp.Problem.from_matrix([[0, 1, 5], [2, 0, 1.5], [7, 3, 0]], [(0, 2)], ids="abc")
results = {
    "plain": asp.solve(product, seed=1, alternatives=2, start_from=range(9)),
    "begun": asp.solve(stapler, seed=1, done=["C5"]),
    "apart": asp.solve(stapler, seed=1, reverse=True, target=["C4"]),
    "matrix": asp.solve(matrix, seed=1),
}
assert all(result.steps for result in results.values())  # They are cached, and so pickled too.

toolbox = base.Toolbox()
asp.register(toolbox, asp.random_product(20), "cost")
toolbox.register("mate", tools.cxOrdered)
toolbox.decorate("mate", asp.repair(toolbox.evaluate.keywords["problem"]))
random.seed(1)
best = tools.HallOfFame(2)
memory, logbook = asp.eaImmune(toolbox.population(n=8), toolbox, 0.7, 0.3, 3, None, best, False)
memory[0].note = "kept"
keep("checkpoint", (toolbox, memory, best, logbook, random.getstate()))
keep("resumed", [list(each) for each in asp.eaImmune(memory, toolbox, 0.7, 0.3, 5, verbose=0)[0]])

keep("problems", {"product": product, "matrix": matrix})
keep("results", results)
keep("front", asp.pareto(stapler, generations=2, seed=1))
keep("experiment", asp.run_trials([stapler], [checkpointing_trial, "exact"], trials=1))
keep("stop", asp.TimeLimit(5) | asp.Stagnation(3) & asp.Target(7))
keep("names", {name: getattr(asp, name) for name in asp.__all__})
asp.save(product, "product.json")
asp.save(matrix, "matrix.json")
for suffix in ("json", "csv", "xlsx"):
    asp.save_plan(results["plain"], f"plan.{suffix}")

"""Your own toolbox against the paper's algorithm, over SCOOP's pool.

    python -m scoop -n 2 examples/scoop_trials.py

SCOOP's launcher opens ports on every interface, so use it on a trusted network only. Under plain
python the results are the same: one after another, or with workers=2 on a pool that has keys.
"""

from deap import algorithms, base

import deap_asp as asp


def mu_plus_lambda(problem, seed):
    """A trial. `random` is seeded already."""
    toolbox = base.Toolbox()
    asp.register(toolbox, problem)
    toolbox.register("mutate", asp.mutInsert, problem=problem)
    population = toolbox.population(n=50)
    return algorithms.eaMuPlusLambda(population, toolbox, 50, 120, 0.5, 0.5, 100, verbose=False)


if __name__ == "__main__":
    experiment = asp.run_trials(
        asp.random_product(50), ["immune", mu_plus_lambda], trials=6, generations=100, out="runs"
    )
    print(experiment)

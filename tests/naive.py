"""Slow, obvious versions of what the package computes, and small problems to compare them on."""

import random
from itertools import pairwise

import deap_asp as asp


def step_cost(problem):
    """The cost between two genes, worked out from the connectors where there are attributes."""
    if not problem.attributes:
        matrix = problem.cost_matrix()
        return lambda a, b: matrix[a, b]
    weights, changeovers = problem.weights, problem.changeovers

    def cost(a, b):
        old, new = problem.connectors[a].attributes, problem.connectors[b].attributes
        return sum(
            changeovers.get(name, {}).get((old[name], new[name]), weight * (old[name] != new[name]))
            for name, weight in weights.items()
        )

    return cost


def cost(problem, genes):
    step = step_cost(problem)
    return sum(step(a, b) for a, b in pairwise(genes))


def gene_pairs(problem):
    return [(problem.ids.index(a), problem.ids.index(b)) for a, b in problem.precedence]


def is_feasible(problem, genes):
    genes = [int(gene) for gene in genes]
    return sorted(genes) == list(range(len(problem))) and all(
        genes.index(before) < genes.index(after) for before, after in gene_pairs(problem)
    )


def _ready(problem):
    pairs = gene_pairs(problem)
    needs = [{a for a, b in pairs if b == gene} for gene in range(len(problem))]
    return lambda placed: [g for g, need in enumerate(needs) if g not in placed and need <= placed]


def sequences(problem):
    """Every feasible sequence."""
    ready, found = _ready(problem), [[]]
    for _ in range(len(problem)):
        found = [[*start, gene] for start in found for gene in ready(set(start))]
    return found


def optimum(problem):
    """The least cost, by a dynamic program that takes no short cuts."""
    ready, step = _ready(problem), step_cost(problem)
    layer = {(frozenset([gene]), gene): 0 for gene in ready(set())}
    for _ in range(len(problem) - 1):
        following = {}
        for (placed, last), so_far in layer.items():
            for gene in ready(placed):
                state, total = (placed | {gene}, gene), so_far + step(last, gene)
                following[state] = min(total, following.get(state, total))
        layer = following
    return min(layer.values())


def exchanges(genes):
    """Every sequence that swapping two neighbouring stretches gives."""
    genes = list(genes)
    for h in range(len(genes)):
        for i in range(h + 1, len(genes)):
            for j in range(i + 1, len(genes) + 1):
                yield genes[:h] + genes[i:j] + genes[h:i] + genes[j:]


def random_pairs(size, rng, density):
    order = rng.sample(range(size), size)
    return [(a, b) for i, a in enumerate(order) for b in order[i + 1 :] if rng.random() < density]


def product(size, seed=0, density=0.2, **options):
    rng = random.Random(seed)
    connectors = [
        asp.Connector(
            f"J{gene}",
            {"tool": rng.choice("ABC"), "side": rng.choice("LR"), "kind": rng.choice("pq")},
        )
        for gene in range(size)
    ]
    pairs = [(f"J{a}", f"J{b}") for a, b in random_pairs(size, rng, density)]
    return asp.Problem(connectors, pairs, **options)


def matrix_problem(size, seed=0, density=0.2, draw=lambda rng: rng.randrange(30)):
    rng = random.Random(seed)
    matrix = [[draw(rng) for _ in range(size)] for _ in range(size)]
    return asp.Problem.from_matrix(matrix, random_pairs(size, rng, density))


def _changeovers(rng, pairs):
    return {"tool": {pair: rng.choice([0, 0.5, 1, 9]) for pair in pairs}}


#: Each makes a problem from a size, a seed and a density.
KINDS = {
    "unit weights": product,
    "zero weight": lambda *shape: product(*shape, weights={"side": 0, "tool": 3}),
    "decimal weights": lambda *shape: product(
        *shape, weights={"tool": 0.1, "side": 0.2, "kind": 0.3}
    ),
    "nearly equal weights": lambda *shape: product(
        *shape, weights={"tool": 1 + 1e-9, "kind": 1 - 1e-9}
    ),
    "irrational weights": lambda *shape: product(*shape, weights={"tool": 2**0.5, "side": 3**-0.5}),
    "changeovers without the triangle inequality": lambda size, seed, density: product(
        size,
        seed,
        density,
        changeovers=_changeovers(
            random.Random(seed), [(a, b) for a in "ABC" for b in "ABC" if a != b]
        ),
    ),
    "a cost within a class": lambda size, seed, density: product(
        size, seed, density, changeovers=_changeovers(random.Random(seed), [(a, a) for a in "ABC"])
    ),
    "asymmetric matrix": matrix_problem,
    "matrix of ties": lambda *shape: matrix_problem(
        *shape, draw=lambda rng: rng.choice([0, 0, 1, 50])
    ),
    "real matrix": lambda *shape: matrix_problem(*shape, draw=lambda rng: rng.random()),
}

SHAPES = {
    "one": product(1),
    "two free": product(2, density=0),
    "two chained": product(2, density=1),
    "chain": product(8, density=1),
    "no precedence": product(10, density=0),
    "sparse graph": product(30, seed=1, density=0.05),
    "dense graph": product(70, seed=2, density=0.3),
    "matrix": matrix_problem(15, seed=3),
}

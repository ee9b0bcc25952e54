"""Other solvers, modelled as their users would. Each returns an order or None, and if proved."""

import heapq
import random
import time
from graphlib import TopologicalSorter
from itertools import pairwise

from deap import algorithms, base, creator, tools
from instances import Instance

Answer = tuple[list[int] | None, bool]
# The model has a variable for each pair of connectors.
MOST_FOR_CP_SAT = 500

creator.create("FitnessMin", base.Fitness, weights=(-1.0,))
creator.create("Priorities", list, fitness=creator.FitnessMin)


def stock_deap(instance: Instance, seconds: float, seed: int) -> Answer:
    """eaSimple with cxOrdered; the genes are priorities."""
    size = len(instance.ids)
    successors = [[] for _ in range(size)]
    for node, needed in enumerate(instance.predecessors):
        for other in needed:
            successors[other].append(node)

    def decoded(genes):
        rank = {node: at for at, node in enumerate(genes)}
        waiting = [len(needed) for needed in instance.predecessors]
        ready, order = [rank[node] for node in genes if not waiting[node]], []
        while ready:
            order.append(genes[heapq.heappop(ready)])
            for node in successors[order[-1]]:
                waiting[node] -= 1
                if not waiting[node]:
                    heapq.heappush(ready, rank[node])
        return order

    toolbox = base.Toolbox()
    toolbox.register("evaluate", lambda genes: (instance.cost(decoded(genes)),))
    toolbox.register("mate", tools.cxOrdered)
    toolbox.register("mutate", tools.mutShuffleIndexes, indpb=2 / size)
    toolbox.register("select", tools.selTournament, tournsize=3)
    random.seed(seed)
    population = [creator.Priorities(random.sample(range(size), size)) for _ in range(100)]
    best, deadline = tools.HallOfFame(1), time.perf_counter() + seconds
    while time.perf_counter() < deadline:
        algorithms.eaSimple(population, toolbox, 0.7, 0.3, 1, halloffame=best, verbose=False)
    return decoded(best[0]), False


def didp(instance: Instance, seconds: float, seed: int) -> Answer:
    """DIDPPy's complete anytime beam search over (connectors left, last connector)."""
    import didppy

    size = len(instance.ids)
    model = didppy.Model()
    nodes = model.add_object_type(number=size + 1)
    left = model.add_set_var(object_type=nodes, target=list(range(size)))
    last = model.add_element_var(object_type=nodes, target=size)
    costs = model.add_int_table([[*row, 0] for row in [*instance.costs, [0] * size]])
    for node, needed in enumerate(instance.predecessors):
        blocking = model.create_set_const(object_type=nodes, value=needed)
        step = didppy.Transition(
            name=str(node),
            cost=costs[last, node] + didppy.IntExpr.state_cost(),
            preconditions=[left.contains(node), left.isdisjoint(blocking)],
            effects=[(left, left.remove(node)), (last, node)],
        )
        model.add_transition(step)
    model.add_base_case([left.is_empty()])
    cheapest_entries = [
        min(row[node] for other, row in enumerate(instance.costs) if other != node)
        for node in range(size)
    ]
    entries = model.add_int_table([*cheapest_entries, 0])
    model.add_dual_bound((last == size).if_then_else(0, entries[left]))
    solution = didppy.CABS(model, time_limit=seconds, quiet=True).search()
    return [int(step.name) for step in solution.transitions] or None, solution.is_optimal


def cp_sat(instance: Instance, seconds: float, seed: int) -> Answer:
    """A circuit through a depot, with a rank for each connector. It runs eight workers."""
    from ortools.sat.python import cp_model

    size = len(instance.ids)
    if size > MOST_FOR_CP_SAT:
        return None, False
    model, nodes = cp_model.CpModel(), range(size)
    ranks = [model.new_int_var(0, size - 1, "") for _ in nodes]
    links = {
        (a, b): model.new_bool_var("")
        for a in nodes
        for b in nodes
        if a != b and b not in instance.predecessors[a]
    }
    ends = [(*ends, model.new_bool_var("")) for n in nodes for ends in ((size, n), (n, size))]
    arcs = [*ends, *((a, b, link) for (a, b), link in links.items())]
    model.add_circuit(arcs)
    for (a, b), link in links.items():
        model.add(ranks[b] == ranks[a] + 1).only_enforce_if(link)
    for node, needed in enumerate(instance.predecessors):
        for other in needed:
            model.add(ranks[other] < ranks[node])
    model.minimize(sum(instance.costs[a][b] * link for (a, b), link in links.items()))
    # Without a whole feasible order to start from, it seldom finds one in time.
    order = list(TopologicalSorter(dict(enumerate(instance.predecessors))).static_order())
    taken = set(pairwise([size, *order, size]))
    for a, b, link in arcs:
        model.add_hint(link, (a, b) in taken)
    for rank, node in enumerate(order):
        model.add_hint(ranks[node], rank)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers, solver.parameters.random_seed = 8, seed
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, False
    return sorted(nodes, key=lambda node: solver.value(ranks[node])), status == cp_model.OPTIMAL


RIVALS = {"stock DEAP": stock_deap, "DIDPPy": didp, "CP-SAT": cp_sat}

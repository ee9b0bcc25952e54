"""Every operator's children keep random mixes of all the rules."""

import math
import random
from itertools import permutations

import pytest
from deap import algorithms, base, tools

import deap_asp as asp
from tests.naive_choices import case


def cases():
    for seed in range(60):
        made = case(seed, size=[3, 6, 12, 20][seed % 4])
        try:
            problem = made.problem()
            asp.initRandom(list, problem)
        except asp.NoPlanError:
            continue
        yield made, problem


@pytest.fixture(scope="module")
def solvable():
    return list(cases())


def is_feasible(made, genes):
    genes = list(genes)
    is_whole = sorted(genes) == list(range(made.size))
    return is_whole and made.free_directions(genes) and made.surcharges(genes) < math.inf


@pytest.mark.parametrize("init", [asp.initRandom, asp.initGreedy, asp.initBeam])
def test_an_initializer_keeps_the_rules(solvable, init):
    assert len(solvable) > 20
    assert all(is_feasible(made, init(list, problem)) for made, problem in solvable * 3)


@pytest.mark.parametrize("mutate", [asp.mutGuided, asp.mutInsert, asp.mutDescent, asp.mutAnneal])
def test_a_mutation_keeps_the_rules(solvable, mutate):
    for made, problem in solvable:
        genes = asp.initRandom(asp.Individual, problem)
        for _ in range(4):
            before = problem.cost(genes)
            assert is_feasible(made, *mutate(genes, problem))
            assert problem.cost(genes) <= before + 1e-9 or mutate in (asp.mutGuided, asp.mutInsert)


def test_repair_mends_any_permutation_and_leaves_a_feasible_one(solvable):
    for made, problem in solvable * 5:
        repaired = asp.repair(problem)(list)
        genes = repaired(random.sample(range(made.size), made.size))
        assert is_feasible(made, genes)
        assert repaired(genes) == genes


@pytest.mark.parametrize("stock_crossover", [False, True])
def test_a_stock_loop_runs_on_the_toolbox(solvable, stock_crossover):
    for made, problem in solvable:
        toolbox = base.Toolbox()
        asp.register(toolbox, problem, init=asp.initRandom)
        if stock_crossover:
            toolbox.register("mate", tools.cxPartialyMatched)
            toolbox.decorate("mate", asp.repair(problem))
        population, _ = algorithms.eaSimple(toolbox.population(8), toolbox, 1, 1, 3, verbose=False)
        assert all(is_feasible(made, each) for each in population)


def test_moves_reach_every_feasible_order():
    connectors = [asp.Connector(label, {"tool": "T1"}) for label in "ABCD"]
    chain = [("A", "B"), ("B", "C"), ("C", "D")]
    problem = asp.Problem(connectors, contacts=chain)
    genes = asp.initRandom(list, problem)
    met = {"".join(problem.labels(asp.mutInsert(genes, problem)[0])) for _ in range(400)}
    assert met == {"".join(order) for order in permutations("ABCD") if problem.is_feasible(order)}
    assert len(met) == 8

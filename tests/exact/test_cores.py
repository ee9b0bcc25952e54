"""Bounds from cores against brute force."""

import math

import pytest

import deap_asp as asp
from deap_asp.exact.cores import Cores
from deap_asp.preparation import tables_of
from deap_asp.solver.job import Job
from tests import naive, naive_choices

PRODUCTS = {name: make for name, make in naive.KINDS.items() if "matrix" not in name}
WITH_DETOURS = ("changeovers without the triangle inequality", "a cost within a class")


def last_bound(problem, ceiling=math.inf, memory=2**24):
    """In true costs. Any sequence that comes up must be feasible."""
    cores, scale = Cores.of(tables_of(problem), memory), problem.encoding.costs.scale
    while cores and not cores.is_finished:
        sequence = cores.advance(ceiling * scale)
        assert sequence is None or problem.is_feasible(sequence)
    return cores.bound / scale if cores else 0


@pytest.mark.parametrize("kind", PRODUCTS)
def test_cores_reach_the_optimum_unless_detours_pay_and_never_pass_it(kind):
    for seed in range(30):
        problem = PRODUCTS[kind](2 + seed % 12, seed, [0.15, 0.25, 0.5][seed % 3])
        bound, optimum = last_bound(problem), naive.optimum(problem)
        assert bound <= optimum * (1 + 1e-12)
        assert kind in WITH_DETOURS or bound == pytest.approx(optimum, 1e-12)


@pytest.mark.parametrize("seed", range(4))
def test_one_way_changeovers_and_nested_tables_of_several_words_give_the_optimum(seed):
    changeovers = {"tool": {("A", "B"): 2, ("C", "A"): 1.5, ("B", "C"): 2}}
    problem = naive.product(140, seed, 0.4, changeovers=changeovers)
    optimum = naive.optimum(problem)
    assert last_bound(problem) == last_bound(problem, optimum + 1) == optimum


def test_a_connector_that_makes_a_detour_cheap_is_not_left_out_of_the_bound():
    tools = {"A": "drill", "B": "hand", "C": "press"}
    connectors = [asp.Connector(label, {"tool": tool}) for label, tool in tools.items()]
    problem = asp.Problem(connectors, [("A", "C")], changeovers={"tool": {("drill", "press"): 9}})
    assert last_bound(problem) == naive.optimum(problem) == 2


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("targets", [None, [0]])
def test_with_choices_no_bound_passes_the_optimum(reverse, targets):
    reached = 0
    for case in map(naive_choices.case, range(80)):
        optimum, steps = case.best(reverse, targets)
        if optimum < math.inf:
            job = Job.of(case.problem(), reverse=reverse, target=targets and ["0"])
            price = job.searched.encoding.costs.surcharges.step_price
            bound = last_bound(job.searched)
            assert bound <= optimum + steps * price + 1e-9
            reached += bound > optimum - 1e-9 > 0
    assert reached > (0 if targets else 10)


def test_cores_stop_at_their_memory():
    problem = asp.random_product(100, seed=2, density=1.5, clustering=0)
    assert 0 < last_bound(problem, memory=2**17) < last_bound(problem, memory=2**21)

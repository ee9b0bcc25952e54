"""Plans, bounds and proofs against a dynamic program that takes no short cuts."""

import math
import sys
import tracemalloc

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import deap_asp as asp
from deap_asp.exact.beam import Proofs
from deap_asp.exact.beam_pass import BeamPass
from deap_asp.exact.class_rules import allows_class_rules
from deap_asp.exact.spaces import spaces_of
from deap_asp.kernels.model.assignment import assign
from deap_asp.preparation import tables_of
from deap_asp.solver.searches import compile_kernels
from tests import naive

every_kind = pytest.mark.parametrize("make", naive.KINDS.values(), ids=naive.KINDS)


def small_problems(make):
    for seed in range(24):
        problem = make(1 + seed % 10, seed, [0.1, 0.25, 0.5][seed % 3])
        yield problem, naive.optimum(problem)


def swept(problem, backwards, width):
    beam = BeamPass(spaces_of(tables_of(problem))[backwards], width, 2**24)
    while not beam.is_finished:
        beam.advance(20_000, math.inf)
        yield beam


@every_kind
@pytest.mark.parametrize("algorithm", ["exact", "auto"])
def test_a_proof_is_of_the_optimum_and_no_bound_passes_it(make, algorithm):
    for problem, optimum in small_problems(make):
        result = asp.solve(problem, algorithm, generations=30, seed=1)
        assert (result.optimal, result.stopped_by) == (True, "proof")
        assert naive.cost(problem, problem.genes(result.sequence)) == pytest.approx(optimum, 1e-12)
        assert all((each.lower_bound or 0) <= optimum * (1 + 1e-12) for each in result.history)


@every_kind
@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize("width", [1, 3, sys.maxsize])
def test_a_pass_of_any_width_keeps_a_true_bound(make, backwards, width):
    for problem, optimum in small_problems(make):
        for beam in swept(problem, backwards, width):
            assert beam.bound / problem.encoding.costs.scale <= optimum * (1 + 1e-12)
        assert naive.is_feasible(problem, beam.sequence)
        if width == sys.maxsize:
            assert problem.cost(beam.sequence) == pytest.approx(optimum, 1e-12)


@pytest.mark.parametrize("kind", [name for name in naive.KINDS if "matrix" in name])
def test_the_floors_from_both_ends_of_a_matrix_add_up_to_a_true_bound(kind, monkeypatch):
    monkeypatch.setattr("deap_asp.exact.beam.SLICE", 1)
    for problem, optimum in small_problems(naive.KINDS[kind]):
        units = optimum * problem.encoding.costs.scale
        for ceiling in (math.inf, math.ceil(units) + 1):
            proofs = Proofs(spaces_of(tables_of(problem)), 2**24)
            while not proofs.is_finished:
                proofs.advance(ceiling)
            assert proofs.bound == pytest.approx(units, 1e-12)


def test_a_parent_with_many_equal_children_does_not_stall_a_narrow_pass():
    tools = [asp.Connector(str(gene), {"tool": str(gene)}) for gene in range(80)]
    product = asp.Problem(tools, [])
    either_or = product.replace(either_or=[(["0", "1"], "2")])
    for problem in (asp.Problem.from_matrix(np.ones((80, 80)), []), product, either_or):
        beam = BeamPass(spaces_of(tables_of(problem))[0], 1, 2**24)
        beam.advance(10**9, math.inf)
        assert problem.cost(beam.sequence) == 79


def test_bit_sets_of_several_words_give_the_optimum_too():
    for make in (naive.product, naive.matrix_problem):
        problem = make(140, 1, 0.5)
        result = asp.solve(problem, "exact", seed=1)
        assert (result.optimal, result.cost) == (True, naive.optimum(problem))


@pytest.mark.parametrize(
    ("listed", "allowed"),
    [
        ({("A", "B"): 2}, True),
        ({("A", "B"): 2.5}, False),
        ({("A", "A"): 0.1}, False),
        ({("A", "B"): 0, ("B", "C"): 0}, False),
    ],
)
def test_the_class_rules_apply_only_where_the_costs_allow(listed, allowed):
    problem = naive.product(20, changeovers={"tool": listed})
    assert allows_class_rules(tables_of(problem)) == allowed


def test_out_of_memory_the_beam_gives_its_best_plan_and_keeps_to_its_cap():
    problem = asp.random_product(150, seed=3, density=0.7, clustering=0)
    compile_kernels(problem, "exact")
    tracemalloc.start()
    result = asp.solve(problem, "exact", memory_limit=1, seed=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (result.stopped_by, result.optimal) == ("memory", False)
    assert 0 < result.lower_bound < result.cost
    assert peak < 1.5 * 2**20


def test_the_beam_seeds_a_varied_and_better_population():
    problem = asp.random_product(80, seed=1, density=0.7)
    seeded = [asp.initBeam(list, problem, width=10) for _ in range(6)]
    greedy = [asp.initGreedy(list, problem) for _ in range(6)]
    assert max(map(problem.cost, seeded)) < min(map(problem.cost, greedy))
    assert len(set(map(tuple, seeded))) > 1


@pytest.mark.parametrize("seed", range(10))
def test_the_assignment_is_scipys(seed):
    costs = np.random.default_rng(seed).integers(0, 20, (3 + 4 * seed,) * 2).astype(float)
    np.fill_diagonal(costs, np.inf)
    reduced, columns = costs.copy(), np.full(len(costs), -1)
    assert assign(reduced, columns, 10**9) == costs[linear_sum_assignment(costs)].sum()
    assert reduced.min() == reduced[range(len(costs)), columns].max() == 0

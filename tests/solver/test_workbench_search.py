"""The parts of the search that only a problem with gravity has."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from deap import algorithms, base

import deap_asp as asp
from deap_asp.exact.base_contest import BaseContest
from deap_asp.exact.beam_pass import BeamPass
from deap_asp.exact.budgeted import on_heaviest_base
from deap_asp.exact.reordering import reorderer_of
from deap_asp.exact.spaces import spaces_of
from deap_asp.kernels.operators.reordering import BEST_COST, COST, reorder
from deap_asp.model.derived import disassembly
from deap_asp.preparation import tables_of
from tests.naive_gravity import random_gravity
from tests.solver.test_modes import feasible_cases


def loose_parts(count, **weights):
    """Steps in any order, with any side up."""
    gravity = random_gravity(0, count)
    steps = [asp.Connector(str(n), candidates={"up": list(gravity.sides)}) for n in range(count)]
    return asp.Problem(steps, gravity=gravity, weights=weights)


@pytest.mark.parametrize("reverse", [False, True])
def test_the_annealing_knows_the_true_cost_of_its_order(reverse):
    random.seed(1)
    for _, problem in feasible_cases(True, 14):
        problem = disassembly(problem) if reverse else problem
        tables, step = tables_of(problem), -1 if reverse else 1
        reorderer, fixed = reorderer_of(tables), tables.choices.prices.own.sum()
        walk = reorderer._start(np.array(asp.initRandom(list, problem), np.int32))
        for _ in range(5):
            reorder(reorderer._bench, walk, 5.0 * problem.encoding.costs.scale, 14, 6, 300_000)
            for order, figure in ((walk.now.order, COST), (walk.best, BEST_COST)):
                assert tables.cost(order[::step].tolist()) == fixed + walk.figures[figure]


@pytest.mark.parametrize("width", [1, 4])
def test_a_narrow_pass_keeps_a_true_bound(width):
    random.seed(1)
    for made, problem in feasible_cases(True, 5):
        best = made.best()[0]
        for space in spaces_of(tables_of(problem)):
            beam = BeamPass(space, width, 2**24)
            beam.advance(10**9, math.inf)
            assert beam.bound / problem.encoding.costs.scale <= best + 1e-9
            assert not beam.sequence or best <= made.cost(beam.sequence) < math.inf


def test_every_other_base_gets_a_plan_before_any_gets_a_second_try():
    problem = loose_parts(6)
    contest = BaseContest(tables_of(problem))
    contest.offer(problem.genes(asp.solve(problem, seed=1).sequence))
    leader = contest.best[0]
    assert {contest.challenger(1)[0] for _ in range(5)} == set(range(6)) - {leader}


def test_a_tie_goes_to_the_heaviest_base():
    free = loose_parts(5, hold=0, hands=0)
    problem = free.replace(gravity=replace(free.gravity, masses=[1, 2, 1, 9, 1]))
    assert on_heaviest_base(problem, [0, 1, 2, 3, 4])[0] == 3


def test_stock_loops_trials_and_alternatives_give_true_plans():
    made, problem = next(feasible_cases(True, 8))
    toolbox = base.Toolbox()
    asp.register(toolbox, problem)
    population, _ = algorithms.eaSimple(
        toolbox.population(n=6), toolbox, 0.7, 0.5, 3, verbose=False
    )
    for each in population:
        assert each.fitness.values[0] == pytest.approx(made.cost(list(each)))
    trials = asp.run_trials(problem, ["immune", "auto"], trials=1, generations=1)
    others = asp.solve(problem, seed=1, generations=1, alternatives=1).alternatives
    assert others
    for plan in [*trials, *others]:
        assert made.rescored(plan) == pytest.approx(plan.cost)

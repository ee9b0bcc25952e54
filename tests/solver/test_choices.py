"""Random mixes of all the rules against brute force."""

import math
import os
import random
from itertools import permutations

import pytest

import deap_asp as asp
from deap_asp.exact.bounders import Eased
from deap_asp.model.derived import without_contacts
from tests.naive_choices import case

SEEDS = range(int(os.environ.get("DEAP_ASP_CASES", 120)))


def solved(made, best, **job):
    """Check a proof against brute force, and return it; None if there is rightly no plan."""
    if best[0] == math.inf:
        with pytest.raises((asp.NoPlanError, asp.InfeasibleError)) as error:
            asp.solve(made.problem(), **job)
        assert getattr(error.value, "proved", True)
        return None
    result = asp.solve(made.problem(), seed=1, generations=30, **job)
    assert (result.optimal, round(result.cost, 9), len(result.sequence)) == (True, *best)
    assert made.rescored(result, job.get("reverse")) == pytest.approx(result.cost)
    assert sum(step.cost for step in result.steps) == pytest.approx(result.cost)
    assert all((each.lower_bound or 0) <= best[0] + 1e-8 for each in result.history)
    return result


@pytest.mark.parametrize("algorithm", ["exact", "auto"])
def test_proofs_are_of_the_optimum_and_no_plan_means_none(algorithm):
    outcomes = set()
    for seed in SEEDS:
        made, reverse = case(seed), seed % 2 == 0
        outcomes.add(not solved(made, made.best(reverse), algorithm=algorithm, reverse=reverse))
    assert outcomes == {True, False}


@pytest.mark.parametrize("reverse", [False, True])
def test_a_target_gets_the_cheapest_way_and_then_the_fewest_steps(reverse):
    for seed in SEEDS:
        made = case(seed)
        if made.problem().has_choices:
            targets = random.Random(seed).sample(range(made.size), min(made.size, 1 + seed % 2))
            done = [0] * (seed % 5 == 0)
            job = {"target": list(map(str, targets)), "done": list(map(str, done))}
            solved(made, made.best(reverse, targets, done), reverse=reverse, **job)


def test_steps_done_are_kept_or_shown_to_be_a_dead_end():
    for seed in SEEDS:
        made = case(seed)
        done = random.Random(seed).sample(range(made.size), min(made.size, 2))
        solved(made, made.best(done=done), done=list(map(str, done)))


def test_every_order_is_judged_and_scored_as_the_rules_say():
    for seed in SEEDS:
        made = case(seed, size=4)
        problem = made.problem()
        for order in permutations(range(4)):
            cost = made.cost(order)
            assert problem.is_feasible(order) == (cost < math.inf)
            if cost < math.inf:
                assert problem.cost(order) == pytest.approx(cost)
            else:
                with pytest.raises(asp.InfeasibleError):
                    problem.cost(order)


@pytest.mark.parametrize("algorithm", ["immune", "guided-ga", "memetic"])
def test_the_papers_algorithms_return_true_plans(algorithm):
    for seed in SEEDS[:30]:
        made = case(seed)
        if (best := made.best()[0]) < math.inf:
            result = asp.solve(made.problem(), algorithm, generations=2, population=6, seed=1)
            assert made.rescored(result) == pytest.approx(result.cost)
            assert result.cost >= best - 1e-8


def test_alternatives_trade_offs_and_starts_are_true_plans():
    for seed in SEEDS[:16]:
        made, target = case(seed, size=5), ["1"] if seed % 2 else None
        if made.best()[0] < math.inf:
            problem = made.problem()
            start = asp.solve(problem, "immune", generations=0, population=1, target=target)
            result = asp.solve(problem, alternatives=2, start_from=start, target=target)
            assert result.cost <= result.start.cost == start.cost
            front = asp.pareto(problem, generations=1, target=target)
            for plan in [*result.alternatives, *front]:
                assert made.rescored(plan) == pytest.approx(plan.cost)


def test_with_contacts_the_optimum_without_them_is_a_bound():
    for made in map(case, SEEDS):
        if "contacts" in made.given and made.best()[0] < math.inf:
            problem = made.problem()
            search = Eased(problem, without_contacts(problem), 2**24)
            while not search.is_finished:
                sequence = search.advance(math.inf)
                assert sequence is None or problem.is_feasible(sequence)
            del made.given["contacts"]
            assert search.bound / problem.encoding.costs.scale == pytest.approx(made.best()[0])

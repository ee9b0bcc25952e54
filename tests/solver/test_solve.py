"""What holds for every algorithm."""

import random
import signal

import pytest

import deap_asp as asp
from deap_asp.solver.settings import ALGORITHMS
from tests import naive

PRODUCT = asp.random_product(150, seed=3, density=0.7, clustering=0)
every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


@every_algorithm
@pytest.mark.parametrize("problem", naive.SHAPES.values(), ids=naive.SHAPES)
def test_a_plan_is_feasible_and_its_cost_true(algorithm, problem):
    result = asp.solve(problem, algorithm, generations=2)
    genes = problem.genes(result.sequence)
    assert naive.is_feasible(problem, genes)
    assert result.cost == naive.cost(problem, genes) == result.history[-1].cost


@every_algorithm
def test_a_seed_and_generations_fix_the_result_and_spare_the_callers_state(algorithm):
    state = random.getstate()
    first = asp.solve(PRODUCT, algorithm, generations=3, seed=7)
    assert random.getstate() == state
    random.seed(99)
    again = asp.solve(PRODUCT, algorithm, generations=3, seed=7, time_limit=1000)
    assert first.to_dict() | {"seconds": 0} == again.to_dict() | {"seconds": 0}
    assert (first.stopped_by, first.generations) == ("generations", 3)


def test_without_a_seed_one_is_drawn_and_reported():
    first = asp.solve(PRODUCT, "immune", generations=2)
    assert asp.solve(PRODUCT, "immune", generations=2, seed=first.seed).sequence == first.sequence


@every_algorithm
def test_no_time_still_gives_a_plan(algorithm):
    result = asp.solve(PRODUCT, algorithm, time_limit=0)
    assert PRODUCT.is_feasible(result.sequence)
    assert (result.stopped_by, result.optimal) == ("time", False)


@every_algorithm
def test_the_result_is_never_worse_than_the_start(algorithm):
    good = asp.solve(PRODUCT, generations=3, seed=1)
    assert asp.solve(PRODUCT, algorithm, generations=0, start_from=good.sequence).cost <= good.cost


@every_algorithm
def test_ctrl_c_carries_the_best_plan_so_far(algorithm):
    with pytest.raises(KeyboardInterrupt) as interruption:
        asp.solve(PRODUCT, algorithm, callback=lambda _: signal.raise_signal(signal.SIGINT))
    result = interruption.value.result
    assert (result.stopped_by, result.cost) == ("interrupt", PRODUCT.cost(result.sequence))
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_the_papers_algorithms_run_1500_generations_and_claim_nothing(stapler):
    result = asp.solve(stapler, "immune", population=21, nbest=3, threshold=0.8, seed=1)
    assert (result.generations, result.lower_bound, result.optimal) == (1500, None, False)
    assert (result.cost, result.similarity) == (7, 17 / 3)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"algorithm": "imune"}, "did you mean immune"),
        ({"cxpb": 0.5}, "auto algorithm has no use for cxpb"),
        ({"algorithm": "guided-ga", "nbest": 3}, "it is for immune"),
        ({"algorithm": "immune", "mutpb": 2}, "mutpb"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"generations": -1}, "generations"),
        ({"seed": "one"}, "seed"),
        ({"start_from": ["C0"]}, "missing: C1"),
        ({"start_from": range(8, -1, -1)}, "C0 must come before C8"),
    ],
)
def test_bad_settings_are_refused(stapler, options, cause):
    with pytest.raises(asp.InputError, match=cause):
        asp.solve(stapler, **options)

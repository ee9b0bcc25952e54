"""Real costs beside huge ones, by which people forbid a move."""

import math
from dataclasses import replace

import pytest

import deap_asp as asp
from tests import naive

pytestmark = pytest.mark.parametrize("algorithm", ["auto", "exact"])
every_size = pytest.mark.parametrize("huge", [1e6, 1e18, 1e99])


def assert_proved(problem, algorithm, optimum):
    result = asp.solve(problem, algorithm, generations=40, seed=1)
    assert (result.optimal, result.stopped_by) == (True, "proof")
    assert result.cost == pytest.approx(optimum, 1e-11)


@every_size
def test_the_only_allowed_path_is_proved(algorithm, huge):
    matrix = [[0, math.sqrt(2), huge], [huge, 0, math.pi], [huge, huge, 0]]
    assert_proved(asp.Problem.from_matrix(matrix), algorithm, math.sqrt(2) + math.pi)


@every_size
@pytest.mark.parametrize("scale", [1e-9, 1])
def test_matrices_are_proved_even_if_the_first_plan_pays_one(algorithm, huge, scale):
    def draw(rng):
        return rng.choice([huge, scale * rng.random()])

    for seed in range(12):
        problem = naive.matrix_problem(9, seed, 0.1, draw)
        assert_proved(problem, algorithm, naive.optimum(problem))


@every_size
def test_products_are_proved(algorithm, huge):
    changeovers = {"tool": {("A", "B"): huge, ("B", "C"): math.pi}}
    for seed in range(6):
        problem = naive.product(9, seed, changeovers=changeovers, weights={"side": math.sqrt(2)})
        assert_proved(problem, algorithm, naive.optimum(problem))


def test_a_tiny_gap_is_not_shown_as_none(algorithm, stapler):
    result = replace(asp.solve(stapler, algorithm), lower_bound=6.999, optimal=False)
    assert result.verdict.endswith("(gap under 0.1%).")

"""The kernels of staying, against SciPy and a naive version."""

import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.optimize import nnls

from deap_asp.kernels.model import holding as kernels
from deap_asp.kernels.model.nnls import ROWS, least_residual, system_for
from tests import naive_gravity as naive
from tests.naive_gravity import SIDES, random_gravity


def counts(gravity, placed, base):
    return [len(naive.held(gravity, placed, base, side)) for side in SIDES]


def bits_of(steps):
    return np.array([sum(1 << step for step in steps)], np.uint64)


def counts_along(gravity, order):
    holding = gravity.holding()
    kernels.begin(holding, order[0])
    return [kernels.add_step(holding, step) or holding.held.tolist() for step in order[1:]]


@pytest.mark.parametrize("rank", [2, 4, ROWS])
def test_least_squares_agree_with_scipy(rank):
    rng = np.random.default_rng(rank)
    for count in rng.integers(1, 40, 150).tolist():
        system = system_for(count)
        system.columns[:] = rng.normal(0.4, 1, (count, rank)) @ rng.normal(size=(rank, ROWS))
        system.columns[-1] = system.columns[0]
        system.vectors[0] = target = rng.normal(size=ROWS)
        # A little ridge keeps SciPy from using what rounding adds to the rank.
        matrix = np.vstack([system.columns.T, 1e-9 * np.eye(count)])
        expected = nnls(matrix, np.append(target, np.zeros(count)), maxiter=10_000)[1]
        assert least_residual(system, count, 0.0) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_steps_come_and_go_in_any_order(seed):
    gravity, rng = random_gravity(seed), random.Random(seed)
    holding, placed = gravity.holding(), {0}
    kernels.begin(holding, 0)
    for _ in range(40):
        step = rng.choice([*range(len(gravity)), *(set(range(len(gravity))) - placed)])
        (kernels.remove_step if step in placed else kernels.add_step)(holding, step)
        placed ^= {step}
        assert holding.held.tolist() == counts(gravity, placed, 0)


@pytest.mark.parametrize("seed", range(8))
def test_each_child_of_a_state_is_counted_and_undone(seed):
    gravity = random_gravity(seed)
    holding, placed = gravity.holding(), {1, *random.Random(seed).sample(range(9), 6)}
    kernels.recount(holding, bits_of(placed), 1)
    for step in range(len(gravity)):
        (kernels.remove_step if step in placed else kernels.add_step)(holding, step)
        assert holding.held.tolist() == counts(gravity, placed ^ {step}, 1)
        kernels.undo(holding)
    assert holding.held.tolist() == counts(gravity, placed, 1)
    in_turn = naive.held(gravity, placed, 1, "+z", "+x")
    assert gravity.held(placed, 1, "+z", "+x") == in_turn


def test_steps_beyond_the_first_word_of_a_bit_set_count_alike():
    gravity, order = random_gravity(0, 130), random.Random(0).sample(range(130), 130)
    along = counts_along(gravity, order)
    for count in (70, 130):
        assert along[count - 2] == counts(gravity, order[:count], order[0])


def test_threads_that_share_a_crowded_table_change_no_result():
    orders = [random.Random(seed).sample(range(30), 30) for seed in range(40)]
    alone = [counts_along(random_gravity(0, 30), order) for order in orders]
    shared = random_gravity(0, 30)
    vars(shared)["_bodies"] = shared.holding().bodies._replace(memo=np.zeros(4, np.uint64))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(counts_along, [shared] * len(orders), orders)) == alone

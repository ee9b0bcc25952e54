"""Searches in several threads of one program each keep their seed's result."""

import random
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

import deap_asp as asp

PRODUCT = asp.random_product(60, seed=3, density=0.7, clustering=0)


def solved(algorithm, seed, product=PRODUCT, **settings):
    result = asp.solve(product, algorithm, generations=2, seed=seed, **settings)
    return [plan.sequence for plan in (result, *result.alternatives)], result.evaluations


def front(seed):
    return [plan.sequence for plan in asp.pareto(PRODUCT, generations=1, seed=seed)]


SEARCHES = {
    **{name: partial(solved, name) for name in ("auto", "exact", "immune", "memetic")},
    "alternatives": partial(solved, "guided-ga", product=asp.random_product(8), alternatives=1),
    "pareto": front,
}


@pytest.fixture
def _switching_often():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    yield
    sys.setswitchinterval(usual)


@pytest.mark.usefixtures("_switching_often")
@pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)
def test_two_searches_at_once_give_what_each_gives_alone_and_never_draw_from_random(search):
    state = random.getstate()
    alone = [search(1), search(2)]
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(search, [1, 2])) == alone
    assert random.getstate() == state


def test_a_callback_that_draws_changes_no_result():
    assert solved("immune", 1, callback=lambda _: random.random()) == solved("immune", 1)

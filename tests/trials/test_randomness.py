"""A trial has `random` to itself, or says that it may not."""

import random
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

import deap_asp as asp
from tests.trials.functions import dawdling, evolving, evolving_over_scoop, submitting
from tests.trials.pool.test_pool import outcomes

PRODUCT = asp.random_product(30)


@pytest.mark.filterwarnings("error:.*same seed")
def test_dask_gives_the_serial_results():
    distributed = pytest.importorskip("distributed")
    arguments = PRODUCT, [dawdling, evolving, "immune"]
    serial = asp.run_trials(*arguments, trials=3, generations=20)
    options = {"processes": False, "n_workers": 2, "threads_per_worker": 2, "protocol": "tcp"}
    with distributed.Client(**options, host="127.0.0.1", dashboard_address="127.0.0.1:0") as client:
        mapped = asp.run_trials(*arguments, trials=3, generations=20, map=client.map)
    assert outcomes(mapped) == outcomes(serial)


def test_a_trial_that_maps_over_scoop_gives_the_serial_results():
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*same seed")
        pooled = asp.run_trials(PRODUCT, {"mine": evolving_over_scoop}, trials=4, workers=2)
    serial = asp.run_trials(PRODUCT, {"mine": evolving}, trials=4)
    assert outcomes(pooled) == outcomes(serial)
    assert [len(trial.history) for trial in pooled] == [len(trial.history) for trial in serial]


def test_a_trial_that_submits_futures_is_warned_of_once():
    with pytest.warns(UserWarning, match="hands futures to other") as caught:
        assert len(asp.run_trials("stapler", submitting, trials=2, workers=1)) == 2
    assert len(caught) == 1


def test_another_thread_that_draws_is_named():
    def draw():
        started.set()
        while not over.wait(0.01):
            random.random()

    started, over = threading.Event(), threading.Event()
    with ThreadPoolExecutor(thread_name_prefix="noisy") as pool:
        pool.submit(draw)
        started.wait()
        try:
            with pytest.warns(UserWarning, match="the thread noisy"):
                asp.run_trials(PRODUCT, evolving, trials=1)
        finally:
            over.set()


@pytest.mark.filterwarnings("error")
def test_the_thread_that_waits_for_the_trials_is_no_rival():
    random.seed(1)
    with ThreadPoolExecutor(2) as pool:
        assert len(asp.run_trials(PRODUCT, evolving, trials=4, map=pool.map)) == 4

"""Threads change how long a search takes, and nothing else."""

import signal
import threading

import pytest

import deap_asp as asp
from deap_asp.solver.rounds import chosen_threads
from tests import naive

PRODUCT = asp.random_product(150, seed=3, density=0.7, clustering=0)
PROBLEMS = {
    "product": PRODUCT,
    "provable product": asp.random_product(70, seed=1, density=2, clustering=0),
    "matrix": naive.matrix_problem(70, density=0.03),
    "choices": asp.random_product(60, seed=3, density=0.7, clustering=0).replace(
        either_or=[(["C0", "C1"], "C59")]
    ),
}


@pytest.mark.parametrize(("algorithm", "generations"), [("auto", 4), ("exact", 9)])
@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_any_number_of_threads_gives_the_same_result(problem, algorithm, generations):
    def outcome(threads):
        result = asp.solve(problem, algorithm, generations=generations, seed=5, threads=threads)
        return result.sequence, result.stopped_by, [each[1:] for each in result.history]

    assert outcome(1) == outcome(2) == outcome(5)


@pytest.mark.parametrize("algorithm", ["auto", "exact"])
@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_the_callback_runs_in_the_callers_thread_and_can_end_them_all(algorithm, error):
    before, callers = threading.active_count(), set()

    def end_while_threads_work(_):
        callers.add(threading.current_thread())
        if threading.active_count() > before:
            signal.raise_signal(signal.SIGINT) if error is KeyboardInterrupt else 1 / 0

    with pytest.raises(error):
        asp.solve(PRODUCT, algorithm, time_limit=60, threads=2, callback=end_while_threads_work)
    assert (threading.active_count(), callers) == (before, {threading.current_thread()})


def test_an_error_in_a_thread_reaches_the_caller(monkeypatch):
    def fail_in_a_thread(*_, **__):
        if threading.current_thread() is not threading.main_thread():
            raise MemoryError

    monkeypatch.setattr("deap_asp.solver.maturing.mutAnneal", fail_in_a_thread)
    with pytest.raises(MemoryError):
        asp.solve(PRODUCT, generations=5, threads=2)


def test_a_trial_uses_one_thread(stapler):
    counts = []

    def counting(problem, seed):
        counts.append(chosen_threads(None))
        return asp.solve(problem, seed=seed)

    asp.run_trials(stapler, counting, trials=1)
    assert counts == [1]


def test_no_threads_is_refused(stapler):
    with pytest.raises(asp.InputError, match="threads"):
        asp.solve(stapler, threads=0)

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from deap import algorithms, base, tools

import deap_asp as asp

PRODUCT = asp.random_product(30)


def simple_with(cxpb):
    def simple(problem, seed):
        toolbox, best = base.Toolbox(), tools.HallOfFame(1)
        asp.register(toolbox, problem, init=asp.initRandom)
        population = toolbox.population(n=30)
        return *algorithms.eaSimple(population, toolbox, cxpb, 0.3, 30, None, best, False), best

    return simple


def test_threads_give_the_serial_results():
    serial = asp.run_trials(PRODUCT, simple_with(0.7), trials=6)
    with ThreadPoolExecutor(3) as pool:
        threaded = asp.run_trials(PRODUCT, simple_with(0.7), trials=6, map=pool.map)
    assert [trial.sequence for trial in threaded] == [trial.sequence for trial in serial]


def test_a_changed_number_in_a_closure_is_named(tmp_path):
    asp.run_trials(PRODUCT, simple_with(0.1), trials=1, out=tmp_path)
    with pytest.raises(asp.InputError, match=r"cxpb was 0\.1, and is now 0\.9"):
        asp.run_trials(PRODUCT, simple_with(0.9), trials=1, out=tmp_path)


def test_a_function_that_only_raised_may_be_mended(tmp_path):
    with pytest.raises(asp.TrialError):
        asp.run_trials(PRODUCT, {"mine": lambda problem, seed: 1 / 0}, trials=1, out=tmp_path)
    assert len(asp.run_trials(PRODUCT, {"mine": simple_with(0.7)}, trials=1, out=tmp_path)) == 1


def test_the_history_follows_the_logbooks_generations():
    (trial,) = asp.run_trials(PRODUCT, simple_with(0.7), trials=1)
    generations = [milestone.generations for milestone in trial.history]
    assert generations == sorted(generations)
    assert len(set(generations)) > 2
    assert generations[-1] == 30


def test_a_function_typed_at_a_prompt_is_refused_for_workers():
    code = "import deap_asp as a; f = lambda p, s: p.ids; f.__qualname__ = 'f'\n"
    code += "a.run_trials('stapler', f, workers=1)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "put it in a file" in done.stderr

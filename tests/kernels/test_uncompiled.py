"""A kernel does the same as plain Python as it does compiled, or else it is compiled."""

import json
import os
import subprocess
import sys
from collections import Counter

import numba
import numpy as np
import pytest
from numba.core.registry import CPUDispatcher

import deap_asp as asp
from deap_asp.kernels import jit
from deap_asp.kernels.arrays import signed, unsigned
from deap_asp.kernels.compiling import uncompiled
from deap_asp.kernels.compiling.dispatch import Kernel
from deap_asp.kernels.compiling.values import NeedsCompiling
from tests import naive, naive_choices, naive_modes

CALLS_COMPARED = 12  # Of each kernel, on each problem.
PROBLEMS = {
    "stapler": lambda: asp.load("stapler"),
    "two words of bits": lambda: asp.random_product(70, seed=2, density=6),
    "matrix": lambda: naive.matrix_problem(9),
    **{f"choices {n}": lambda n=n: naive_choices.case(n, 7).problem() for n in range(2)},
    **{f"modes {n}": lambda n=n: naive_modes.case(n, 6).problem() for n in range(2)},
    **{f"gravity {n}": lambda n=n: naive_modes.case(n, 5, True).problem() for n in range(2)},
}


def arrays_in(value):
    if isinstance(value, tuple):
        return [array for item in value for array in arrays_in(item)]
    return [value] if isinstance(value, np.ndarray) and value.flags.writeable else []


@pytest.fixture
def compared(monkeypatch):
    """Makes kernels' first calls both ways, and compares the result and every array."""
    counts = Counter()

    def call(kernel, *arguments):
        if counts[kernel.__name__] >= CALLS_COMPARED:
            return CPUDispatcher.__call__(kernel, *arguments)
        arrays = arrays_in(arguments)
        before = [array.copy() for array in arrays]
        with monkeypatch.context() as patch:
            patch.setattr(uncompiled, "SECONDS_A_LINE", 1)
            expected = uncompiled.Uncompiled(kernel)(*arguments)
        after = [array.tobytes() for array in arrays]
        for array, was in zip(arrays, before, strict=True):
            array[...] = was
        result = CPUDispatcher.__call__(kernel, *arguments)
        np.testing.assert_equal(result, expected, kernel.__name__)
        assert [array.tobytes() for array in arrays] == after, kernel.__name__
        counts[kernel.__name__] += 1
        return result

    monkeypatch.setattr(Kernel, "__call__", call)
    return counts


@pytest.mark.parametrize("make", PROBLEMS.values(), ids=PROBLEMS)
def test_every_call_of_a_search_has_the_same_effect(compared, make):
    problem = make()
    asp.solve(problem, seed=1, generations=0, threads=1)
    first, second = (asp.initRandom(list, problem) for _ in range(2))
    asp.cxGuided(first, second, problem)
    asp.mutGuided(first, problem)
    asp.mutInsert(first, problem)
    asp.mutAnneal(first, problem, effort=0.0002)
    assert {"cross_guided"} < set(compared)


def test_a_first_solve_of_the_stapler_compiles_nothing_and_gives_the_same_plan(stapler, tmp_path):
    line = [sys.executable, "-m", "deap_asp", "solve", "stapler", "--seed", "3", "--json"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    uncompiled_result = json.loads(subprocess.check_output(line, env=environment))
    assert not list(tmp_path.rglob("*.kernel"))
    assert uncompiled_result | {"seconds": 0} == asp.solve(stapler, seed=3).to_dict() | {
        "seconds": 0
    }


@pytest.fixture
def cold(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(uncompiled, "SECONDS_A_LINE", 0.002)


def widened(numbers, words):
    numbers[1] = numbers[0] - 1
    words[0] = (words[0] * words[0] + np.uint64(5)) >> np.uint64(3)
    return numbers[0] - 1, signed(~words[0]), unsigned(-2), (numbers[0] < 1) + (numbers[0] < 2)


@pytest.mark.usefixtures("cold")
def test_whole_numbers_widen_and_wrap_as_numbas_do():
    def outcome(function):
        numbers, words = np.zeros(2, np.uint32), np.array([2**63 + 2**31 + 3], np.uint64)
        return function(numbers, words), numbers.tolist(), words.tolist()

    kernel = jit.kernel(widened)
    assert outcome(kernel) == outcome(numba.njit(widened))
    assert not kernel.signatures


def tally(counts, times, divisor):
    for _ in range(times):
        counts[0] += 1
    return counts[0] / divisor


@pytest.mark.usefixtures("cold")
@pytest.mark.parametrize(
    ("times", "divisor", "result"),
    [(10**8, 1.0, 1e8), (3, 0.0, np.inf)],
    ids=["too long", "division by zero"],
)
def test_what_python_gives_up_on_is_undone_and_compiled(times, divisor, result):
    kernel, counts = jit.kernel(tally), np.zeros(1, np.int64)
    assert (kernel(counts, times, divisor), counts[0]) == (result, times)
    assert kernel.signatures


@pytest.mark.usefixtures("cold")
def test_single_precision_is_never_left_to_python():
    with pytest.raises(NeedsCompiling):
        uncompiled.Uncompiled(jit.kernel(tally))(np.zeros(1, np.float32), 1, 1.0)

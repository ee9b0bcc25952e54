"""Kernels are compiled ahead, on spare cores, once, and by processes that do not linger."""

import os
import subprocess
import sys
import time
from pathlib import Path

import numba
import psutil
import pytest

from deap_asp.kernels import jit
from deap_asp.kernels.compiling import rehearsing
from deap_asp.kernels.compiling.clock import clock
from deap_asp.kernels.compiling.rehearsing import Rehearsal, expecting, start_helpers

ROOT = Path(__file__).parents[2]


def doubled(value):
    return 2 * value


def compile_doubling(then_touch):
    jit.kernel(doubled)(1)
    then_touch.touch()


@pytest.fixture
def _cold_with_two_cores(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(rehearsing, "core_count", lambda: 2)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.usefixtures("_cold_with_two_cores")
def test_a_helper_compiles_for_its_parent_and_is_gone_with_work_unfinished(tmp_path):
    others, done = set(psutil.Process().children()), tmp_path / "done"
    work = Rehearsal("doubling", compile_doubling, (done,)), Rehearsal("long", time.sleep, (600,))
    with expecting(work):
        assert set(psutil.Process().children()) == others  # Nothing has been missed yet.
        start_helpers()
        wait_until(done.exists)
        kernel = jit.kernel(doubled)
        assert (kernel(2), len(kernel.stats.cache_hits)) == (4, 1)
    assert set(psutil.Process().children()) <= others


def test_a_helper_ends_with_a_parent_that_is_killed(tmp_path):
    program = """import time
from deap_asp.kernels.compiling import rehearsing as r
r.core_count = lambda: 2
with r.expecting([r.Rehearsal("long", time.sleep, (600,))]):
    r.start_helpers()
    print(flush=True)
    time.sleep(600)"""
    line, environment = [sys.executable, "-c", program], {"NUMBA_CACHE_DIR": str(tmp_path)}
    with subprocess.Popen(
        line, stdout=subprocess.PIPE, cwd=ROOT, env=os.environ | environment
    ) as run:
        try:
            run.stdout.readline()
            (helper,) = psutil.Process(run.pid).children()
        finally:
            run.kill()
    wait_until(lambda: not helper.is_running() or helper.status() == psutil.STATUS_ZOMBIE)


def test_processes_that_need_the_same_kernel_compile_it_once(tmp_path):
    program = """from deap_asp.kernels.compiling.dispatch import always_compiling
from deap_asp.kernels.model.assignment import assign, np
print(flush=True), input()
with always_compiling():
    assign(np.zeros((2, 2)), np.zeros(2, np.int64), 100)
print(len(assign.stats.cache_misses))"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": environment, "cwd": ROOT}
    runs = [subprocess.Popen([sys.executable, "-c", program], **options) for _ in range(2)]
    for run in runs:
        run.stdout.readline()
    for run in runs:
        os.write(run.stdin.fileno(), b"\n")
    assert sorted(int(run.communicate()[0]) for run in runs) == [0, 1]


@pytest.mark.usefixtures("_cold_with_two_cores")
def test_the_clock_of_a_search_stands_still_while_a_kernel_compiles():
    readings = []
    with jit.on_compilation(lambda: readings.extend([clock.now(), clock.now()])):
        jit.kernel(doubled)(1)
    assert readings[0] == readings[1] < clock.now()

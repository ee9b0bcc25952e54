"""Trials on real SCOOP processes."""

import ipaddress
import logging
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

import deap_asp as asp
from tests.trials.functions import raising, traced

ROOT = Path(__file__).parents[3]
STUCK = """
from functools import partial
import deap_asp as asp
from tests.trials.functions import traced

def quick(problem, seed):
    return range(9)

if __name__ == "__main__":
    stuck = partial(traced, folder=".", seconds=600)
    asp.run_trials("stapler", {"quick": quick, "stuck": stuck}, trials=1, out="runs", workers=2)
"""


def outcomes(experiment):
    return [trial.to_dict() | {"seconds": 0} for trial in experiment]


def runs(folder):
    return sorted(len(trace.read_text().split()) for trace in folder.glob("*.ran"))


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def start(script, folder):
    (folder / "script.py").write_text(script)
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.Popen(
        [sys.executable, "script.py"], cwd=folder, env=environment, stderr=subprocess.PIPE
    )


def test_a_pool_gives_the_serial_results_and_listens_on_loopback_only(monkeypatch):
    monkeypatch.setenv("SLURM_NODELIST", "elsewhere.invalid")
    monkeypatch.setenv("SLURM_NTASKS", "64")
    logger, me, addresses, workers = logging.getLogger("mine"), psutil.Process(), set(), set()
    others = {*me.children(), *(each.laddr for each in me.net_connections())}

    def look(*_):
        workers.update(set(me.children()) - others)
        for process in (me, *workers):
            listening = [c.laddr for c in process.net_connections() if c.status == "LISTEN"]
            addresses.update(ipaddress.ip_address(a.ip) for a in listening if a not in others)

    arguments = asp.random_product(30), ["auto", "immune"]
    pooled = asp.run_trials(*arguments, trials=3, generations=3, workers=2, callback=look)
    assert outcomes(pooled) == outcomes(asp.run_trials(*arguments, trials=3, generations=3))
    assert addresses
    assert all((getattr(each, "ipv4_mapped", None) or each).is_loopback for each in addresses)
    assert (len(workers), all(map(is_gone, workers)), logger.disabled) == (2, True, False)


def test_trials_of_unequal_length_each_run_once_and_side_by_side(tmp_path):
    functions = {str(s): partial(traced, folder=tmp_path, seconds=s) for s in (6, 1, 0.1)}
    asp.run_trials("stapler", functions, trials=1, workers=2)
    assert runs(tmp_path) == [1, 1, 1]
    assert len({trace.read_text() for trace in tmp_path.glob("*.ran")}) == 2


def test_a_killed_workers_trial_is_run_again_but_not_for_ever(tmp_path):
    functions = {str(n): partial(traced, folder=tmp_path, deaths=n) for n in (0, 1, 99)}
    with pytest.warns(UserWarning, match="run again"), pytest.raises(asp.TrialError) as error:
        asp.run_trials("stapler", functions | {"raising": raising}, trials=1, workers=2)
    experiment = error.value.experiment
    assert ([trial.algorithm for trial in experiment], runs(tmp_path)) == (["0", "1"], [1, 2, 3])
    assert "worker died" in experiment.failures[0].error
    assert "Unpicklable: this and that" in experiment.failures[1].error


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_however_the_parent_ends_no_process_is_left_and_nothing_lost(tmp_path, ending):
    parent = start(STUCK, tmp_path)
    try:
        wait_until(lambda: runs(tmp_path) and list(tmp_path.rglob("0001.json")))
        workers = psutil.Process(parent.pid).children(recursive=True)
    finally:
        parent.send_signal(ending)
    parent.communicate(timeout=60)
    wait_until(lambda: all(map(is_gone, workers)))
    assert (len(workers), len(asp.load_trials(tmp_path / "runs"))) == (2, 1)


def test_a_script_without_the_main_guard_is_told_so(tmp_path):
    parent = start(STUCK.replace('__name__ == "__main__"', "True").replace("600", "0"), tmp_path)
    assert b"__main__" in parent.communicate(timeout=120)[1].splitlines()[-1]
    assert parent.returncode == 1


def test_a_host_file_may_name_this_machine(tmp_path):
    (tmp_path / "hosts").write_text("# mine\nlocalhost 2\n")
    pooled = asp.run_trials("stapler", "exact", trials=3, hostfile=tmp_path / "hosts")
    assert outcomes(pooled) == outcomes(asp.run_trials("stapler", "exact", trials=3))


def test_a_bad_host_file_is_refused_and_a_lost_host_named(tmp_path, monkeypatch):
    (hosts := tmp_path / "hosts").write_text("-oProxyCommand=x 2\n")
    with pytest.raises(asp.InputError, match="line 1"):
        asp.run_trials("stapler", hostfile=hosts)
    (tmp_path / "ssh").write_text("#!/bin/sh\necho No route to host\nexit 255\n")
    (tmp_path / "ssh").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    hosts.write_text("127.0.0.9 2\n")
    with pytest.raises(asp.AspError, match=r"(?s)127\.0\.0\.9.*No route to host"):
        asp.run_trials("stapler", hostfile=hosts)

import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import deap_asp as asp

EXAMPLES = Path(__file__).parents[1] / "examples"
EXPECTED = {
    "checkpoint.py": "equals an unbroken one: True",
    "custom_objective.py": "Fewest changes: 26 changes",
    "draw_pulley_bracket.py": "Wrote pulley_bracket.step",
    "islands.py": "Epoch 5, best costs:",
    "nsga2.py": "'direction':",
    "paper_experiment.py": "generated-91-0     memetic",
    "repair_stock_operators.py": "With repair, 100 are",
    "scoop_trials.py": "mu_plus_lambda: mean cost",
    "spreadsheet_to_report.py": "Cost 350: optimal",
    "stapler_step_by_step.py": "C0 C1 C7 C5 C2 C4 C3 C6 C8  4.333",
    "swap_into_ea_simple.py": "Cost ",
    "workbench_trials.py": "The best plan, by",
}
ARGUMENTS = {
    "paper_experiment.py": ["--trials", "2", "--generations", "3"],
    "workbench_trials.py": ["--trials", "1", "--seconds", "0.1"],
}
# SCOOP's launcher listens on every interface, so it gets a network with only a loopback.
PRIVATE_NETWORK = ["unshare", "-rnu", "sh", "-c"]
SET_UP = "ip link set lo up && hostname localhost"


def output_of(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.py")))
def test_an_example_runs(name, tmp_path):
    command = sys.executable, EXAMPLES / name, *ARGUMENTS.get(name, [])
    assert EXPECTED[name] in output_of(*command, folder=tmp_path)


def test_scoops_own_launcher_gives_the_serial_results(tmp_path):
    if not shutil.which("unshare") or subprocess.run([*PRIVATE_NETWORK, SET_UP]).returncode:
        pytest.skip("it needs unshare and ip, for a network of its own")
    script = EXAMPLES / "scoop_trials.py"
    launch = sys.executable, "-m", "scoop", "-n", "2", script
    output = output_of(*PRIVATE_NETWORK, f'{SET_UP} && exec "$@"', "-", *launch, folder=tmp_path)
    assert EXPECTED[script.name] in output

    contenders = ["immune", runpy.run_path(str(script))["mu_plus_lambda"]]
    serial = asp.run_trials(asp.random_product(50), contenders, trials=6, generations=100)
    stored = asp.load_trials(tmp_path / "runs")
    assert [trial.sequence for trial in stored] == [trial.sequence for trial in serial]

"""Products with choices, as their authors saved them, through the command line."""

import json

import pytest
from click.testing import CliRunner

from deap_asp.cli import main

PUMP = "parts.csv --interference +y=plus-y.csv --interference -y=minus-y.csv --reverse"
TIMED = f"{PUMP} --changeovers changeovers.csv --travel distance.csv --weight travel=1/12"
AXES = " ".join(f"--interference {axis}={axis}.xlsx" for axis in "xyz")
TEN = "parts.csv --weight method=1 --changeovers turns.csv"
OPTIMA = [
    ("gear-pump-a", PUMP, 6),
    ("gear-pump-b", PUMP, 7),
    ("gear-pump-a", f"{TIMED} --weight direction=2", 87.573075),
    ("gear-pump-b", f"{TIMED} --weight direction=1", 133.316667),
    ("moving-wedge", "pump.xlsx --ones-mean free", 0),
    ("moving-wedge", "pump.xlsx --ones-mean free --contacts pump-liaisons.xlsx", 1),
    ("moving-wedge", "clutch.xlsx --ones-mean free", 0),
    ("moving-wedge", "clutch.xlsx --ones-mean free --contacts clutch-liaisons.xlsx", 0),
    ("three-axes", f"parts.csv {AXES}", 10),
    ("either-or", "P10.csv", 9),
    ("either-or", "P22.csv", 19),
    ("machining", "case2.csv --choice Tool", 14),
    ("machining", "case3.csv --choice Tool", 7),
    ("ten-parts", TEN, 7),
    ("ten-parts", f"{TEN} --times time", 32),
    ("loosened", "roszieg-25-mixed.csv", 31),
]


@pytest.fixture
def solve(data, monkeypatch):
    def solve(folder, arguments):
        monkeypatch.chdir(data / "choices" / folder)
        return CliRunner().invoke(main, ["solve", *arguments.split(), "--seed", "1", "--json"])

    return solve


@pytest.mark.parametrize(("folder", "arguments", "optimum"), OPTIMA)
def test_each_is_proved_at_its_optimum(solve, folder, arguments, optimum):
    run = solve(folder, arguments)
    assert run.exit_code == 0, run.output
    result = json.loads(run.stdout)
    assert (result["cost"], result["optimal"]) == (pytest.approx(optimum, abs=1e-6), True)


def test_the_mould_has_no_plan(solve):
    run = solve("moving-wedge", "mould.xlsx --ones-mean free")
    assert (run.exit_code, "no plan" in run.stderr.lower()) == (2, True)


def test_a_diagonal_of_ones_is_asked_about(solve):
    run = solve("moving-wedge", "pump.xlsx")
    assert (run.exit_code, "--ones-mean free" in run.stderr) == (2, True)

"""Products with choices, as their authors saved them, through the command line."""

import csv
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from deap_asp.cli import main

CASES = Path(__file__).parents[2] / "examples/benchmarks/choices_cases.csv"
OPTIMA = list(csv.reader(CASES.read_text().splitlines()))[1:]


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
    assert (result["cost"], result["optimal"]) == (pytest.approx(float(optimum), abs=1e-6), True)


def test_the_mould_has_no_plan(solve):
    run = solve("moving-wedge", "mould.xlsx --ones-mean free")
    assert (run.exit_code, "no plan" in run.stderr.lower()) == (2, True)


def test_a_diagonal_of_ones_is_asked_about(solve):
    run = solve("moving-wedge", "pump.xlsx")
    assert (run.exit_code, "--ones-mean free" in run.stderr) == (2, True)

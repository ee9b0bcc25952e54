"""The benchmark's own scoring and its rivals' models, on a product that brute force can settle."""

import importlib
import subprocess
import sys
from itertools import permutations
from pathlib import Path

import pytest

import deap_asp as asp

FOLDER = Path(__file__).parents[1] / "examples/benchmarks"
PRODUCT = """id,direction,tool,predecessors
A,-z,T1,
B,+x or -z,T2,A
C,+x,T1 or T3,A
D,-y,T3,(B or C)
E,-y or -z,T2 or T1,D (F or B)
F,+x,T2,(E or C)
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "product.csv").write_text(PRODUCT)
    return tmp_path / "product.csv"


def test_its_scoring_agrees_and_refuses_bad_plans(path, monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)
    instance = importlib.import_module("choices_instances").read(path)
    result = asp.solve(asp.load(path))
    assert instance.checked_cost(instance.steps(result.sequence, result.chosen)) == result.cost
    for sequence, chosen, fault in (
        (result.sequence[::-1], result.chosen, "too early"),
        (result.sequence[:-1], result.chosen, "each step once"),
        (result.sequence, {}, "no candidate"),
    ):
        with pytest.raises(ValueError, match=fault):
            instance.checked_cost(instance.steps(sequence, chosen))


@pytest.mark.parametrize(("solver", "package"), [("DIDPPy", "didppy"), ("CP-SAT", "ortools")])
def test_a_rival_proves_the_true_optimum(path, solver, package):
    pytest.importorskip(package)
    problem = asp.load(path)
    least = min(map(problem.cost, filter(problem.is_feasible, permutations(problem.ids))))
    # In a process of its own, for the rivals make classes in DEAP's creator.
    code = "import choices as c, sys; print(c._outcome(sys.argv[1], c.Path(sys.argv[2]), 30))"
    command = [sys.executable, "-c", code, solver, path]
    assert subprocess.check_output(command, cwd=FOLDER, text=True).strip() == f"{least:g}, proved"

import runpy
from pathlib import Path

import pytest

import deap_asp as asp

read = runpy.run_path(str(Path(__file__).parents[1] / "examples/benchmarks/instances.py"))["read"]


def test_the_benchmarks_own_scoring_agrees_and_refuses_bad_sequences(stapler, tmp_path):
    asp.save(stapler, tmp_path / "stapler.sop")
    instance = read(tmp_path / "stapler.sop")
    sequence = asp.solve(asp.load(tmp_path / "stapler.sop")).sequence
    assert instance.checked_cost(sequence) == 7
    with pytest.raises(ValueError, match="precedence"):
        instance.checked_cost(sequence[::-1])
    with pytest.raises(ValueError, match="each id once"):
        instance.checked_cost(sequence[1:])

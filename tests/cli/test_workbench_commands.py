"""Replanning, checking and targets on a plan for a workbench."""

import json
from pathlib import Path

import pytest

STORED = Path(__file__).parents[1] / "stored/format-2"
LATCH = STORED / "latch.obj", "--workbench"


def solved(run, *words):
    outcome = run("solve", *LATCH, "--json", "--generations", 2, "--seed", 1, *words)
    assert outcome.exit_code == 0, outcome.output
    return json.loads(outcome.stdout)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_plan_on_a_given_side_reads_back_at_its_cost(run, suffix):
    best = solved(run)
    Path("done.csv").write_text(f"id,side up\n{best['sequence'][0]},Y-")
    found = solved(run, "--done", "done.csv", "--output", f"plan.{suffix}")
    assert (found["moves"][0]["up"], found["cost"] > best["cost"]) == ([0, -1, 0], True)
    verdict = f"feasible. Cost {found['cost']} estimated seconds"
    assert verdict in run("check", *LATCH, "--sequence", f"plan.{suffix}").stdout
    again = solved(run, "--start-from", f"plan.{suffix}")
    assert (again["start"]["cost"], again["cost"]) == (found["cost"], best["cost"])


def test_a_plain_plan_is_a_start(run):
    found = solved(run, "--start-from", STORED / "plan.csv")
    assert found["cost"] <= found["start"]["cost"]


def test_a_target_gets_only_the_steps_that_it_needs(run):
    assert solved(run, "--target", "clip")["sequence"] == ["block", "clip"]
    refused = run("solve", *LATCH, "--target", "clip", "--reverse")
    assert (refused.exit_code, "takes the whole product apart" in refused.stderr) == (2, True)

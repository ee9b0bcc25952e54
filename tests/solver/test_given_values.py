"""Tools and directions that are given with a sequence hold, and are checked."""

import json
import math
import pickle
import random
from pathlib import Path

import pytest
from click.testing import CliRunner

import deap_asp as asp
from deap_asp.cli import main
from tests import naive_choices

PICKS = Path(__file__).parents[1] / "formats/faults/tables/picks"
THREE = PICKS / "three.csv"
PRESS = {"A": {"tool": "Press"}}


def run(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def test_a_step_that_was_done_keeps_its_tool():
    found = json.loads(run("solve", THREE, "--done", PICKS / "made.csv", "--json").stdout)
    assert (found["cost"], found["chosen"], found["optimal"]) == (1, PRESS, True)


def test_todays_order_is_scored_with_its_tools():
    assert "feasible. Cost 1." in run("check", THREE, "--sequence", PICKS / "today.csv").stdout
    found = json.loads(run("solve", THREE, "--start-from", PICKS / "today.csv", "--json").stdout)
    assert (found["start"]["cost"], found["start"]["chosen"], found["cost"]) == (1, PRESS, 0)


@pytest.mark.parametrize("use", ["check --sequence", "solve --done", "solve --start-from"])
def test_a_tool_that_the_step_lacks_is_named(use):
    command, flag = use.split()
    outcome = run(command, THREE, flag, PICKS / "wrong.csv")
    assert outcome.exit_code == (1 if command == "check" else 2)
    assert "wrong.csv: row 2: A cannot have the tool Chainsaw, only Press, Mallet" in outcome.output


@pytest.mark.parametrize(
    ("cell", "cost"), [("PRESS.", 1), ("", 0), ("any", 0), ("Press or Mallet", 0), ("press|Saw", 1)]
)
def test_a_cell_is_read_as_in_a_product_table(tmp_path, cell, cost):
    problem, path = asp.load(THREE), tmp_path / "today.csv"
    path.write_text(f"Nr.;Werkzeug\nA;{cell}\nB;\nC;mallet")
    assert asp.Plan(problem, asp.load_sequence(path, problem)).cost == cost


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_plan_keeps_its_values_when_saved_or_pickled(tmp_path, suffix):
    problem, path = asp.load(THREE), tmp_path / f"plan.{suffix}"
    asp.save_plan(asp.solve(problem, done=PRESS), path)
    steps = pickle.loads(pickle.dumps(asp.load_sequence(path, problem)))
    plan = pickle.loads(pickle.dumps(asp.Plan(problem, steps)))
    assert (plan.cost, plan.changes, plan.chosen) == (1, {"tool": 1}, PRESS)
    assert [step.cost for step in plan.steps] == [0, 1, 0]
    for done in (asp.load_sequence(path, problem, done=True), steps[:1], plan.steps[:1]):
        assert asp.solve(problem, done=done).cost == 1
    assert asp.solve(problem, start_from=plan).start.cost == 1
    assert asp.Plan(problem, list(steps)).cost == 0


def test_json_that_disagrees_with_itself_is_refused(tmp_path):
    problem, path = asp.load(THREE), tmp_path / "plan.json"
    asp.save_plan(asp.solve(problem), path)
    path.write_text(json.dumps(json.loads(path.read_text()) | {"chosen": PRESS}))
    with pytest.raises(asp.InputError, match='step 1: the tool of A is Press in "chosen", but Ma'):
        asp.load_sequence(path, problem)


def test_a_misspelt_attribute_is_refused():
    with pytest.raises(asp.InputError, match=r"no attribute tol .*did you mean tool"):
        asp.solve(asp.load(THREE), done={"A": {"tol": "Press"}})


@pytest.mark.parametrize("seed", range(40))
def test_replanning_with_given_values_is_that_of_brute_force(seed):
    case, rng = naive_choices.case(seed, size=5), random.Random(seed)
    reverse, targets = rng.random() < 0.3, rng.choice([None, None, [4]])
    problem, done = case.problem(), {}
    try:
        first = problem.genes(asp.solve(problem, reverse=reverse).sequence[:2])
    except asp.NoPlanError:
        assert case.best(reverse)[0] == math.inf
        return
    for gene in first:
        tool, way = rng.choice(case.tools[gene]), rng.choice(case.directions[gene])
        case.tools[gene], case.directions[gene] = [tool], [way]
        done[str(gene)] = {
            "tool": tool,
            "direction": naive_choices.FLIPPED[way] if reverse else way,
        }
    best, _ = case.best(reverse, targets, first)
    if best == math.inf:
        with pytest.raises((asp.InfeasibleError, asp.NoPlanError)):
            asp.solve(problem, done=done, reverse=reverse, target=targets)
        return
    result = asp.solve(problem, done=done, reverse=reverse, target=targets)
    assert result.cost == pytest.approx(best) == case.rescored(result, reverse)

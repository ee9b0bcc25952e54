"""What release 0.2 stored opens whole: products with choices, and a CAD assembly's files."""

import json
import random
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

import deap_asp as asp
from deap_asp.cli import main
from tests.stored.opening import opened, submodules_named

FOLDER = Path(__file__).with_name("format-2")
SAID = json.loads((FOLDER / "results.json").read_text())
RULES = ("connectors", "precedence", "weights", "either_or", "interference", "contacts", "times")


@pytest.fixture(params=[False, True], ids=["as stored", "pickled again"])
def stored(request):
    return lambda name: opened(FOLDER, name, again=request.param)


def as_far_as(now, then):
    """Today's JSON, less the fields that were added since."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: as_far_as(now[name], then[name]) for name in then if name in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(as_far_as, now, then))
    return now


def run(*arguments):
    outcome = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert outcome.exit_code == 0, outcome.output
    return outcome.stdout


@pytest.mark.parametrize("name", ["latch", "caster", "clamp"])
def test_a_problem_is_that_of_its_json_and_has_the_same_optimum(stored, name):
    problem, saved = stored("problems")[name], asp.load(FOLDER / f"{name}.json")
    assert [getattr(problem, rule) for rule in RULES] == [getattr(saved, rule) for rule in RULES]
    assert asp.solve(problem).cost == asp.solve(saved).cost == SAID[name]["cost"]


def test_a_workbook_saved_from_cad_has_its_rules():
    problem, saved = opened(FOLDER, "problems")["latch"], asp.load(FOLDER / "latch.xlsx")
    for rule in ("ids", "precedence", "weights", "interference", "contacts"):
        assert getattr(problem, rule) == getattr(saved, rule)


@pytest.mark.parametrize("name", SAID)
def test_a_result_says_all_that_it_said(stored, name):
    result = stored("results")[name]
    assert as_far_as(json.loads(json.dumps(result.to_dict())), SAID[name]) == SAID[name]
    assert result.cost == sum(step.cost for step in result.steps) == result.history[-1].cost
    assert "optimal" in result.verdict


def test_a_cad_problem_keeps_its_geometry_and_plans_again(stored):
    moves = {move.id: move for move in asp.solve(stored("problems")["latch"], seed=1).moves}
    assert moves["clip"].forced == (("block", 1.0),)
    assert [move.id for move in moves["slider-group"].moves] == ["slider", "key"]
    assert stored("moves") == stored("results")["latch"].moves


def test_a_cad_result_is_saved_in_every_form(tmp_path):
    result = opened(FOLDER, "results")["latch"]
    for suffix in ("csv", "json", "xlsx"):
        asp.save_plan(result, tmp_path / f"plan.{suffix}")
        assert asp.load_sequence(tmp_path / f"plan.{suffix}", result.problem) == result.sequence
    asp.save_plan(result, tmp_path / "plan.glb")
    assert b"slider" in (tmp_path / "plan.glb").read_bytes()


def test_a_cad_toolbox_resumes_as_it_did(stored):
    toolbox, memory, best, logbook, state = stored("checkpoint")
    assert len(logbook) == 4
    assert best[0].fitness.values == toolbox.evaluate(best[0]) == (SAID["latch"]["cost"],)
    random.setstate(state)
    assert asp.eaImmune(memory, toolbox, 0.7, 0.3, 5, verbose=False)[0] == stored("resumed")


def test_fronts_experiments_and_names_open(stored):
    assert stored("front")[0].cost == SAID["latch"]["cost"]
    assert stored("front")[0].moves[0].id == "block"
    assert [row["problem"] for row in stored("experiment").summary].count("latch") == 2
    assert all(value is getattr(asp, name) for name, value in stored("names").items())


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_saved_plan_of_a_cad_file_is_taken_up_again(suffix):
    plan, said = FOLDER / f"plan.{suffix}", SAID["latch"]
    assert asp.load_sequence(plan, opened(FOLDER, "problems")["latch"]) == said["sequence"]
    command = ["solve", FOLDER / "latch.obj", "--weight", "tool=3", "--json"]
    assert json.loads(run(*command, "--start-from", plan))["start"]["cost"] == said["cost"]
    again = json.loads(run(*command, "--done", plan))
    assert (again["sequence"], again["cost"]) == (said["sequence"], said["cost"])


def test_a_trials_folder_is_reported_and_resumed(tmp_path):
    folder = shutil.copytree(FOLDER / "trials-folder", tmp_path / "copy")
    kept = {path: path.read_bytes() for path in folder.glob("trials/*/*/*.json")}
    histories = [trial.history for trial in opened(FOLDER, "experiment")]
    assert [trial.history for trial in asp.load_trials(folder)] == histories
    run("report", folder, "--output", tmp_path / "trials.html")
    assert "latch" in (tmp_path / "trials.html").read_text("utf-8")

    problems = [opened(FOLDER, "problems")["latch"], FOLDER / "caster.json"]
    more = asp.run_trials(problems, ["immune", "auto"], trials=2, generations=3, out=folder)
    assert [trial.history for trial in more if trial.trial == 1] == histories
    assert len(more.trials) == 2 * len(kept) == 8
    assert all(path.read_bytes() == content for path, content in kept.items())


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.glob("*.pickle")))
def test_new_pickles_name_no_submodule(name):
    assert not submodules_named(opened(FOLDER, name))

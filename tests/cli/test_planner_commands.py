import json
from pathlib import Path

import pytest

TODAY = "C0,C1,C2,C3,C4,C5,C6,C7,C8"


@pytest.mark.parametrize("name", ["mine.csv", "mine.xlsx"])
def test_new_writes_a_table_that_solves_and_overwrites_nothing(run, name):
    assert run("new", name).exit_code == 0
    assert "Cost 7: optimal" in run("solve", name).stdout
    assert run("new", name, "--random", 5).exit_code == 2
    assert "9 connectors" in run("check", name).stdout


def test_savings_are_shown_and_a_saved_plan_serves_as_a_sequence(run):
    shown = run("solve", "stapler", "--start-from", TODAY, "--output", "plan.xlsx").stdout
    assert "cost 14 7 7" in " ".join(shown.split())
    assert "Cost 7" in run("check", "stapler", "--sequence", "plan.xlsx").stdout
    again = json.loads(run("solve", "stapler", "--start-from", "plan.xlsx", "--json").stdout)
    assert again["start"]["cost"] == 7


def test_an_incomplete_sequence_fails_the_check(run):
    outcome = run("check", "stapler", "--sequence", "C0 C0 C1")
    assert (outcome.exit_code, "repeated: C0; missing: C2" in outcome.stdout) == (1, True)


def test_fewer_alternatives_than_asked_for_are_mentioned(run):
    arguments = "solve", "stapler", "--reverse", "--target", "C2", "--alternatives", 5
    assert "fewer than the 5 asked for" in run(*arguments).stdout
    assert len(json.loads(run(*arguments, "--json").stdout)["alternatives"]) == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--output", "./mine.csv"], "is an input"),
        (["--output", "nowhere/plan.csv"], "folder does not exist"),
        (["--output", "plan.pdf"], "must end in"),
        (["--output", "plan.glb"], "an animation needs a CAD assembly"),
        (["--report", "mine.csv"], "must end in .html"),
        (["--done", "C3"], "C2 must come before C3"),
        (["--done", "C33"], "--done: 'C33' is not among the ids (did you mean C3?)"),
        (["--start-from", "lost.csv"], "lost.csv does not exist"),
        (["--weight", "tool"], "not like tool=2.5"),
        (["--weight", "tol=2"], "did you mean tool"),
    ],
)
def test_a_mistake_is_refused_before_the_search(run, monkeypatch, arguments, cause):
    run("new", "mine.csv")
    monkeypatch.setattr("deap_asp.solver.run.Run.evaluate", None)
    outcome = run("solve", "mine.csv", *arguments)
    assert (outcome.exit_code, cause in outcome.stderr) == (2, True)
    assert [path.name for path in Path().iterdir()] == ["mine.csv"]


def test_pareto_lists_the_trade_offs(run):
    front = json.loads(run("pareto", "stapler", "--generations", 10, "--json").stdout)
    assert front["plans"][0]["cost"] == 7
    assert "trade-off" in run("pareto", "stapler", "--generations", 1).stdout


def test_trials_print_a_summary_and_report_makes_their_page(run):
    arguments = "trials", "stapler", "--out", "runs", "--trials", 2, "--generations", 2
    arguments += "--algorithm", "immune:nbest=2", "--algorithm", "auto"
    assert "no clear difference between auto and immune:nbest=2" in run(*arguments).stdout
    again = run(*arguments, "--json")
    assert "4 of 4 trials are in runs already" in again.stderr
    assert [(each["algorithm"], each["trial"]) for each in json.loads(again.stdout)["trials"]] == [
        *[("auto", 1), ("auto", 2)],
        *[("immune:nbest=2", 1), ("immune:nbest=2", 2)],
    ]
    assert run("report", "runs", "--output", "runs.html").exit_code == 0
    assert "4 trials on stapler" in Path("runs.html").read_text("utf-8")
    assert "not a trials folder" in run("report", ".", "--output", "x.html").stderr


def test_a_failed_trial_gives_exit_code_1(run, monkeypatch):
    monkeypatch.setattr("deap_asp.trials.algorithms.solve", lambda *_, **__: 1 / 0)
    outcome = run("trials", "stapler", "--out", "runs", "--trials", 2)
    assert (outcome.exit_code, "ZeroDivisionError" in outcome.stderr) == (1, True)

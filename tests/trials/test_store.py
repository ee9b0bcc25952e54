"""What a trials folder holds: safe names, every rule, and whether it is finished."""

import json
import os
import pickle
from pathlib import PureWindowsPath

import numpy as np
import pytest
from click.testing import CliRunner

import deap_asp as asp
from deap_asp.cli import main
from deap_asp.model.assembly import Assembly, Mesh, Part
from tests.trials.functions import evolving
from tests.trials.pool.test_pool import outcomes

STEPS = [
    asp.Connector("A", {"tool": "T1"}),
    asp.Connector("B", {}, candidates={"tool": ("T2", "T1")}),
    asp.Connector("C", {"tool": "T2"}),
    asp.Connector("D", {"tool": "T2"}),
]
CHAIN = [("A", "B"), ("B", "C"), ("C", "D")]
RULES = {
    "either_or": ([(["A", "B"], "C")], [(["A", "D"], "C")]),
    "interference": ({"+x": [("A", "B")]}, {"+x": [("A", "C")]}),
    "contacts": (CHAIN, [*CHAIN, ("A", "D")]),
    "travel": (np.ones((4, 4)), np.where(np.eye(4, k=2), np.inf, 1)),
    "times": ([1, 2, 3, 4], [1, 2, 3, 4.5]),
    "backwards": (False, True),
    "weights": ({"travel": 1}, {"travel": 0.5}),
    "connectors": (
        STEPS,
        [STEPS[0], asp.Connector("B", {}, candidates={"tool": ("T2", "T3")}), *STEPS[2:]],
    ),
}
RULED = asp.Problem(**{name: pair[0] for name, pair in RULES.items()})


def run(out, problem="stapler", algorithms="exact", **options):
    return asp.run_trials(problem, algorithms, out=out, **{"trials": 2} | options)


@pytest.mark.parametrize("name", ["aux", "con", "nul.v2", "COM1.x", "lpt9", "Prn"])
def test_no_file_has_a_name_that_windows_reserves(tmp_path, name):
    first = run(tmp_path, {name: "stapler"}, {name: "exact", f"+{name}": "exact"})
    assert not any(PureWindowsPath(path.name).is_reserved() for path in tmp_path.rglob("*"))
    assert outcomes(asp.load_trials(tmp_path)) == outcomes(first)


@pytest.mark.skipif(os.name == "nt", reason="these names cannot be made")
def test_reserved_names_of_the_first_release_open_and_resume(tmp_path):
    first = run(tmp_path, {"aux": "stapler"}, {"con": "exact"})
    for path in sorted(tmp_path.rglob("+*"), reverse=True):
        path.rename(path.with_name(path.name[1:]))
    again = run(tmp_path, {"aux": "stapler"}, {"con": "exact"}, trials=3)
    assert [trial.seconds for trial in again][:2] == [trial.seconds for trial in first]
    assert (len(asp.load_trials(tmp_path)), list(tmp_path.rglob("+*"))) == (3, [])


def interrupt_at_2(done, _):
    if done == 2:
        raise KeyboardInterrupt


def test_an_unfinished_folder_says_so_until_it_is_finished(tmp_path):
    def reported():
        said = CliRunner().invoke(main, ["report", str(tmp_path), "--output", str(page)]).output
        texts = said, page.read_text(), str(asp.load_trials(tmp_path))
        return ["unfinished: 3 of the trials asked for have no result" in text for text in texts]

    page = tmp_path / "page.html"
    with pytest.raises(KeyboardInterrupt):
        run(tmp_path, trials=5, callback=interrupt_at_2)
    assert reported() == [True] * 3
    run(tmp_path, trials=5)
    assert reported() == [False] * 3
    assert asp.load_trials(tmp_path).finished


def test_a_folder_of_the_first_release_is_judged_by_its_gaps_and_tables(tmp_path):
    def state():
        stored = asp.load_trials(tmp_path)
        return stored.finished, stored.missing

    run(tmp_path)
    manifest = json.loads((tmp_path / "experiment.json").read_text())
    del manifest["trials"]
    (tmp_path / "experiment.json").write_text(json.dumps(manifest))
    assert state() == (True, 0)
    (tmp_path / "summary.csv").unlink()
    assert state() == (False, 0)
    next(tmp_path.rglob("0001.json")).unlink()
    assert state() == (False, 1)


@pytest.mark.parametrize("rule", RULES)
def test_every_rule_tells_problems_apart(tmp_path, rule):
    run(tmp_path, RULED)
    with pytest.raises(asp.InputError, match=f"product: (other )?{rule}"):
        run(tmp_path, RULED.replace(**{rule: RULES[rule][1]}))


def test_rules_and_picked_values_come_back_from_workers_and_the_folder(tmp_path):
    problem = asp.Problem(**{name: pair[1] for name, pair in RULES.items()})
    compared = ["auto", "immune", "guided-ga", "memetic", evolving]
    pooled = run(tmp_path, problem, compared, generations=2, workers=1)
    stored = asp.load_trials(tmp_path)
    assert (
        outcomes(stored)
        == outcomes(pooled)
        == outcomes(run(None, problem, compared, generations=2))
    )
    assert all("tool" in trial.chosen["B"] for trial in stored)
    assert json.loads(next(tmp_path.rglob("0001.json")).read_text())["chosen"]["B"]
    # The stored problem is the same one, so it may go on with the folder.
    assert len(run(tmp_path, stored.trials[0].problem, compared, generations=2)) == 10


def test_a_disassembly_is_another_problem(tmp_path):
    words = ["trials", "stapler", "--out", str(tmp_path), "--trials", "1", "--generations", "9"]
    assert CliRunner().invoke(main, [*words, "--reverse"]).exit_code == 0
    (trial,) = asp.load_trials(tmp_path)
    solved = asp.solve(asp.load("stapler"), reverse=True, seed=trial.seed, generations=9)
    assert (trial.sequence, trial.reverse) == (solved.sequence, True)
    assert "other precedence" in CliRunner().invoke(main, words).output


def test_meshes_travel_only_to_the_users_own_functions_and_are_not_stored(tmp_path):
    def weighing_map(function, tasks):
        sizes.update({task.key.algorithm: len(pickle.dumps(task)) for task in tasks})
        return map(function, tasks)

    mesh, sizes = Mesh(np.zeros((50_000, 3)), np.zeros((1, 3), np.int32)), {}
    assembly = Assembly(
        parts={label: Part(label, label, mesh, np.eye(4)) for label in "ABCD"},
        steps={label: (label,) for label in "ABCD"},
        vectors={"+x": (1, 0, 0), "-x": (-1, 0, 0)},
    )
    problem = RULED.replace(assembly=assembly)
    experiment = run(tmp_path, problem, ["exact", evolving], map=weighing_map)
    assert sizes["exact"] < 20_000 < sizes["evolving"]
    assert all(len(trial.moves) == 4 for trial in experiment)
    assert outcomes(asp.load_trials(tmp_path)) == outcomes(experiment)
    assert not any('"moves"' in path.read_text() for path in tmp_path.rglob("*.json"))

"""Trials in this process: seeds, the folder, and the statistics."""

import json
import multiprocessing
import random
import shutil
from functools import partial

import pandas
import pytest
from deap import algorithms, base, tools
from scipy.stats import mannwhitneyu

import deap_asp as asp

PRODUCT = asp.random_product(30, seed=1)


def run(algorithms="immune", problem=PRODUCT, **options):
    return asp.run_trials(problem, algorithms, **{"trials": 3, "generations": 3} | options)


def outcomes(experiment):
    return [trial.to_dict() | {"seconds": 0} for trial in experiment]


def simple(problem, seed, size=6):
    toolbox = base.Toolbox()
    asp.register(toolbox, problem, init=asp.initRandom)
    return algorithms.eaSimple(toolbox.population(n=size), toolbox, 1, 1, 4, verbose=False)


def test_a_trials_seed_depends_on_nothing_but_the_master_seed_and_its_identity(stapler):
    alone = outcomes(run())
    assert outcomes(run(["memetic", "immune"], [stapler, PRODUCT], trials=4))[:3] == alone
    assert len({each["seed"] for each in alone + outcomes(run(seed=1))}) == 6
    repeated = asp.solve(PRODUCT, "immune", generations=3, seed=alone[0]["seed"])
    assert repeated.sequence == alone[0]["sequence"]


def test_a_second_run_does_only_what_is_missing(tmp_path):
    first, counts = run(out=tmp_path, trials=2), []
    second = run(["immune", "auto"], out=tmp_path, callback=lambda *count: counts.append(count))
    assert counts == [(done, 6) for done in range(2, 7)]
    assert second.trials[3:5] == first.trials
    assert outcomes(second) == outcomes(asp.load_trials(tmp_path))
    assert outcomes(second) == outcomes(run(["immune", "auto"]))


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"seed": 5}, "the seed was 0, and is now 5"),
        ({"generations": 4}, "generations was 3, and is now 4"),
        ({"algorithms": "auto"}, "it has the algorithm immune"),
        ({"problem": {PRODUCT.name: asp.random_product(30, seed=2)}}, "other precedence"),
    ],
)
def test_a_folder_of_other_data_or_settings_is_refused(tmp_path, change, named):
    run(out=tmp_path)
    with pytest.raises(asp.InputError, match=named):
        run(out=tmp_path, **change)


def test_a_folder_in_use_or_with_a_users_own_tables_is_refused(tmp_path):
    with pytest.raises(asp.InputError, match="in use by another run"):
        run(out=tmp_path / "a", callback=lambda *_: run(out=tmp_path / "a"))
    (tmp_path / "summary.csv").write_text("mine")
    with pytest.raises(asp.InputError, match="could be overwritten"):
        run(out=tmp_path)


@pytest.mark.parametrize("damage", [lambda t: t[:99], lambda t: t.replace("immune", "immuen", 1)])
def test_a_damaged_trial_is_named_and_run_again(tmp_path, damage):
    whole = run(out=tmp_path)
    path = next(tmp_path.rglob("0002.json"))
    path.write_text(damage(path.read_text()))
    with pytest.warns(UserWarning, match="0002.json: damaged.*left out"):
        assert len(asp.load_trials(tmp_path)) == 2
    with pytest.warns(UserWarning, match="run again"):
        assert outcomes(run(out=tmp_path)) == outcomes(whole)
    assert path.with_suffix(".damaged").exists()


def test_a_full_disk_is_named_and_spares_what_is_stored(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    def fill(done, _):
        if done == 2:
            monkeypatch.setattr("os.fsync", full)

    with pytest.raises(asp.AspError, match=r"0003\.json.*No space left"):
        run(out=tmp_path, callback=fill)
    assert len(asp.load_trials(tmp_path)) == 2


def test_a_stored_trial_holds_its_settings_versions_and_history(tmp_path):
    run({"../Odd name": "immune"}, out=tmp_path)
    stored = json.loads(next((tmp_path / "trials").rglob("0001.json")).read_text())
    assert (stored["format"], stored["settings"]["nbest"]) == (1, 15)
    assert {"python", "deap", "numba", "deap-asp"} <= stored["versions"].keys()
    assert stored["history"][-1][3] == stored["cost"]


def test_a_folder_of_format_1_opens_and_resumes(request, tmp_path):
    stored = asp.load_trials(request.path.parents[1] / "stored/format-1/trials-folder")
    assert [(trial.algorithm, trial.cost) for trial in stored] == [("immune", 7)]
    folder = shutil.copytree(
        request.path.parents[1] / "stored/format-1/trials-folder", tmp_path / "copy"
    )
    assert run(problem="stapler", out=folder).trials[0].history == stored.trials[0].history


def test_a_users_function_is_seeded_scored_and_has_a_history():
    state = random.getstate()
    first, again = (asp.run_trials(PRODUCT, simple, trials=2) for _ in range(2))
    assert (outcomes(first), random.getstate()) == (outcomes(again), state)
    trial = first.trials[0]
    assert (trial.algorithm, trial.generations, trial.evaluations) == ("simple", 4, 30)
    assert trial.history[0].cost > trial.history[-1].cost == PRODUCT.cost(trial.sequence)


def test_a_function_may_return_what_deap_users_have():
    def fame(problem, seed):
        best = tools.HallOfFame(2)
        best.update(simple(problem, seed)[0])
        return best

    functions = {
        "fame": fame,
        "genes": lambda problem, _: range(len(problem)),
        "ids": lambda problem, _: problem.ids,
        "result": lambda problem, seed: asp.solve(problem, "exact", seed=seed),
    }
    assert [t.optimal for t in asp.run_trials(PRODUCT, functions, trials=1)] == [0, 0, 0, 1]


def test_a_function_with_other_arguments_is_other_settings(tmp_path):
    asp.run_trials(PRODUCT, partial(simple, size=4), trials=1, out=tmp_path)
    with pytest.raises(asp.InputError, match="size was 4, and is now 8"):
        asp.run_trials(PRODUCT, partial(simple, size=8), trials=1, out=tmp_path)


def test_failures_are_reported_once_the_others_have_finished():
    functions = {"bad": lambda *_: 1 / 0, "good": simple, "wrong": lambda *_: [0, 0]}
    with pytest.raises(asp.TrialError, match=r"(?s)4 of 6.*Traceback.*ZeroDivision") as error:
        asp.run_trials(PRODUCT, functions, trials=2)
    assert len(error.value.experiment) == 2


def test_another_map_gives_the_same_and_stores_before_it_returns(tmp_path):
    def watched_map(function, tasks):
        results = pool.map(function, tasks)
        assert len(asp.load_trials(tmp_path)) == 3
        return results

    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert outcomes(run(map=watched_map, out=tmp_path)) == outcomes(run())


def test_the_summary_and_the_tests_are_what_pandas_and_scipy_give(tmp_path):
    experiment = run(["auto", "guided-ga", "immune"], trials=6, out=tmp_path)
    costs = experiment.to_dataframe().groupby("algorithm").cost
    summary = pandas.read_csv(tmp_path / "summary.csv", index_col="algorithm")
    for ours, theirs in {"mean": "mean", "best": "min", "worst": "max", "std": "std"}.items():
        assert summary[ours].tolist() == pytest.approx(costs.agg(theirs).tolist())
    assert summary.reached_best["auto"] == 6
    least = min(experiment.comparisons, key=lambda row: row["p_value"])
    expected = mannwhitneyu(costs.get_group(least["first"]), costs.get_group(least["second"]))
    assert (least["p_holm"], least["better"]) == (pytest.approx(3 * expected.pvalue), "auto")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"algorithms": "auto", "nbest": 3}, "has a use for nbest"),
        ({"algorithms": ["auto", "auto"]}, "two algorithms are called auto"),
        ({"problem": [PRODUCT, PRODUCT]}, "two problems"),
        ({"trials": 0}, "trials"),
        ({"workers": 0}, "workers"),
        ({"workers": 2, "map": map}, "only one of"),
        ({"algorithms": lambda *_: [], "generations": None, "workers": 1}, "cannot be sent"),
    ],
)
def test_a_bad_request_is_refused(options, cause):
    with pytest.raises(asp.InputError, match=cause):
        run(**options)

"""What the first release stored opens whole, and today's pickles name nothing that may move."""

import random
import subprocess
import sys
from pathlib import Path

import pytest

import deap_asp as asp
from tests.stored.opening import opened, submodules_named

FOLDER = Path(__file__).with_name("format-1")
PICKLES = sorted(path.stem for path in FOLDER.glob("*.pickle"))


@pytest.fixture(params=[False, True], ids=["as stored", "pickled again"])
def stored(request):
    return lambda name: opened(FOLDER, name, again=request.param)


def test_a_checkpoint_resumes_as_it_did(stored):
    toolbox, memory, best, logbook, state = stored("checkpoint")
    assert (memory[0].note, len(logbook)) == ("kept", 4)
    assert best[0].fitness.values == toolbox.evaluate(best[0]) == best.keys[-1].values
    random.setstate(state)
    assert asp.eaImmune(memory, toolbox, 0.7, 0.3, 5, verbose=False)[0] == stored("resumed")


def test_problems_are_those_of_their_json(stored):
    for name, problem in stored("problems").items():
        saved = asp.load(FOLDER / f"{name}.json")
        for part in ("name", "connectors", "precedence", "weights", "changeovers"):
            assert getattr(problem, part) == getattr(saved, part)
        assert (problem.cost_matrix() == saved.cost_matrix()).all()
        assert asp.solve(problem).cost == asp.solve(saved).cost
    assert asp.solve(stored("problem-of-a-trial")).cost == 7


def test_results_keep_all_that_they_said(stored):
    results = stored("results")
    for result in results.values():
        assert result.optimal
        assert result.cost == sum(step.cost for step in result.steps) == result.history[-1].cost
        assert result.to_dict()["sequence"] == result.sequence
    assert (len(results["plain"].alternatives), results["begun"].done) == (2, ["C5"])
    assert results["plain"].start.sequence == [f"C{gene}" for gene in range(9)]
    assert results["apart"].sequence == ["C8", "C4"]


def test_fronts_experiments_and_stopping_rules_open(stored):
    assert stored("front")[0].cost == 7
    assert [row["algorithm"] for row in stored("experiment").summary][-1] == "exact"
    assert stored("stop")(asp.Progress(0, 6.0, 0, 0, None, []))


def test_every_released_name_is_found(stored):
    assert all(value is getattr(asp, name) for name, value in stored("names").items())


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_saved_plan_reads_back(suffix):
    result = opened(FOLDER, "results")["plain"]
    assert asp.load_sequence(FOLDER / f"plan.{suffix}", result.problem) == result.sequence


def test_a_process_that_has_imported_nothing_opens_them():
    code = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb'))['apart'].sequence)"
    command = [sys.executable, "-c", code, FOLDER / "results.pickle"]
    assert subprocess.check_output(command, text=True).strip() == "['C8', 'C4']"


@pytest.mark.parametrize("name", PICKLES)
def test_new_pickles_name_no_submodule(name):
    everything = opened(FOLDER, name), [getattr(asp, public) for public in asp.__all__]
    assert not submodules_named(everything)

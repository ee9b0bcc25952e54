"""Costs that differ only by rounding are ties, and no others are."""

from dataclasses import replace

import numpy as np
import pytest

import deap_asp as asp
from deap_asp.trials.summary import best_trial, grouped, leaders


def there_and_back(there, back):
    """Twenty trials of each of two sequences, with these costs from step to step."""
    matrix = np.diag(there, 1) + np.diag(back[::-1], -1)
    problem, size = asp.Problem.from_matrix(matrix), len(matrix)
    functions = {"back": lambda *_: range(size)[::-1], "there": lambda *_: range(size)}
    return asp.run_trials(problem, functions, trials=20)


def nudged(experiment):
    """With the cost of each trial of ``there`` one bit up, and proved."""
    trials = [replace(trial, optimal=trial.algorithm == "there") for trial in experiment]
    for trial in trials[20:]:
        vars(trial)["cost"] = float(np.nextafter(trials[0].cost, np.inf))
    return replace(experiment, trials=trials)


@pytest.mark.parametrize("costs", [[2**0.5, np.pi, np.e, 1e-3], [0.1, 0.2, 0.7], [1e9 / 3, 0.1]])
def test_a_tour_and_its_reverse_tie(costs):
    experiment = nudged(there_and_back(costs, costs[::-1]))
    (test,), (first, second) = experiment.comparisons, experiment.summary
    assert (test["first_wins"], test["p_value"], test["better"]) == (0.5, 1, None)
    assert first["mean"] == second["mean"] == second["best"] == second["worst"]
    assert (second["std"], second["reached_best"]) == (0, 20)
    (by_algorithm,) = grouped(experiment).values()
    assert leaders(by_algorithm)[0] == ["back", "there"]
    assert best_trial(by_algorithm).optimal


@pytest.mark.parametrize(("large", "small"), [(1e15, 1), (1e6, 1e-7), (1e-9, 1e-18)])
def test_a_small_true_difference_is_no_tie(large, small):
    experiment = there_and_back([large, small], [large, 2 * small])
    assert experiment.comparisons[0]["better"] == "there"
    assert [row["reached_best"] for row in experiment.summary] == [0, 20]

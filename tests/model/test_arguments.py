"""The further rules, as `Problem` takes them in code."""

import math
import pickle
import re

import numpy as np
import pandas
import pytest

import deap_asp as asp
from tests.naive_choices import case

CONNECTORS = [
    asp.Connector(label, {"tool": tool}) for label, tool in zip("ABC", "xyx", strict=True)
]
ZEROS = np.zeros((3, 3))


def frame(rows, down="CBA", across="CBA"):
    return pandas.DataFrame(rows, down and list(down), across and list(across))


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("either_or", 5, 'must be pairs like (["B", "C"], "A"), not 5'),
        ("either_or", {"A": ["B", "C"]}, "not {'A': ['B', 'C']}"),
        ("either_or", [("A", "B")], "must be pairs like"),
        ("either_or", [(["A", "Q"], "B")], "either_or: Q is not an id"),
        ("either_or", [(["B"], "B")], "group of B names no other"),
        ("interference", ZEROS, "must map directions to matrices"),
        ("interference", {"up": ZEROS}, "'up' is not a direction"),
        ("interference", {"x": ZEROS, "+X": ZEROS}, "along +x is given twice"),
        ("interference", {"x": ZEROS[:2, :2]}, "must be 3 by 3"),
        ("interference", {"x": [[0, math.nan, 0]] * 3}, "along +x matrix[0][1] must be a number"),
        ("interference", {"x": [("A", "Q")]}, "interference along +x: Q is not an id"),
        ("interference", {"x": "x.csv"}, "must be a matrix or pairs of ids"),
        ("contacts", [("A", "B", "C")], "must be a matrix or pairs of ids"),
        ("contacts", frame(ZEROS, "CBQ"), "contacts: Q is not an id"),
        ("travel", frame(ZEROS, "CBB"), "repeated: B; missing: A"),
        ("travel", [[0, -1, 0]] * 3, "travel matrix[0][1] must be a number from 0"),
        ("travel", [[0, 1], [1, 0]], "must be 3 by 3"),
        ("times", [1, 2], "2 times for 3 connectors"),
        ("times", {"A": 1}, "no time for B, C"),
        ("times", [1, math.inf, 1], "the time of B must be a finite number"),
        ("times", "time", "must map ids to numbers"),
        ("weights", {"travel": 1}, "weight for travel"),
        ("backwards", "no", "must be True or False"),
        ("assembly", "pump.step", "the geometry that load gives"),
    ],
)
def test_a_bad_argument_is_named(name, value, cause):
    with pytest.raises(asp.InputError, match=re.escape(cause)):
        asp.Problem(CONNECTORS, **{name: value})


@pytest.mark.parametrize(
    ("candidates", "cause"), [("T1", "must be a list"), ([], "is empty"), (["T1", " "], "is empty")]
)
def test_bad_candidates_are_named(candidates, cause):
    with pytest.raises(asp.InputError, match=f"connector A: .*{cause}"):
        asp.Connector("A", candidates={"tool": candidates})


def test_a_direction_needs_its_matrix():
    with pytest.raises(asp.InputError, match=r"connector A: .* no interference matrix .* \+y"):
        asp.Problem([asp.Connector("A", {"direction": "+y"})], interference={"x": [[0]]})


@pytest.mark.parametrize("edges", [("CBA", "CBA"), (None, "CBA"), ("CBA", None)])
def test_a_data_frame_goes_by_its_labels(edges):
    marks = frame([[0, 1, 0], [0, 0, 0], [0, 0, 0]], *edges)
    problem = asp.Problem(CONNECTORS, interference={"x": marks}, contacts=marks, travel=marks)
    assert (problem.interference, problem.contacts) == ({"+x": [("C", "B")]}, [("B", "C")])
    assert problem.travel[2, 1] == problem.travel.sum() == 1


@pytest.mark.parametrize("times", [pandas.Series([3, 2, 1], list("CBA")), pandas.Series([1, 2, 3])])
def test_a_series_goes_by_its_labels_if_it_has_any(times):
    assert asp.Problem(CONNECTORS, times=times).times == {"A": 1, "B": 2, "C": 3}


def test_arguments_and_pickles_give_the_same_problem():
    for seed in range(30):
        problem = case(seed).problem()
        for again in (problem.replace(), pickle.loads(pickle.dumps(problem))):
            np.testing.assert_equal(again.arguments(), problem.arguments())

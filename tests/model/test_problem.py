import math
import pickle
import tracemalloc

import numpy as np
import pytest

import deap_asp as asp
from tests import naive


def tools(*values):
    return [asp.Connector(f"J{gene}", {"tool": value}) for gene, value in enumerate(values)]


def test_the_stapler_has_four_optima_among_13440_sequences(stapler):
    sequences = naive.sequences(stapler)
    costs = [stapler.cost(sequence) for sequence in sequences]
    assert (len(sequences), min(costs)) == (13440, 7)
    optima = [sequence for sequence, cost in zip(sequences, costs, strict=True) if cost == 7]
    middles = [[0, 1, 7], [0, 7, 1], [1, 7, 0], [7, 1, 0]]
    assert optima == [[6, 2, 4, 3, 5, *middle, 8] for middle in middles]
    assert stapler.similarity(optima[0]) == 17 / 3
    assert stapler.changes(optima[0]) == {"combination": 1, "direction": 5, "tool": 1}


def test_the_misprinted_antibody_scores_two_but_is_infeasible(stapler):
    antibody = [3, 2, 0, 1, 4, 8, 5, 6, 7]
    matrix = stapler.similarity_matrix()
    assert matrix[antibody[:-1], antibody[1:]].sum() == pytest.approx(2)
    assert stapler.violations(antibody) == [("C2", "C3"), ("C5", "C8"), ("C6", "C8"), ("C7", "C8")]
    with pytest.raises(asp.InfeasibleError, match=r"C2 must come before C3.*repair"):
        stapler.cost(antibody)


def test_similarity_is_the_weighted_share_of_equal_attributes(stapler):
    assert stapler.similarity_matrix()[0] * 3 == pytest.approx([3, 2, 0, 1, 0, 1, 1, 2, 2])
    heavy = asp.Problem(stapler.connectors, weights={"tool": 2})
    assert heavy.similarity_matrix()[2, 5] == 0.5


def test_successor_and_predecessor_lists(stapler):
    assert stapler.successors("C2") == ["C3", "C4"]
    assert stapler.predecessors(8) == ["C0", "C1", "C3", "C4", "C5", "C6", "C7"]


@pytest.mark.parametrize("kind", naive.KINDS)
def test_costs_match_the_naive_sum(kind):
    for seed in range(10):
        problem = naive.KINDS[kind](12, seed, 0.2)
        genes = asp.initRandom(list, problem)
        expected = pytest.approx(naive.cost(problem, genes), rel=1e-14)
        assert problem.cost(genes) == problem.cost(problem.labels(genes)) == expected
        assert sum(problem.step_costs(genes)) == expected


def test_decimal_weights_sum_exactly():
    assert asp.Problem(tools(*"ABAB"), weights={"tool": 0.1}).cost(range(4)) == 0.3


def test_changeovers_hold_one_way_and_leave_similarity_undefined():
    problem = asp.Problem(tools(*"AB"), changeovers={"tool": {("A", "B"): 12.5}})
    assert (problem.cost([0, 1]), problem.cost([1, 0])) == (12.5, 1)
    with pytest.raises(asp.InputError, match="similarity is not defined"):
        problem.similarity([0, 1])


def test_a_cycle_is_refused_with_its_members_in_order():
    pairs = [("J3", "J1"), ("J1", "J2"), ("J2", "J3"), ("J3", "J0")]
    with pytest.raises(asp.CycleError, match="J1 before J2 before J3 before J1") as refusal:
        asp.Problem(tools(*"ABCD"), pairs)
    assert pickle.loads(pickle.dumps(refusal.value)).members == ("J1", "J2", "J3")


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: asp.Problem([]), "no connectors"),
        (lambda: asp.Problem(tools("A") * 2), "duplicate ids: J0"),
        (lambda: asp.Problem(tools(*"AB"), [("J0", "J11")]), r"J11 is not an id.*mean J1\?"),
        (lambda: asp.Problem(tools(*"AB"), [("J0", "J0")]), "J0 before J0"),
        (lambda: asp.Problem(tools(*"AB"), ["J0"]), "pairs"),
        (lambda: asp.Problem(tools("A"), weights={"tool": -1}), "weight of tool"),
        (lambda: asp.Problem(tools("A"), weights={"tool": math.nan}), "weight of tool"),
        (lambda: asp.Problem(tools("A"), weights={"tool": 0}), "every weight is zero"),
        (lambda: asp.Problem(tools("A"), weights={"tol": 1}), "did you mean tool"),
        (lambda: asp.Problem([asp.Connector("a")]), "no attributes"),
        (lambda: asp.Problem([*tools("A"), asp.Connector("b")]), "b has no tool"),
        (lambda: tools(" "), "its tool is empty"),
        (lambda: asp.Problem.from_matrix([[0, 1]]), "square"),
        (lambda: asp.Problem.from_matrix([[0, -1], [1, 0]]), r"matrix\[0\]\[1\]"),
        (lambda: asp.Problem.from_matrix(np.ones((2, 2)), [(0, 2)]), "0 to 1"),
    ],
)
def test_bad_problems_are_refused(build, cause):
    with pytest.raises(ValueError, match=cause) as refusal:
        build()
    assert isinstance(refusal.value, asp.AspError)


def test_a_problem_is_immutable_and_pickles(stapler):
    with pytest.raises(AttributeError):
        stapler.name = "other"
    with pytest.raises(TypeError):
        stapler.connectors[0].attributes["tool"] = "T9"
    twin = pickle.loads(pickle.dumps(stapler))
    assert (twin.connectors, twin.precedence) == (stapler.connectors, stapler.precedence)
    assert twin.cost(range(9)) == stapler.cost(range(9))


def test_a_long_product_holds_no_square_table():
    asp.solve(asp.random_product(20), "immune", generations=1)
    tracemalloc.start()
    problem = asp.random_product(6000)
    problem.cost(asp.initGreedy(list, problem))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(problem) ** 2 / 2

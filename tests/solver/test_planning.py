"""Savings, alternatives, replanning, disassembly and trade-offs, against enumeration."""

import pytest

import deap_asp as asp
from tests import naive

TODAY = [f"C{number}" for number in range(9)]
SEEDS = range(6)


def pattern(problem, sequence):
    return tuple(tuple(problem.connectors[g].attributes.values()) for g in problem.genes(sequence))


def test_savings_count_each_kind_of_change(stapler):
    result = asp.solve(stapler, start_from=asp.Plan(stapler, TODAY))
    assert result.start.changes == {"combination": 6, "direction": 6, "tool": 2}
    assert result.savings == {"combination": 5, "direction": 1, "tool": 1}


@pytest.mark.parametrize("seed", SEEDS)
def test_alternatives_are_the_next_best_patterns(seed):
    problem = naive.product(7, seed)
    costs = {pattern(problem, genes): problem.cost(genes) for genes in naive.sequences(problem)}
    result = asp.solve(problem, alternatives=4, seed=seed)
    plans = [result, *result.alternatives]
    assert [plan.cost for plan in plans] == sorted(costs.values())[:5]
    assert len({pattern(problem, plan.sequence) for plan in plans}) == len(plans)


def test_like_connectors_are_swapped_only_if_nothing_else_exists():
    twins = asp.Problem([asp.Connector(label, {"tool": "T"}) for label in "ab"])
    result = asp.solve(twins, alternatives=5)
    assert [plan.sequence for plan in result.alternatives] == [result.sequence[::-1]]
    assert asp.solve(naive.SHAPES["chain"], alternatives=5).alternatives == []


@pytest.mark.parametrize("make", naive.KINDS.values(), ids=naive.KINDS)
def test_replanning_is_optimal_among_sequences_with_that_beginning(make):
    for seed in SEEDS:
        problem = make(7, seed, 0.2)
        done = asp.initRandom(list, problem)[: 1 + seed + seed // 5]
        result = asp.solve(problem, done=done)
        best = min(problem.cost(s) for s in naive.sequences(problem) if s[: len(done)] == done)
        assert problem.genes(result.sequence)[: len(done)] == done
        assert (result.optimal, result.cost) == (True, pytest.approx(best))


def test_an_impossible_beginning_names_its_pair(stapler):
    with pytest.raises(asp.InfeasibleError, match="step 2: C2 must come before C3"):
        asp.solve(stapler, done=["C6", "C3"])


def test_disassembly_reverses_the_order_and_flips_the_axes(stapler):
    result = asp.solve(stapler, reverse=True)
    assert (result.cost, stapler.is_feasible(result.sequence[::-1])) == (7, True)
    assert result.steps[0].connector.attributes["direction"] == "-z"


def test_a_target_takes_off_only_what_is_in_its_way(stapler):
    result = asp.solve(stapler, reverse=True, target=["C2"])
    assert result.sequence == ["C8", "C3", "C4", "C2"]
    assert asp.solve(stapler, target=["C4"]).sequence == ["C2", "C4"]


def test_one_target_needs_no_list(stapler):
    assert asp.solve(stapler, reverse=True, target="C3").target == ["C3"]

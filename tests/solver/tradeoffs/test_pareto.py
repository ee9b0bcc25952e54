"""Savings, alternatives, replanning, disassembly and trade-offs, against enumeration."""

import pytest

import deap_asp as asp
from tests import naive

TODAY = [f"C{number}" for number in range(9)]
SEEDS = range(6)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_front_is_the_enumerated_one(seed):
    problem = naive.product(7, seed, density=0.15)
    counts = {tuple(problem.changes(genes).values()) for genes in naive.sequences(problem)}
    unbeaten = [
        ours
        for ours in counts
        if not any(o != ours and all(map(int.__le__, o, ours)) for o in counts)
    ]
    front = asp.pareto(problem, generations=20, seed=seed)
    assert sorted(tuple(plan.changes.values()) for plan in front) == sorted(unbeaten)


def test_a_matrix_has_no_trade_offs():
    with pytest.raises(asp.InputError, match="no attributes"):
        asp.pareto(naive.SHAPES["matrix"])

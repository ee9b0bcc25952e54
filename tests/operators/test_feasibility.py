"""Every operator keeps every kind of individual feasible, on every shape of graph."""

import array
import random
from functools import partial

import numpy as np
import pytest
from deap import base, creator, tools

import deap_asp as asp
from tests import naive

creator.create("FeasibilityFitness", base.Fitness, weights=(-1.0,))


def created(name, container, **attributes):
    creator.create(name, container, fitness=creator.FeasibilityFitness, **attributes)
    return getattr(creator, name)


CONTAINERS = {
    "Individual": asp.Individual,
    "plain list": list,
    "int32 ndarray": partial(np.array, dtype=np.int32),
    "list": created("OnList", list),
    "ndarray": created("OnNdarray", np.ndarray),
    **{
        f"array {code}": created(f"OnArray_{code}", array.array, typecode=code)
        for code in "bBhHiIlLqQ"
    },
}
MUTATIONS = [asp.mutGuided, asp.mutInsert, asp.mutDescent, partial(asp.mutAnneal, effort=0.05)]

every_shape = pytest.mark.parametrize("problem", naive.SHAPES.values(), ids=naive.SHAPES)
every_container = pytest.mark.parametrize("icls", CONTAINERS.values(), ids=CONTAINERS)


@every_shape
@every_container
def test_our_operators_work_in_place_and_stay_feasible(problem, icls):
    for mutate in MUTATIONS:
        a, b = asp.initGreedy(icls, problem), asp.initRandom(icls, problem)
        for operate in (lambda: (a, b), lambda: asp.cxGuided(a, b), lambda: mutate(a, problem)):  # noqa: B023
            children = operate()
            assert children[0] is a
            assert all(naive.is_feasible(problem, child) for child in children)
        assert asp.evalCost(list(a), problem) == (naive.cost(problem, a),)


@every_container
def test_a_seed_gives_the_same_children_in_any_container(icls):
    def children(icls):
        random.seed(4)
        problem = naive.SHAPES["sparse graph"]
        a, b = asp.cxGuided(asp.initRandom(icls, problem), asp.initRandom(icls, problem))
        return [list(b)] + [list(mutate(a, problem)[0]) for mutate in MUTATIONS]

    assert children(icls) == children(list)


@every_shape
@every_container
def test_stock_operators_stay_feasible_under_repair(problem, icls):
    repaired = asp.repair(problem)
    a, b = asp.initRandom(icls, problem), asp.initRandom(icls, problem)
    for cross in (tools.cxOrdered, tools.cxPartialyMatched):
        a, b = repaired(cross)(a, b)
        assert naive.is_feasible(problem, b)
        assert naive.is_feasible(problem, a)
        (a,) = repaired(tools.mutShuffleIndexes)(a, indpb=0.3)
        assert naive.is_feasible(problem, a)


@every_shape
def test_repair_leaves_feasible_children_alone(problem):
    genes = asp.initRandom(list, problem)
    assert asp.repair(problem)(lambda child: (child,))(genes[:]) == (genes,)


@every_shape
def test_repair_mends_initializers_too(problem):
    genes = asp.repair(problem)(random.sample)(range(len(problem)), len(problem))
    assert naive.is_feasible(problem, genes)


def test_insertion_reaches_every_neighbour_and_never_stands_still(stapler):
    start = list(range(9))
    neighbours = {
        tuple(np.insert(np.delete(start, gene), at, gene)) for gene in start for at in start
    }
    expected = {genes for genes in neighbours if naive.is_feasible(stapler, genes)} - {tuple(start)}
    assert {tuple(asp.mutInsert(start[:], stapler)[0]) for _ in range(3000)} == expected


@pytest.mark.parametrize(
    "genes",
    [
        [],
        [0, 1],
        [*range(10)],
        [0] * 9,
        [*range(8), 9],
        [-1, *range(1, 9)],
        [2**32, *range(1, 9)],
        [0.5, *range(1, 9)],
        [None] * 9,
        np.arange(9).reshape(3, 3),
        np.array([2**32, *range(1, 9)]),
        None,
    ],
)
def test_no_kernel_is_handed_a_bad_sequence(stapler, genes):
    calls = [
        *MUTATIONS,
        asp.evalCost,
        asp.evalChanges,
        asp.evalSimilarity,
        lambda genes, _: asp.cxGuided(list(range(9)), genes),
        lambda genes, _: asp.cxGuided(genes, list(range(9))),
        lambda genes, problem: asp.repair(problem)(lambda: (genes,))(),
    ]
    for call in calls:
        with pytest.raises(asp.InputError):
            call(genes, stapler)
    assert not stapler.is_feasible(genes)

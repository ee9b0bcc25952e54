"""The worked examples of the paper's sections 4.2 to 4.6."""

from collections import Counter

import numpy as np
import pytest

import deap_asp as asp
from deap_asp.kernels.operators.variation import cross_guided
from tests import naive

FIRST = [0, 1, 7, 5, 2, 4, 3, 6, 8]
SECOND = [1, 7, 0, 5, 2, 4, 3, 6, 8]
THIRD = [5, 0, 1, 7, 2, 4, 3, 6, 8]


@pytest.fixture
def memory(stapler):
    antibodies = [asp.Individual(genes) for genes in (FIRST, SECOND, THIRD)]
    for antibody in antibodies:
        antibody.fitness.values = asp.evalSimilarity(antibody, stapler)
    return antibodies


def test_the_greedy_start_gives_exactly_60_sequences(stapler):
    starts = {asp.initGreedy(tuple, stapler) for _ in range(8000)}
    assert len(starts) == 60
    assert starts >= {tuple(FIRST), tuple(SECOND), tuple(THIRD)}


def test_the_random_start_can_give_any_sequence():
    problem = naive.product(5, seed=1, density=0.3)
    starts = {asp.initRandom(tuple, problem) for _ in range(3000)}
    assert starts == set(map(tuple, naive.sequences(problem)))


def test_the_three_antibodies_scores(memory):
    assert [each.fitness.values[0] for each in memory] == pytest.approx([13 / 3, 13 / 3, 4])


def test_the_best_three_get_three_two_and_one_clones(memory):
    assert asp.selClonal([memory[2], *memory[:2]], 3) == [FIRST] * 3 + [SECOND] * 2 + [THIRD]


def test_guided_crossover():
    child, other = np.array([FIRST, [5, 1, 7, 0, 6, 2, 4, 3, 8]], np.int32)
    assert cross_guided(child, other, 2, 6)
    assert child.tolist() == [1, 0, 7, 5, 2, 4, 6, 3, 8]


def test_guided_crossover_matches_the_naive_one():
    def child(parent, guide, start, end):
        front, rear = (sorted(part, key=guide.index) for part in (parent[:start], parent[end:]))
        return front + parent[start:end] + rear

    a, b = (asp.initRandom(list, naive.SHAPES["no precedence"]) for _ in range(2))
    cuts = [(start, end) for end in range(11) for start in range(end + 1)]
    expected = {(tuple(child(a, b, *cut)), tuple(child(b, a, *cut))) for cut in cuts}
    assert {tuple(map(tuple, asp.cxGuided(a[:], b[:]))) for _ in range(2000)} == expected


def moved_right(problem, genes, index):
    genes = list(genes)
    gene = genes.pop(index)
    successors = problem.genes(problem.successors(gene))
    genes.insert(min(map(genes.index, successors), default=len(genes)), gene)
    return tuple(genes)


def test_guided_mutation_moves_a_connector_up_to_its_first_successor(stapler):
    assert moved_right(stapler, FIRST, 2) == (0, 1, 5, 2, 4, 3, 6, 7, 8)
    mutants = {tuple(asp.mutGuided(FIRST[:], stapler, moves=1)[0]) for _ in range(300)}
    assert mutants == {moved_right(stapler, FIRST, index) for index in range(9)}


def test_guided_mutation_makes_a_third_as_many_moves_as_connectors(stapler):
    reached = {tuple(FIRST)}
    for _ in range(3):
        reached = {moved_right(stapler, genes, index) for genes in reached for index in range(9)}
    assert set(Counter(tuple(asp.mutGuided(FIRST[:], stapler)[0]) for _ in range(10000))) == reached


@pytest.mark.parametrize(
    ("threshold", "survivors"),
    [
        (0.6, [FIRST, THIRD]),
        (6 / 9, [FIRST, SECOND, THIRD]),
        (5 / 9, [FIRST, THIRD]),
        (0.55, [FIRST]),
        (0, [FIRST]),
    ],
)
def test_affinity_drops_those_strictly_above_the_threshold(memory, threshold, survivors):
    assert asp.selAffinity(memory, 3, threshold) == survivors


def test_affinity_keeps_at_most_k(memory):
    assert asp.selAffinity(memory, 2, 1) == [FIRST, SECOND]

"""Bounds from cuts, and the passes that they guide, against brute force."""

import math
import random
import sys
from itertools import pairwise

import pytest

import deap_asp as asp
from deap_asp.exact.beam_pass import BeamPass
from deap_asp.exact.cuts import Cuts
from deap_asp.exact.spaces import MatrixSpace
from deap_asp.kernels.beam.cuts.finding import HEADS, TAILS
from deap_asp.preparation import tables_of
from tests import naive


def clustered(size, seed, density):
    """Moves within a cluster are cheap, so the assignment relaxation falls into cycles."""
    rng = random.Random(seed)
    matrix = [[rng.randrange(9) + 40 * (a % 3 != b % 3) for b in range(size)] for a in range(size)]
    return asp.Problem.from_matrix(matrix, naive.random_pairs(size, rng, density))


KINDS = {name: make for name, make in naive.KINDS.items() if "matrix" in name}
every_kind = pytest.mark.parametrize("make", [*KINDS.values(), clustered], ids=[*KINDS, "clusters"])


def priced(problem):
    random.seed(1)
    tables = tables_of(problem)
    search = Cuts(tables)
    while not search.is_finished:
        search.advance(tables.cost(tables.graph.order) + 1)
    return search


@every_kind
def test_every_sequence_crosses_every_cut_and_keeps_its_cost(make):
    for seed in range(8):
        problem = make(1 + seed, seed, [0.15, 0.3][seed % 2])
        best, depot = priced(problem).best, len(problem)
        assert best.slack.min() >= 0
        for genes in naive.sequences(problem):
            tails, heads = zip(*pairwise([depot, *genes, depot]), strict=True)
            crossed = (best.cuts[:, tails] & TAILS > 0) & (best.cuts[:, heads] & HEADS > 0)
            assert crossed.any(axis=1).all()
            cost = tables_of(problem).cost(genes)
            assert best.offset + best.costs[tails, heads].sum() == cost


@every_kind
def test_no_bound_passes_the_optimum_and_a_full_pass_finds_it(make):
    for seed in range(12):
        problem = make(6 + seed % 6, seed, [0.05, 0.15, 0.3][seed % 3])
        tables, search = tables_of(problem), priced(problem)
        optimum = naive.optimum(problem) * problem.encoding.costs.scale
        assert tables.relaxation.bound <= search.bound <= optimum * (1 + 1e-12)
        for step, width in ((1, 2), (-1, 2), (1, sys.maxsize), (-1, sys.maxsize)):
            beam = BeamPass(MatrixSpace(tables, step, search.best), width, 2**24)
            while not beam.is_finished:
                beam.advance(20_000, math.ceil(optimum) + 1)
                assert beam.bound <= optimum * (1 + 1e-12)
            assert width == 2 or tables.cost(beam.sequence) == pytest.approx(optimum, 1e-12)


def test_cuts_close_most_of_the_gap_between_clusters():
    problem = clustered(12, 1, 0.1)
    plain, optimum = tables_of(problem).relaxation.bound, naive.optimum(problem)
    assert optimum - priced(problem).bound < (optimum - plain) / 4

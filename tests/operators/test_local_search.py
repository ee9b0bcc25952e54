import random

import pytest

import deap_asp as asp
from tests import naive

every_kind = pytest.mark.parametrize("make", naive.KINDS.values(), ids=naive.KINDS)


@every_kind
def test_no_exchange_improves_on_a_descent(make):
    for seed in range(8):
        problem = make(3 + seed, seed, 0.15)
        (genes,) = asp.mutDescent(asp.initRandom(list, problem), problem)
        neighbours = [each for each in naive.exchanges(genes) if naive.is_feasible(problem, each)]
        assert naive.is_feasible(problem, genes)
        assert all(problem.cost(each) >= problem.cost(genes) - 1e-9 for each in neighbours)


@every_kind
def test_maturing_finds_a_small_problems_optimum(make):
    problem = make(9, 4, 0.15)
    (genes,) = asp.mutAnneal(asp.initRandom(list, problem), problem, effort=3, heat=1)
    assert problem.cost(genes) == pytest.approx(naive.optimum(problem))


@pytest.mark.parametrize("problem", naive.SHAPES.values(), ids=naive.SHAPES)
@pytest.mark.parametrize("focus", [0, 1])
def test_maturing_stays_feasible_and_never_ends_worse(problem, focus):
    genes = asp.initRandom(asp.Individual, problem)
    for heat in (0, 0.3, 100):
        before = problem.cost(genes)
        asp.mutAnneal(genes, problem, effort=0.1, heat=heat, reach=10**12, focus=focus)
        assert naive.is_feasible(problem, genes)
        assert problem.cost(genes) <= before


def test_focus_pays_where_few_links_are_cheap():
    problem = naive.matrix_problem(200, density=0.002, draw=lambda rng: rng.randrange(100))

    def total(focus):
        random.seed(1)
        starts = [asp.initGreedy(list, problem) for _ in range(6)]
        return sum(problem.cost(*asp.mutAnneal(genes, problem, focus=focus)) for genes in starts)

    assert total(0.9) < total(0)


def test_the_random_module_governs_maturing():
    problem = asp.random_product(60)
    runs = []
    for seed in (1, 1, 2):
        random.seed(seed)
        runs += asp.mutAnneal(list(range(60)), problem, effort=0.1)
    assert runs[0] == runs[1] != runs[2]


def test_halt_ends_the_search_at_once():
    problem = asp.random_product(60)
    assert asp.mutAnneal(list(range(60)), problem, 1e6, halt=lambda: True) == (list(range(60)),)


@pytest.mark.parametrize(
    "options", [{"effort": -1}, {"heat": float("nan")}, {"reach": 0}, {"focus": 2}]
)
def test_bad_settings_are_refused(stapler, options):
    with pytest.raises(asp.InputError, match=next(iter(options))):
        asp.mutAnneal(list(range(9)), stapler, **options)

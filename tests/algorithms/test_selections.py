"""The loops with other selections, and other kinds of individual, than ours."""

import operator
import random
from functools import partial

import numpy as np
import pytest
from deap import base, gp, tools

import deap_asp as asp

from .test_loops import evolve, toolbox_for

STOCK = {
    "selTournament": {"tournsize": 2},
    "selDoubleTournament": {"fitness_size": 2, "parsimony_size": 1.4, "fitness_first": True},
    "selEpsilonLexicase": {"epsilon": 0.1},
    "selNSGA3": {"ref_points": tools.uniform_reference_points(1), "nd": "standard"},
}


class Least(base.Fitness):
    weights = (-1.0,)


def individual(kind, genes, cost=None):
    made = type("Own", (kind,), {})(genes)
    made.fitness = Least(() if cost is None else (cost,))
    return made


def plainly_decorated(function):
    return lambda *args, **kwargs: function(*args, **kwargs)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # NSGA-III, with one objective.
@pytest.mark.parametrize(
    ("loop", "entry"),
    [
        (asp.eaGuided, "select"),
        *((partial(asp.eaImmune, nbest=5), e) for e in ("proliferate", "survive")),
    ],
)
@pytest.mark.parametrize(
    "name",
    [
        name
        for name in dir(tools)
        if name[:3] == "sel" and name[3].isupper() and "Memory" not in name
    ],
)
def test_every_stock_selection_serves(loop, entry, name):
    toolbox = toolbox_for()
    toolbox.register(entry, getattr(tools, name), **STOCK.get(name, {}))
    assert len(evolve(loop, toolbox, 2)[0]) == 12


def test_a_selection_in_fours_leaves_the_memory_its_size_or_says_why_not():
    toolbox = toolbox_for()
    toolbox.register("survive", tools.selTournamentDCD)
    assert len(evolve(asp.eaImmune, toolbox, 2, toolbox.population(n=21))[0]) == 21
    toolbox.register("select", tools.selTournamentDCD)
    with pytest.raises(asp.InputError, match="cannot pick 21 of 21"):
        evolve(asp.eaGuided, toolbox, 2, toolbox.population(n=21))


@pytest.mark.parametrize("options", [{}, {"threshold": 0.2}])
@pytest.mark.parametrize("survive", [tools.selBest, asp.selAffinity])
def test_a_decorator_changes_nothing(survive, options):
    def final(*decorators):
        random.seed(1)
        toolbox = toolbox_for()
        toolbox.register("survive", survive)
        toolbox.decorate("survive", *decorators)
        return evolve(asp.eaImmune, toolbox, 4, **options)[0]

    assert final(plainly_decorated) == final()


def test_an_affinity_that_would_go_unused_is_refused():
    toolbox = toolbox_for()
    toolbox.register("survive", tools.selBest)
    with pytest.raises(asp.InputError, match="does not take it"):
        evolve(asp.eaImmune, toolbox, 1, affinity=operator.eq)


@pytest.mark.parametrize("gene", [int, lambda n: [n, n], lambda n: [0] * n, lambda n: np.ones(n)])
def test_nested_genes_are_compared_whole(gene):
    rows = [[1, 2, 3], [1, 2, 4], [1, 3, 2], [3, 1, 2]]
    group = [individual(list, map(gene, row), cost) for cost, row in enumerate(rows)]
    assert [each.fitness.values[0] for each in asp.selAffinity(group, 4, 0.5)] == [0, 2, 3]


def random_tree():
    primitives = gp.PrimitiveSet("main", 1)
    primitives.addPrimitive(operator.add, 2)
    return individual(gp.PrimitiveTree, gp.genGrow(primitives, 1, 4))


@pytest.mark.parametrize(
    "make",
    [
        random_tree,
        lambda: individual(set, random.sample(range(9), 3)),
        lambda: individual(dict, {random.random(): 1}),
        lambda: individual(list, [[1]] * random.randint(1, 9)),
    ],
)
def test_individuals_without_common_positions_take_an_affinity(make):
    random.seed(1)
    toolbox = base.Toolbox()
    toolbox.register("population", tools.initRepeat, list, make)
    toolbox.register("evaluate", lambda each: (len(each),))
    toolbox.register("mutate", lambda _: (make(),))
    run = partial(asp.eaImmune, toolbox.population(n=8), toolbox, 0, 1, 3, verbose=False, nbest=3)
    with pytest.raises(asp.InputError, match="affinity=f"):
        run()
    with pytest.raises(asp.InputError, match="an affinity must"):
        run(affinity=lambda each, best: 2)
    pairs = []
    memory, _ = run(affinity=lambda each, best: pairs.append((len(each), len(best))) or 0)
    assert len(memory) == 8
    assert pairs
    assert all(size >= best for size, best in pairs)


@pytest.mark.parametrize("same", [operator.eq, lambda a, b: np.all(np.equal(a, b))])
def test_an_affinity_may_be_a_truth_value(same):
    group = [individual(list, [gene], cost) for cost, gene in enumerate([1, 1, 2])]
    assert asp.selAffinity(group, 3, 0.5, same) == [[1], [2]]

"""Our toolbox under DEAP's own algorithms and tools."""

import copy
import multiprocessing
import pickle
import random
from multiprocessing.pool import ThreadPool

import pytest
from deap import algorithms, base, creator, tools

import deap_asp as asp


def toolbox_for(problem, *arguments, **options):
    toolbox = base.Toolbox()
    asp.register(toolbox, problem, *arguments, **options)
    return toolbox


def with_stock_operators(toolbox, problem=None):
    toolbox.register("mate", tools.cxOrdered)
    toolbox.register("mutate", tools.mutShuffleIndexes, indpb=0.2)
    if problem:
        toolbox.decorate("mate", asp.repair(problem))
        toolbox.decorate("mutate", asp.repair(problem))
    return toolbox


@pytest.mark.parametrize(
    "evolve",
    [
        lambda *start, **options: algorithms.eaSimple(*start, 0.7, 0.3, 40, **options),
        lambda *start, **options: algorithms.eaMuPlusLambda(
            *start, 50, 80, 0.5, 0.4, 40, **options
        ),
        lambda *start, **options: algorithms.eaMuCommaLambda(
            *start, 50, 80, 0.5, 0.4, 40, **options
        ),
    ],
)
@pytest.mark.parametrize(("objective", "best_value"), [("similarity", 17 / 3), ("cost", 7)])
def test_stock_loops_solve_the_stapler(stapler, evolve, objective, best_value):
    toolbox, best = toolbox_for(stapler, objective), tools.HallOfFame(1)
    evolve(toolbox.population(n=50), toolbox, halloffame=best, verbose=False)
    assert best[0].fitness.values == (best_value,)


def test_nsga2_finds_the_staplers_trade_offs(stapler):
    toolbox, front = toolbox_for(stapler, "changes"), tools.ParetoFront()
    assert toolbox.select.func is tools.selNSGA2
    algorithms.eaMuPlusLambda(
        toolbox.population(n=40), toolbox, 40, 40, 0.5, 0.5, 40, None, front, False
    )
    assert (1, 5, 1) in {each.fitness.values for each in front}


def test_migration_carries_the_best_to_the_next_island(stapler):
    toolbox = toolbox_for(stapler)
    islands = [toolbox.population(n=10) for _ in range(3)]
    for island in islands:
        algorithms.eaSimple(island, toolbox, 0.7, 0.3, 2, verbose=False)
    (emigrant,) = tools.selBest(islands[0], 1)
    tools.migRing(islands, 1, tools.selBest, tools.selWorst)
    assert emigrant in islands[1]


def test_history_follows_the_genealogy(stapler):
    toolbox, history = toolbox_for(stapler), tools.History()
    toolbox.decorate("mate", history.decorator)
    population = toolbox.population(n=10)
    history.update(population)
    algorithms.eaSimple(population, toolbox, 1, 0, 3, verbose=False)
    assert len(history.getGenealogy(population[0])) > 3


def test_a_penalty_can_stand_in_for_repair(stapler):
    toolbox = with_stock_operators(toolbox_for(stapler))
    with pytest.raises(asp.InfeasibleError, match="repair"):
        algorithms.eaSimple(toolbox.population(n=30), toolbox, 0.7, 1, 3, verbose=False)
    toolbox.decorate("evaluate", tools.DeltaPenalty(stapler.is_feasible, -1))
    population, _ = algorithms.eaSimple(toolbox.population(n=30), toolbox, 0.7, 1, 3, verbose=False)
    assert {each.fitness.values[0] > 0 for each in population} == {True, False}


def test_a_repaired_toolbox_pickles_and_evaluates_in_spawned_processes(stapler):
    def evolved(toolbox):
        random.seed(1)
        return asp.eaImmune(toolbox.population(n=8), toolbox, 0.7, 0.3, 3, verbose=False)[0]

    toolbox = with_stock_operators(toolbox_for(stapler), stapler)
    twin = pickle.loads(pickle.dumps(toolbox))
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        twin.register("map", pool.map)
        assert evolved(twin) == evolved(toolbox)


def test_the_objective_follows_the_users_own_class(stapler):
    creator.create("OwnFitness", base.Fitness, weights=(-1.0,))
    creator.create("Own", list, fitness=creator.OwnFitness)
    toolbox = toolbox_for(stapler, icls=creator.Own)
    assert type(toolbox.population(n=1)[0]) is creator.Own
    assert toolbox.evaluate.func is asp.evalCost
    with pytest.raises(asp.InputError, match=r"needs \(1.0,\) for similarity"):
        toolbox_for(stapler, "similarity", icls=creator.Own)


def test_the_population_follows_a_replaced_individual(stapler):
    toolbox = toolbox_for(stapler)
    toolbox.register("individual", list, range(9))
    assert toolbox.population(n=1) == [list(range(9))]


def test_a_matrix_has_only_its_cost():
    problem = asp.Problem.from_matrix([[0, 2], [3, 0]])
    assert toolbox_for(problem).individual().fitness.weights == (-1.0,)
    with pytest.raises(asp.InputError, match="must be cost"):
        toolbox_for(problem, "similarity")


def test_every_entry_pickles_beside_a_pools_map(stapler):
    toolbox = toolbox_for(stapler, "cost")
    ours = vars(toolbox).keys() - {"map"}
    with ThreadPool(1) as pool:
        toolbox.register("map", pool.map)
        twins = {name: pickle.loads(pickle.dumps(getattr(toolbox, name))) for name in ours}
    (individual,) = twins["population"](n=1)
    assert stapler.is_feasible(individual)
    assert type(individual)([]).fitness.weights == (-1.0,)


@pytest.mark.parametrize(
    "duplicate", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))]
)
def test_a_copied_toolboxs_population_follows_its_own_individual(stapler, duplicate):
    twin = duplicate(toolbox_for(stapler))
    twin.register("individual", list)
    assert twin.population(n=1) == [[]]

import pickle
import random
from functools import partial

import pytest
from deap import base, tools

import deap_asp as asp
from tests import naive

PRODUCT = naive.product(25, seed=5, density=0.1)
MATURING = partial(asp.eaImmune, nbest=3, lspb=1)
every_loop = pytest.mark.parametrize("loop", [asp.eaImmune, MATURING, asp.eaGuided, asp.eaMemetic])


def toolbox_for(problem=PRODUCT, objective=None):
    toolbox = base.Toolbox()
    asp.register(toolbox, problem, objective)
    return toolbox


def evolve(loop, toolbox, ngen, population=None, **options):
    population = population or toolbox.population(n=12)
    return loop(population, toolbox, 0.7, 0.3, ngen, verbose=False, **options)


@pytest.mark.parametrize("seed", range(10))
def test_the_immune_algorithm_solves_the_stapler_as_in_table_4(stapler, seed):
    random.seed(seed)
    toolbox = toolbox_for(stapler)
    memory = toolbox.population(n=21)
    evolve(asp.eaImmune, toolbox, 1500, memory, nbest=3, threshold=0.8, stop=asp.Target(17 / 3))
    assert memory[0].fitness.values == (17 / 3,)


def test_the_immune_algorithm_finds_14_changes_on_the_motor_drive(data):
    problem = asp.load(data / "cases" / "motor-drive.csv")
    result = asp.solve(problem, "immune", seed=1, population=21, nbest=3, threshold=0.8)
    assert (result.cost, result.changes) == (14, {"direction": 5, "tool": 9})


@every_loop
def test_a_loop_keeps_deaps_conventions_and_its_best(loop, capsys):
    toolbox, best = toolbox_for(), tools.HallOfFame(1)
    stats = tools.Statistics(lambda each: each.fitness.values[0])
    stats.register("max", max)
    population = toolbox.population(n=12)
    final, log = loop(population, toolbox, 0.7, 0.3, 10, stats, best, True)
    assert final is population
    assert len({id(each) for each in final}) == 12
    assert all(each.fitness.values == toolbox.evaluate(each) for each in final)
    assert log.select("gen") == list(range(11))
    assert log.select("max") == sorted(log.select("max"))
    assert best[0].fitness.values == (log[-1]["max"],)
    assert capsys.readouterr().out.split()[:3] == ["gen", "nevals", "max"]


@every_loop
def test_every_evaluation_goes_through_the_toolboxs_map(loop):
    mapped, toolbox = [], toolbox_for()
    toolbox.register("map", lambda function, items: mapped.extend(items) or map(function, items))
    _, log = evolve(loop, toolbox, 5)
    assert len(mapped) == sum(log.select("nevals")) > 12


@every_loop
def test_either_sign_gives_the_same_search(loop):
    def final(objective):
        random.seed(2)
        return evolve(loop, toolbox_for(PRODUCT, objective), 8)[0]

    assert final("cost") == final("similarity")


@every_loop
def test_a_checkpoint_resumes_exactly(loop):
    toolbox = toolbox_for()
    random.seed(3)
    whole, _ = evolve(loop, toolbox, 12)
    random.seed(3)
    checkpoint = pickle.dumps((evolve(loop, toolbox, 5)[0], random.getstate()))
    random.seed(99)
    population, state = pickle.loads(checkpoint)
    random.setstate(state)
    assert evolve(loop, toolbox, 7, population)[0] == whole


def test_on_equal_fitness_the_newer_antibody_leads():
    toolbox = toolbox_for()
    toolbox.register("evaluate", lambda genes: (0,))
    leaders = set()
    evolve(asp.eaImmune, toolbox, 20, callback=lambda now: leaders.add(tuple(now.population[0])))
    assert len(leaders) > 10


def test_the_immune_selections_can_be_replaced_or_left_out():
    toolbox = toolbox_for()
    toolbox.unregister("survive")
    toolbox.register("proliferate", lambda memory, k: [])
    toolbox.register("mutate", pytest.fail)
    assert len(evolve(asp.eaImmune, toolbox, 3)[0]) == 12


@every_loop
@pytest.mark.parametrize(
    ("stop", "last"),
    [
        (asp.TimeLimit(0), 0),
        (asp.Stagnation(3), 3),
        (asp.Target(1), 0),
        (asp.Target(2), 9),
        (asp.Stagnation(5) | (lambda now: now.gen == 2), 2),
        (asp.Stagnation(4) & asp.TimeLimit(0), 4),
        ([asp.TimeLimit(99), asp.Stagnation(1)], 1),
    ],
)
def test_stopping_rules_combine_and_can_be_used_again(loop, stop, last):
    toolbox = toolbox_for()
    toolbox.register("evaluate", lambda genes: (1,))
    assert [evolve(loop, toolbox, 9, stop=stop)[1][-1]["gen"] for _ in range(2)] == [last, last]


def test_a_target_is_an_upper_limit_when_minimising(stapler):
    _, log = evolve(asp.eaImmune, toolbox_for(stapler, "cost"), None, stop=asp.Target(30))
    assert len(log) == 1


@pytest.mark.parametrize(
    "arguments",
    [([], 0.7, 0.3, 1), (None, 7, 0.3, 1), (None, 0.7, 0.3, -1), (None, 0.7, 0.3, None)],
)
@every_loop
def test_bad_arguments_are_refused(loop, arguments):
    toolbox, (population, *rest) = toolbox_for(), arguments
    with pytest.raises(asp.InputError):
        loop(toolbox.population(n=3) if population is None else population, toolbox, *rest)

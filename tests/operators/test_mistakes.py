"""What DEAP users get wrong, and what they are told."""

import pytest
from deap import base, tools

import deap_asp as asp


@pytest.fixture
def toolbox(stapler):
    toolbox = base.Toolbox()
    asp.register(toolbox, stapler)
    return toolbox


def evolve(toolbox, population=None, **options):
    population = population or toolbox.population(n=8)
    return asp.eaImmune(population, toolbox, 0.7, 0.3, 5, verbose=False, nbest=3, **options)[0]


def test_a_cost_under_a_maximising_fitness_is_pointed_out(toolbox, stapler):
    with pytest.warns(UserWarning, match="worst plan"):
        asp.evalCost(toolbox.individual(), stapler)


def test_mixed_fitness_weights_are_refused(toolbox):
    stranger = asp.Individual(toolbox.individual(), weights=(-1.0,))
    with pytest.raises(asp.InputError, match="cannot be compared"):
        evolve(toolbox, [*toolbox.population(n=3), stranger])


@pytest.mark.parametrize(
    "operator", [asp.evalCost, asp.evalChanges, asp.mutGuided, asp.mutDescent, asp.mutAnneal]
)
def test_a_problem_bound_by_position_gets_the_cure(toolbox, stapler, operator):
    toolbox.register("operator", operator, stapler)
    with pytest.raises(asp.InputError, match="problem=problem"):
        toolbox.operator(toolbox.individual())


@pytest.mark.parametrize("stop", [10, asp.TimeLimit, [asp.TimeLimit(1), 3]])
def test_stop_must_be_rules(toolbox, stop):
    with pytest.raises(asp.InputError, match="stop must be a rule"):
        evolve(toolbox, stop=stop)


def test_a_threshold_bound_in_the_toolbox_holds_unless_one_is_given(toolbox):
    seen = set()

    def survive(individuals, k, threshold):
        seen.add(threshold)
        return individuals[:k]

    toolbox.register("survive", survive, threshold=0.1)
    evolve(toolbox)
    evolve(toolbox, threshold=0.2)
    assert seen == {0.1, 0.2}


@pytest.mark.parametrize("select", [tools.selBest, tools.selNSGA2])
def test_a_stock_selection_can_choose_the_survivors(toolbox, select):
    toolbox.register("survive", select)
    assert len(evolve(toolbox)) == 8


def test_a_callbacks_last_newcomers_are_evaluated(toolbox):
    def replace_worst(progress):
        progress.population[-1] = toolbox.individual()

    assert all(each.fitness.valid for each in evolve(toolbox, callback=replace_worst))


def test_an_integer_that_is_also_an_id_is_pointed_out():
    with pytest.warns(UserWarning, match="give '1'"):
        problem = asp.Problem.from_matrix([[0, 1, 1]] * 3, [(1, 2)], ids=[1, 2, 3])
    with pytest.warns(UserWarning, match="give '1'"):
        assert asp.solve(problem, done=[1]).sequence[0] == "2"

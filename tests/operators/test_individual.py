import copy
import pickle

import pytest
from deap import base, creator

import deap_asp as asp


@pytest.fixture
def individual():
    individual = asp.Individual([2, 0, 1], weights=(-1.0,))
    individual.fitness.values = (4,)
    return individual


@pytest.mark.parametrize(
    "duplicate", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))]
)
@pytest.mark.parametrize("extras", [{}, {"notes": ["kept"]}])
def test_a_copy_is_whole_and_independent(individual, duplicate, extras):
    vars(individual).update(extras)
    twin = duplicate(individual)
    assert (type(twin), twin, vars(twin)) == (asp.Individual, [2, 0, 1], vars(individual))
    assert twin.fitness.values == (4,)
    assert all(value is not vars(individual)[name] for name, value in vars(twin).items())
    twin[0] = 9
    assert individual == [2, 0, 1]


def test_a_shallow_copy_keeps_the_class(individual):
    twin = copy.copy(individual)
    assert (type(twin), twin.fitness) == (asp.Individual, individual.fitness)


def test_it_behaves_like_a_list(individual):
    assert individual[:2] == [2, 0]
    assert (individual != [2, 0, 1]) is False
    assert [9] + individual + [8] == [9, 2, 0, 1, 8]  # noqa: RUF005
    individual[1:] = reversed(individual[1:])
    assert str(individual) == "[2, 1, 0]"
    individual.sort()
    assert individual.copy() == [0, 1, 2]


@pytest.mark.parametrize(
    "duplicate",
    [lambda each: each, copy.copy, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))],
)
def test_its_type_makes_individuals_of_the_same_weights(individual, duplicate):
    kind = type(duplicate(individual))
    assert duplicate(kind) is kind
    child = kind([0, 1, 2])
    assert isinstance(child, asp.Individual)
    assert (child.fitness.weights, child.fitness.valid) == ((-1.0,), False)
    assert type(kind([0], weights=(1.0,))) is asp.Individual
    assert asp.Individual([0]).fitness.weights == (1.0,)


def test_a_subclass_stays_itself():
    class Own(asp.Individual):
        pass

    own = Own([0], weights=(-1.0,))
    assert (type(own), own.fitness.weights) == (Own, (-1.0,))


def test_a_creator_class_built_on_it_keeps_its_fitness():
    creator.create("LeastFitness", base.Fitness, weights=(-1.0,))
    creator.create("Built", asp.Individual, fitness=creator.LeastFitness)
    assert creator.Built([1, 0]).fitness.weights == (-1.0,)

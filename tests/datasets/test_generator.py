import random

import pytest

import deap_asp as asp


def test_a_seed_fixes_the_product_and_spares_the_callers_state():
    state = random.getstate()
    first, again, other = (asp.random_product(40, seed=seed) for seed in (1, 1, 2))
    assert (first.connectors, first.precedence) == (again.connectors, again.precedence)
    assert first.connectors != other.connectors
    assert random.getstate() == state


@pytest.mark.parametrize("density", [0, 1.5, 4])
def test_density_is_the_mean_number_of_predecessors(density):
    pairs = asp.random_product(2000, density=density).precedence
    assert len(pairs) / 2000 == pytest.approx(density, rel=0.05)


@pytest.mark.parametrize("size", [0, -1, 2.5, 10**9])
def test_bad_sizes_are_refused(size):
    with pytest.raises(asp.InputError):
        asp.random_product(size)

"""Each remedy for parts that do not come out, on a drawing that needs it."""

import logging

import numpy as np
import pytest

import deap_asp as asp
from deap_asp.geometry.planning import planner
from examples.benchmarks.drawing import box, parts_of, rod, save_as_stl, tube
from examples.benchmarks.replay import collisions
from tests.geometry import drawn
from tests.geometry.drawn import BLOCK, problem_from


def replayed(shapes, **corrections):
    moves = asp.solve(problem_from(shapes, **corrections), "exact", seed=0).moves
    assert not collisions(parts_of(shapes), moves)
    return moves


def test_a_plate_on_a_slanted_spigot_takes_a_spare_axis():
    """The bore is too small a share of the plate's surface to give it a main axis."""
    spigot = rod(2, -8, 8).rotate((0, 30, 0))
    shapes = {"block": BLOCK + spigot, "plate": box((-18, -12, 0), (18, 12, 3)) - spigot}
    _, plate = replayed(shapes)
    assert not plate.forced
    assert np.allclose(plate.vector, (-0.5, 0, -(0.75**0.5)), atol=1e-2)


def test_what_rests_on_a_group_alone_is_built_into_it():
    shapes = drawn.pair_in_pocket()
    shapes["knob"] = rod(2, 0, 9)
    shapes["slider"] -= shapes["knob"]
    _, group = replayed(shapes)
    assert set(group.parts) == {"slider", "key", "knob"}


def thin_cover_over_keyed_hub():
    """The key lies across the hub, and the sleeve, which is the largest part, covers its ends."""
    key, hub = box((-8, -2, -8), (8, 2, -4)), box((-8, -8, -12), (8, 8, 4))
    return {"sleeve": box((-10, -10, -14), (10, 10, 4)) - hub, "hub": hub - key, "key": key}


def test_a_smaller_base_is_taken_where_it_spares_a_group():
    problem = problem_from(thin_cover_over_keyed_hub())
    assert problem.assembly.order == ("hub", "key", "sleeve")
    assert "starting from a larger part is harder" in problem.assembly.notes[0]
    assert "sleeve (0 forced, 0 floating, 1 grouped); hub (0" in problem.assembly.reasons[0]


def test_once_patience_is_spent_the_largest_base_stays_and_the_plan_is_sound(monkeypatch):
    monkeypatch.setattr(planner, "PATIENCE", -1)
    sleeve, group = replayed(thin_cover_over_keyed_hub())
    assert (sleeve.id, set(group.parts)) == ("sleeve", {"hub", "key"})


@pytest.fixture
def piston(tmp_path):
    cylinder = box((-40, -40, -60), (40, 40, 20)) - rod(12, -30, 30)
    shapes = {"cylinder": cylinder, **drawn.ring_in_groove(), "cap": tube(5, 30, 20, 22)}
    return save_as_stl(parts_of(shapes), tmp_path / "piston")


def test_the_log_says_why_even_when_the_plan_comes_from_the_cache(piston, caplog):
    for _ in range(2):
        caplog.clear()
        with caplog.at_level(logging.INFO, "deap_asp"):
            asp.load(piston)
        assert "The base is cylinder, the largest" in caplog.text
        assert "shaft-group is one step of 2 parts: none of its parts comes out" in caplog.text
        assert "In shaft-group: ring is forced 1 deep through shaft" in caplog.text

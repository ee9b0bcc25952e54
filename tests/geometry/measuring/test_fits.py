"""What threads and overlaps at rest excuse, and what they do not."""

import numpy as np
import pytest

from deap_asp.geometry import Survey
from examples.benchmarks.drawing import box, parts_of, random_turn, rod, transformed, tube
from tests.geometry import drawn, drawn_moves

UP, DOWN, EAST = (0, 0, 1), (0, 0, -1), (1, 0, 0)


def blockers_of_last(shapes, vector, turn=None, scale=1):
    turn = np.eye(3) if turn is None else turn
    survey, last = Survey(transformed(parts_of(shapes), turn, scale)), len(shapes) - 1
    way = survey.compass.way(turn @ vector)
    survey.look_along([(way.axis, 1 << last)])
    return {k for number, k in enumerate(shapes) if survey.blockers(way)[last] >> number & 1}


@pytest.mark.parametrize(("turn", "scale"), [(None, 1), (random_turn(3), 0.001)])
@pytest.mark.parametrize(
    "draw", [drawn.modelled_thread, drawn_moves.stem_in_gland, drawn_moves.screw_without_hole]
)
def test_a_thread_is_screwed_out_but_its_head_does_not_pass(draw, turn, scale):
    shapes = draw()
    holder = next(iter(shapes))
    assert not blockers_of_last(shapes, UP, turn, scale)
    assert holder in blockers_of_last(shapes, DOWN, turn, scale)
    assert holder in blockers_of_last(shapes, EAST, turn, scale)


@pytest.mark.parametrize("turned_by", [0, 180])
def test_a_nut_runs_off_its_bolt_however_the_threads_cross(turned_by):
    nut = drawn_moves.hexagon(19, -12, -4) - drawn_moves.helix(6.1, -14, -2)
    bolt = drawn_moves.helix(6, -16, 0) + drawn_moves.hexagon(19, 0, 8)
    shapes = {"one": bolt, "other": nut.rotate((0, 0, turned_by))}
    assert not blockers_of_last(shapes, DOWN)
    assert blockers_of_last(shapes, UP)


@pytest.mark.parametrize(
    "draw", [drawn_moves.stem_with_a_foot, drawn_moves.grooved_plug, drawn_moves.spring_in_cage]
)
def test_nothing_but_a_thread_is_excused(draw):
    assert blockers_of_last(draw(), UP)


def test_a_ledge_beside_a_thread_is_not_screwed_past():
    stem = drawn_moves.helix(6, -16, 0) + rod(4, 0, 10)
    post = box((8, -3, -16), (12, 3, 6)) + box((5.2, -3, 3), (12, 3, 6))
    assert blockers_of_last({"post": post, "stem": stem}, UP)


def test_a_screw_without_a_hole_does_not_leave_through_a_roof():
    shapes = drawn_moves.screw_under_overhang()
    assert blockers_of_last(shapes | {"frame": shapes["frame"] + drawn.BLOCK}, UP) == {"frame"}


@pytest.mark.parametrize("sunk", [0.5, 1, 3])
def test_an_overlap_at_rest_excuses_no_furrow(sunk):
    shapes = drawn_moves.clip_in_panel(sunk)
    assert blockers_of_last(shapes, EAST) == {"panel"}
    assert blockers_of_last(shapes, UP) == {"lid"}


def test_a_clip_slides_off_the_edge_that_it_overlaps():
    shapes = {"panel": drawn.BLOCK, "clip": box((9, -3, -1), (19, 3, 4))}
    assert not blockers_of_last(shapes, EAST)
    assert blockers_of_last(shapes, (-1, 0, 0))


@pytest.mark.parametrize(
    "shapes",
    [
        {"shaft": rod(5, -40, 40), "ring": tube(4.4, 8, 0, 4)},
        {"sleeve": tube(4.4, 8, -40, 40), "plug": rod(5, 0, 4)},
        {
            "duct": box((-9, -9, -40), (9, 9, 40)) - box((-4, -3, -41), (4, 3, 41)),
            "plug": box((-4.6, -3.6, 0), (4.6, 3.6, 6)),
        },
    ],
)
def test_a_tight_fit_slides_all_the_way(shapes):
    assert not blockers_of_last(shapes, UP)

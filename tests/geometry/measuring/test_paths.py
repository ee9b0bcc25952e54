"""Ways out of several legs, on drawn cases."""

import numpy as np
import pytest

from deap_asp.geometry import Survey
from deap_asp.geometry.measuring.paths import PathFinder
from examples.benchmarks.drawing import box, parts_of, random_turn, transformed
from tests.geometry import drawn, drawn_moves

X, Z = np.eye(3)[[0, 2]]


def paths_of(shapes, mover, first=None, absent=(), turn=None, **options):
    """Each as its vectors in the drawing's frame, its lengths, and the ids of its blockers."""
    turn, ids = np.eye(3) if turn is None else turn, list(shapes)
    survey = Survey(transformed(parts_of(shapes), turn))
    ways = None if first is None else [survey.compass.way(turn @ first)]
    own = 1 << ids.index(mover)
    present = sum(1 << number for number, label in enumerate(ids) if label not in absent)
    return [
        (
            [survey.compass.vector(way) @ turn for way in path.ways],
            path.lengths,
            {label for number, label in enumerate(ids) if path.blockers >> number & 1},
        )
        for path in PathFinder(survey).paths({own: ways}, present, **options)[own]
    ]


@pytest.mark.parametrize("turn", [None, random_turn(1)])
def test_a_screw_under_an_overhang_clears_its_hole_and_goes_aside(turn):
    (((first, second), (length,), blockers),) = paths_of(
        drawn_moves.screw_under_overhang(), "screw", Z, turn=turn
    )
    assert np.allclose(first, Z, atol=1e-3)
    assert abs(second @ Z) < 1e-3
    assert 13 <= length <= 21
    assert not blockers


@pytest.mark.parametrize(("roof", "is_freed"), [(22.2, True), (21, False)])
def test_a_screw_needs_the_headroom_to_leave_its_hole(roof, is_freed):
    assert bool(paths_of(drawn_moves.screw_under_overhang(roof), "screw", Z)) == is_freed


def test_a_straight_way_out_is_not_bent():
    assert [len(ways) for ways, _, _ in paths_of(drawn.peg_in_blind_hole(), "peg")] == [1]


def test_a_slider_goes_to_the_very_end_of_its_keyhole():
    ((ways, lengths, _),) = paths_of(drawn_moves.slider_in_keyhole(), "slider")
    assert np.allclose(ways, [X, Z])
    assert lengths == pytest.approx([12], abs=0.03)


def test_a_third_leg_is_taken_only_where_it_is_allowed():
    shapes = drawn_moves.slider_in_keyhole(shelf=True)
    ((ways, (first, second), _),) = paths_of(shapes, "slider")
    assert np.allclose(ways[:2], [X, Z])
    assert first == pytest.approx(12, abs=0.03)
    assert 11.9 < second < 13.1
    assert not paths_of(shapes, "slider", most_legs=2)


def test_paths_name_the_absent_parts_that_would_block_them():
    walls = {
        "east": box((20, -20, 0), (22, 20, 45)),
        "north": box((-20, 20, 0), (22, 22, 45)),
        "south": box((-20, -22, 0), (22, -20, 45)),
    }
    shapes = drawn_moves.screw_under_overhang() | walls
    found = paths_of(shapes, "screw", Z, absent=walls)
    assert sorted(label for _, _, (label,) in found) == sorted(walls)
    assert not paths_of(shapes, "screw", Z)


def test_an_overlap_at_rest_excuses_nothing_on_a_later_leg():
    """The screw is 0.5 too wide for its hole, and so is its head for the only gap in the walls."""
    shapes = drawn_moves.screw_under_overhang()
    walls = box((-20, -20, 0), (20, 20, 45)) - box((-16, -16, -1), (16, 16, 46))
    tight = shapes["frame"] + drawn.BLOCK - drawn_moves.rod(2.5, -14, 1)
    for gap, is_freed in (5.1, True), (4.6, False):
        frame = tight + (walls - box((0, -gap, 3), (21, gap, 44)))
        assert bool(paths_of(shapes | {"frame": frame}, "screw", Z)) == is_freed


def test_the_parts_of_a_unit_are_not_measured_against_each_other():
    survey = Survey(parts_of(drawn.screw_in_tapped_hole()), units=[0b101])
    survey.look_along((axis, 0b111) for axis in range(3))
    assert {frozenset(move[1:]) for move in survey.tried} == {frozenset({0, 1}), frozenset({1, 2})}
    assert not survey.overlaps
    assert survey.touching[2] == 0b011

"""Drawn assemblies, each also turned and scaled, and replayed by code that is not ours."""

from dataclasses import replace

import numpy as np
import pytest

import deap_asp as asp
from examples.benchmarks.drawing import box, parts_of, random_turn, rod, transformed
from examples.benchmarks.replay import collisions
from tests.geometry import drawn

DOWN = (0, 0, -1)
POSES = {
    "as drawn": (np.eye(3), 1),
    "turned, in metres": (random_turn(1), 0.001),
    "turned, enlarged": (random_turn(2), 25.4),
}


@pytest.fixture(params=POSES.values(), ids=POSES)
def planned(request):
    """Gives the moves of a replayed plan, in the frame and the unit of the drawing."""
    turn, scale = request.param

    def as_drawn(move):
        forced = tuple(each._replace(depth=each.depth / scale) for each in move.forced)
        inner = [as_drawn(each) for each in move.moves]
        return replace(move, vector=tuple(move.vector @ turn), forced=forced, moves=inner)

    def plan(shapes):
        parts = transformed(parts_of(shapes), turn, scale)
        problem = drawn.problem_from(parts, base=parts[0].id)
        moves = asp.solve(problem, "exact", seed=0).moves
        assert not collisions(parts, moves)
        return [as_drawn(move) for move in moves]

    return plan


@pytest.mark.parametrize(
    "draw",
    [
        drawn.peg_in_blind_hole,
        drawn.screw_in_tapped_hole,
        drawn.washer_on_bolt,
        drawn.open_mesh,
        drawn.inside_out,
        drawn.stacked_sheets,
        drawn.needle_under_sheet,
        drawn.modelled_thread,
    ],
)
def test_a_stack_goes_down_in_the_order_drawn(planned, draw):
    moves = planned(shapes := draw())
    assert [move.id for move in moves] == list(shapes)
    assert not any(move.forced for move in moves)
    assert np.allclose([move.vector for move in moves[1:]], DOWN, atol=1e-3)


@pytest.mark.parametrize(("turn", "scale"), POSES.values(), ids=POSES)
@pytest.mark.parametrize(
    ("draw", "wrong"),
    [
        (drawn.screw_in_tapped_hole, ["block", "screw", "cover"]),
        (drawn.washer_on_bolt, ["block", "bolt", "washer"]),
        (drawn.stacked_sheets, ["block", "sheet:2", "sheet:1", "sheet:3"]),
        (drawn.stacked_sheets, ["block", "sheet:1", "sheet:3", "sheet:2"]),
        (drawn.needle_under_sheet, ["block", "sheet", "needle"]),
    ],
)
def test_no_part_passes_through_a_thin_one(draw, wrong, turn, scale):
    """The parts have no names, so that geometry alone refuses the order."""
    parts = [replace(part, name="part") for part in parts_of(draw())]
    problem = drawn.problem_from(transformed(parts, turn, scale), base="block")
    assert problem.is_feasible([part.id for part in parts])
    assert not problem.is_feasible(wrong)


def test_a_slanted_pin_goes_along_its_axis(planned):
    _, pin = planned(drawn.slanted_pin())
    x, y = np.radians(drawn.SLANT[:2])
    axis = np.cos(x) * np.sin(y), -np.sin(x), np.cos(x) * np.cos(y)
    assert not pin.forced
    assert np.allclose(pin.vector, np.negative(axis), atol=1e-3)


@pytest.mark.parametrize(
    ("draw", "least", "most"),
    [
        (drawn.thin_lip, 0.3, 3),
        (drawn.ring_in_groove, 0.9, 1.1),
        (drawn.caged_ball, 0.9, 1.1),
    ],
)
def test_a_captive_part_is_forced_and_says_how_deep(planned, draw, least, most):
    holder, captive = planned(draw())
    ((against, depth),) = captive.forced
    assert against == holder.id
    assert least <= depth <= most


def test_a_pair_that_only_comes_out_together_is_a_subassembly(planned):
    _, pair = planned(drawn.pair_in_pocket())
    assert [move.id for move in pair.moves] == ["slider", "key"]
    assert not any(move.forced for move in pair.with_inner())
    assert np.allclose(pair.vector, DOWN, atol=1e-3)
    assert np.allclose(np.abs(pair.moves[1].vector), (1, 0, 0), atol=1e-3)


@pytest.mark.parametrize("depth", [1, 8])
def test_an_overlap_excuses_no_slide_through_solid_material(depth):
    """No hole is drawn for the pin, and a lid covers it: it must not leave through the side."""
    shapes = {
        "block": drawn.BLOCK,
        "pin": rod(2, -depth, 4),
        "lid": box((-15, -15, 4), (15, 15, 6)) + box((-15, 10, 0), (15, 15, 4)),
    }
    problem = drawn.problem_from(shapes, base="block")
    assert problem.is_feasible(["block", "pin", "lid"])
    assert not problem.is_feasible(["block", "lid", "pin"])
    assert not problem.assembly.forced


@pytest.mark.parametrize(
    ("draw", "change"),
    [
        (drawn.peg_in_blind_hole, {"vector": (1, 0, 0)}),
        (drawn.open_mesh, {"vector": (0, 0, 1)}),
        (drawn.inside_out, {"vector": (0, 1, 0)}),
        (drawn.ring_in_groove, {"forced": ()}),
        (drawn.modelled_thread, {"vector": (0, 0, 1)}),
    ],
)
def test_the_replay_notices_a_wrong_move(draw, change):
    parts = parts_of(draw())
    *moves, last = asp.solve(drawn.problem_from(parts, base=parts[0].id), "exact").moves
    found = collisions(parts, [*moves, replace(last, **change)])
    assert (last.id, parts[0].id) in [(each.part, each.other) for each in found]

"""Plans with legs, slots and threads, checked by the replay; and the replay, by wrong plans."""

from dataclasses import replace
from functools import cache

import pytest

import deap_asp as asp
from deap_asp.model.assembly import Leg, Move
from examples.benchmarks.drawing import parts_of, random_turn, transformed
from examples.benchmarks.replay import Askew, askew, collisions
from tests.geometry import drawn, drawn_moves


@cache
def planned(draw):
    parts = transformed(parts_of(draw()), random_turn(5))
    problem = drawn.workbench_from(parts, base=parts[0].id)
    return list(problem.assembly.parts.values()), asp.solve(problem, "exact").moves


@pytest.mark.parametrize(
    ("draw", "legs", "slotted"),
    [
        (drawn_moves.screw_under_overhang, 2, []),
        (drawn_moves.slider_in_keyhole, 2, []),
        (drawn_moves.nut_in_slot, 1, [Askew("nut", "nut", "askew", "slot")]),
        (drawn_moves.stem_in_gland, 1, []),
        (drawn_moves.screw_without_hole, 1, []),
    ],
)
def test_a_plan_is_free_of_force_and_collisions(draw, legs, slotted):
    parts, moves = planned(draw)
    assert not any(move.forced for move in moves)
    assert max(len(move.legs) for move in moves) == legs
    assert not collisions(parts, moves, places=4)
    assert askew(parts, moves) == slotted


@pytest.mark.parametrize("length", [8, 50])
def test_the_replay_notices_a_leg_that_is_too_short_or_too_long(length):
    parts, (*moves, screw) = planned(drawn_moves.screw_under_overhang)
    wrong = replace(screw, legs=(screw.legs[0], Leg(screw.vector, length)))
    assert "frame" in {each.other for each in collisions(parts, [*moves, wrong])}


@pytest.mark.parametrize("draw", [drawn_moves.stem_with_a_foot, drawn_moves.grooved_plug])
def test_the_replay_excuses_nothing_but_a_thread(draw):
    _, moves = planned(drawn_moves.stem_in_gland)
    shapes = dict(zip(["body", "stem"], draw().values(), strict=True))
    assert collisions(transformed(parts_of(shapes), random_turn(5)), moves, places=3)


def test_the_replay_notices_a_furrow():
    parts = parts_of(drawn_moves.clip_in_panel(1))
    panel, clip = (Move(label, (label,), (0, 0, -1), "hand", "-z") for label in ("panel", "clip"))
    assert not collisions(parts, [panel, clip])
    assert collisions(parts, [panel, replace(clip, vector=(-1, 0, 0))])


def test_screws_that_go_in_head_first_or_sideways_are_counted():
    parts, (*moves, screw) = planned(drawn_moves.screw_under_overhang)
    wrong = {"head first": tuple(-x for x in screw.vector), "askew": screw.legs[0].vector}
    for fault, vector in wrong.items():
        found = askew(parts, [*moves, replace(screw, vector=vector)])
        assert found == [Askew("screw", "screw", fault, None)]

"""The room for keys and spanners, in drawn corners."""

import pytest

import deap_asp as asp
from deap_asp.geometry import Survey
from deap_asp.geometry.measuring.tool_room import tool_rooms
from examples.benchmarks.drawing import parts_of, random_turn, transformed
from tests.geometry import drawn, drawn_moves


def rooms_of(shapes):
    ids = list(shapes)
    rooms = tool_rooms(Survey(transformed(parts_of(shapes), random_turn(4), 0.1)))
    return {
        ids[part]: [{k for number, k in enumerate(ids) if place >> number & 1} for place in places]
        for part, places in rooms.items()
    }


@pytest.mark.parametrize(
    ("shapes", "rooms"),
    [
        (drawn_moves.nut_in_well(8), {}),
        (drawn_moves.nut_in_well(6.1), {"nut": [{"block"}]}),
        (drawn_moves.nut_under_hood(), {"nut": [{"hood"}]}),
        (drawn_moves.nut_in_slot(), {}),
        (drawn_moves.screw_under_overhang(45), {}),
        (drawn_moves.screw_under_overhang(25), {"screw": [{"frame"}]}),
    ],
    ids=["socket", "no spanner", "hood", "captive", "short arm", "no key"],
)
def test_the_parts_in_a_tools_way(shapes, rooms):
    assert rooms_of(shapes) == rooms


def test_an_open_spanner_reaches_under_a_roof():
    shapes = drawn_moves.nut_in_slot()
    shapes["block"] -= drawn_moves.box((-9, -21, -16), (21, 21, -6.9))
    assert rooms_of(shapes | {"nut": drawn_moves.nut(-11.9)}) == {}


@pytest.mark.parametrize(("well", "cramped"), [(8, set()), (6.1, {"block"})])
def test_a_step_says_that_no_spanner_reaches_its_nut(well, cramped):
    problem = drawn.workbench_from(drawn_moves.nut_in_well(well), base="block")
    moves = asp.solve(problem, "exact").moves
    assert {label for move in moves for label in move.cramped_by} == cramped

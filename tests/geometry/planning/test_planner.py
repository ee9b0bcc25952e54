"""The rules of a sensible plan, and the user's corrections."""

import random

import pytest

import deap_asp as asp
from deap_asp.geometry import Group
from examples.benchmarks.drawing import box, rod, tube
from tests.geometry import drawn
from tests.geometry.drawn import BLOCK, problem_from


def bolted_plates():
    hole = rod(3.3, -20, 20)
    return {
        "nut": tube(3, 6, -10, -5),
        "bolt": rod(3, -12, 5) + rod(5, 5, 9),
        "lower washer": tube(3.2, 7, -5, -4),
        "upper washer": tube(3.2, 7, 4, 5),
        "strap": box((-10, -10, 0), (10, 10, 4)) - hole,
        "plate": box((-40, -40, -4), (40, 40, 0)) - hole,
    }


def piston_in_cylinder():
    return {
        "cylinder": box((-40, -40, -60), (40, 40, 20)) - rod(12, -30, 30),
        **drawn.ring_in_groove(),
    }


def solved(shapes, reverse=False, target=None, **corrections):
    problem = problem_from(shapes, **corrections)
    return asp.solve(problem, seed=1, time_limit=2, reverse=reverse, target=target)


def test_every_plan_starts_from_the_largest_part_and_has_its_fasteners_last():
    problem = problem_from(bolted_plates())
    orders = {tuple(problem.labels(asp.initRandom(list, problem))) for _ in range(50)}
    assert orders == {("plate", "strap", "upper washer", "bolt", "lower washer", "nut")}
    assert not problem.assembly.notes


def test_fasteners_go_along_their_axes_with_a_tool_for_each_kind():
    moves = {move.id: move for move in solved(bolted_plates()).moves}
    assert [moves[name].direction for name in ("upper washer", "bolt", "nut")] == ["-z", "-z", "+z"]
    assert [moves[name].tool for name in ("strap", "bolt", "nut")] == ["hand", "bolt", "nut"]


def test_the_order_of_the_parts_in_the_file_does_not_matter():
    shapes = list(bolted_plates().items())
    random.shuffle(shapes)
    assert solved(dict(shapes)).sequence == solved(bolted_plates()).sequence


def test_the_user_names_the_base():
    assert solved(bolted_plates(), base="strap").sequence[0] == "strap"


def test_a_part_that_has_to_be_held_is_named():
    cheeks = [box((-30, -30, low), (30, 30, low + 5)) for low in (-15, 10)]
    fork = cheeks[0] + cheeks[1] + box((-30, -30, -15), (-25, 30, 15)) - rod(3, -20, 20)
    result = solved({"fork": fork, "roller": tube(3, 12, -6, 6), "axle": rod(3, -15, 15)})
    assert result.sequence == ["fork", "roller", "axle"]
    assert result.to_dict()["notes"] == ["To be held in place until a neighbour is in: roller."]


def test_a_loose_part_is_planned_and_named():
    problem = problem_from({"block": BLOCK, "tag": box((0, 0, 5), (4, 4, 6))})
    assert problem.assembly.findings.loose == (("tag", "block"),)
    assert "gap all round" in problem.assembly.notes[0]
    assert asp.solve(problem).sequence == ["block", "tag"]


def test_a_fastener_under_a_cover_is_said_to_go_first():
    shapes = drawn.screw_in_tapped_hole()
    shapes["lid"] = box((-9, -9, 3), (9, 9, 12)) - rod(5, 2, 8)
    result = solved(shapes)
    assert result.sequence[-2:] == ["screw", "lid"]
    assert "screw before lid" in result.problem.assembly.notes[0]


def test_a_screw_under_an_overhang_is_forced_the_way_it_is_screwed():
    roof = box((-20, -20, 40), (20, 20, 50)) + box((-20, -20, 0), (-15, 20, 40))
    shapes = {"frame": BLOCK - rod(3, -30, 1) + roof, "screw": rod(3, -10, 0) + rod(4, 0, 4)}
    _, screw = solved(shapes).moves
    assert (screw.direction, screw.forced[0].against) == ("-z", "frame")


def test_a_group_is_built_first_and_its_forced_step_is_in_the_verdict():
    result = solved(piston_in_cylinder())
    _, group = result.moves
    assert group.parts == ("shaft", "ring")
    assert [move.id for move in group.moves] == ["shaft", "ring"]
    assert not group.forced
    assert result.subassemblies[group.id].optimal
    assert "1 forced step: ring, 1 deep through shaft" in result.verdict


def test_a_target_within_a_group_opens_that_group():
    result = solved(piston_in_cylinder(), reverse=True, target=["ring"])
    (group,) = result.moves
    assert (group.vector, result.target) == ((0, 0, 1), ["ring"])
    assert [(move.id, move.forced[0].against) for move in group.moves] == [("ring", "shaft")]


def test_a_group_that_is_only_in_the_way_comes_off_whole():
    shapes = piston_in_cylinder() | {"pad": rod(5, -32, -30)}
    shapes["cylinder"] -= shapes["pad"]
    group, pad = solved(shapes, reverse=True, target=["pad"]).moves
    assert (len(group.parts), group.moves, pad.id) == (2, [], "pad")


def test_a_kept_group_has_no_plan_of_its_own():
    result = solved(piston_in_cylinder(), groups=[Group("piston", ["shaft", "ring"], kept=True)])
    assert result.sequence == ["cylinder", "piston"]
    assert "moves" not in result.to_dict()["moves"][1]
    assert "forced" not in result.verdict


def three_pegs():
    pegs = {name: rod(3, -8, 5, at=(x, 0)) for name, x in (("a", -10), ("b", 0), ("c", 10))}
    return {"block": BLOCK - pegs["a"] - pegs["b"] - pegs["c"], **pegs}


def test_predecessors_and_either_or_groups_hold():
    problem = problem_from(three_pegs(), precedence=[("c", "b")], either_or=[(["b", "c"], "a")])
    orders = {"".join(problem.labels(asp.initRandom(list, problem))[1:]) for _ in range(50)}
    assert orders == {"cab", "cba"}


def test_a_direction_that_geometry_forbids_is_refused_and_not_forced():
    rows = {"a": asp.Connector("a", {"direction": "+x"})}
    with pytest.raises(asp.NoPlanError, match="a would have to pass through block"):
        problem_from(three_pegs(), rows=rows, base="block")


def test_a_predecessor_of_the_chosen_base_is_refused():
    with pytest.raises(asp.NoPlanError, match="a cannot go in after the base"):
        problem_from(three_pegs(), precedence=[("a", "block")], base="block")

"""Drawn products at the workbench: their moves, sides, holds and sub-assemblies."""

import pickle
from dataclasses import replace
from itertools import permutations

import pytest

import deap_asp as asp
from deap_asp.geometry import Group
from examples.benchmarks.drawing import box, parts_of, random_turn, rod, transformed, tube
from examples.benchmarks.replay import collisions
from tests.geometry import drawn
from tests.geometry.drawn import BLOCK, workbench_from


def solved(shapes, weights=None, **corrections):
    result = asp.solve(workbench_from(shapes, weights, **corrections), seed=1, time_limit=5)
    assert result.optimal
    return result


def every_move(plan):
    return {move.id: move for top in plan.moves for move in top.with_inner()}


def cap_screw(tip, seat, at=(0, 0)):
    """An M6, head up."""
    head = rod(5, seat, seat + 6, at) - rod(2.887, seat + 2, seat + 7, at, facets=6)
    return rod(3, tip, seat, at) + head


def nut(bottom, at=(0, 0)):
    return rod(5.774, bottom, bottom + 5, at, facets=6) - rod(3, bottom - 1, bottom + 6, at)


def bolted_strap():
    hole = rod(3.3, -20, 20)
    return {
        "plate": box((-40, -40, -4), (40, 40, 0)) - hole,
        "strap": box((-10, -10, 0), (10, 10, 4)) - hole,
        "upper washer": tube(3.2, 6, 4, 5),
        "bolt": cap_screw(-15, 5),
        "lower washer": tube(3.2, 6, -5, -4),
        "nut": nut(-10),
    }


def covers_on_both_faces():
    shapes = {"block": BLOCK - rod(2.5, -30, 10, (8, 0)) - rod(2.5, -30, 10, (-8, 0))}
    shapes["top"] = box((0, -9, 0), (16, 9, 2)) - rod(3.3, -1, 3, (8, 0))
    shapes["screw:1"] = cap_screw(-10, 2, (8, 0))
    for new, old in ("bottom", "top"), ("screw:2", "screw:1"):
        shapes[new] = shapes[old].rotate((0, 180, 0)).translate((0, 0, -20))
    return shapes


def test_a_stack_costs_its_steps_and_one_change_of_tool():
    result = solved({name: covers_on_both_faces()[name] for name in ("block", "top", "screw:1")})
    assert (result.sequence, result.cost) == (["block", "top", "screw:1"], 3 * 3 + 2)
    assert result.to_dict()["parts"]["screw:1"]["fastener"] == {
        "kind": "screw",
        "size": "M6",
        "length": 12,
    }
    screw = result.to_dict()["moves"][-1]
    assert (screw["legs"], screw["up"], screw["hold"]) == ([{"vector": [0, 0, -1]}], [0, 0, 1], [])
    assert (screw["tool"], screw["joint"]) == ("5 mm hex key", "screwed")
    assert (
        result.verdict == "Cost 11 estimated seconds: optimal for the bases, moves and sides tried."
    )


def test_the_work_is_turned_once_all_on_it_is_fast():
    result = solved(covers_on_both_faces())
    assert result.problem.counts(result.sequence)["turn"] == 1
    assert not any(move.hold or move.hold_in_turn for move in result.moves)
    assert all(move.vector == tuple(-x for x in move.up) for move in result.moves)


def test_a_dear_turn_is_avoided():
    result = solved(covers_on_both_faces(), {"turn": 100})
    assert len({move.up for move in result.moves}) == 1


@pytest.mark.parametrize("draw", [bolted_strap, covers_on_both_faces])
def test_the_proof_agrees_with_brute_force(draw):
    result = solved(draw())
    problem = result.problem
    assert result.cost == min(
        map(problem.cost, filter(problem.is_feasible, permutations(problem.ids)))
    )


def test_a_turned_product_costs_the_same():
    parts = parts_of(bolted_strap())
    assert solved(transformed(parts, random_turn(3))).cost == solved(parts).cost


def test_washers_and_nuts_go_on_along_their_bolt_and_the_nut_tightens_it():
    moves = every_move(result := solved(bolted_strap()))
    assert result.sequence[-3:] == ["bolt", "lower washer", "nut"]
    assert [moves[name].vector[2] for name in ("bolt", "lower washer", "nut")] == [-1, 1, 1]
    assert (moves["nut"].tightens, moves["nut"].tool) == (("bolt",), "10 mm spanner")
    assert not moves["bolt"].tightens


def test_a_screw_under_an_overhang_comes_in_from_the_side_and_ends_tip_first():
    roof = box((-20, -20, 40), (20, 20, 50)) + box((-20, -20, 0), (-15, 20, 40))
    shapes = {"frame": BLOCK - rod(3, -30, 1) + roof, "screw": cap_screw(-10, 0)}
    result = solved(shapes)
    (far, near), screw = result.moves[1].legs, result.moves[1]
    assert (far.length, far.vector[2], near.vector) == (None, 0, (0, 0, -1))
    assert near.length >= 10
    assert not screw.forced
    assert not collisions(parts_of(shapes), result.moves)
    out = asp.solve(result.problem, reverse=True).moves[0]
    assert [leg.length for leg in out.legs] == [near.length, None]
    assert out.legs[0].vector == out.vector == (0, 0, 1)


def test_a_nut_goes_into_its_slot_before_the_screw():
    slot = box((-5.9, -5.05, -10.1), (30, 5.05, -4.9))
    shapes = {"block": BLOCK - slot - rod(3.3, -18, 1), "nut": nut(-10), "screw": cap_screw(-12, 0)}
    moves = every_move(result := solved(shapes))
    assert result.sequence == ["block", "nut", "screw"]
    assert [leg.vector for leg in moves["nut"].legs] == [(-1, 0, 0)]
    assert moves["screw"].tightens == ("screw",)


def test_a_nut_goes_onto_its_stud():
    shapes = {"block": BLOCK - rod(2.5, -14, 1), "stud": rod(3, -10, 12), "nut": nut(3)}
    shapes["cover"] = box((-15, -15, 0), (15, 15, 3)) - rod(3.3, -1, 4)
    problem = workbench_from(shapes)
    assert problem.is_feasible(["block", "cover", "stud", "nut"])
    assert not problem.is_feasible(["block", "cover", "nut", "stud"])


def test_a_long_lead_is_no_base():
    shapes = {"lead": rod(2, -12, 1500), "block": BLOCK - rod(2, -12, 1)}
    assert solved(shapes).sequence == ["block", "lead"]


def test_what_must_flex_is_named():
    ring = solved(drawn.ring_in_groove(), base="shaft").moves[1]
    assert (ring.id, ring.flexes, ring.forced[0].against) == ("ring", "ring", "shaft")


def test_what_nothing_holds_is_bonded_unless_the_table_says_otherwise():
    shapes = {"block": BLOCK, "tag": box((20, -5, -15), (22, 5, -5))}
    result = solved(shapes)
    assert result.moves[1].joint == "bonded"
    assert [(guess.kind, guess.ids) for guess in result.problem.assembly.guesses] == [
        ("bonded", ("tag",))
    ]
    loose = solved(shapes, joints={"tag": "loose"})
    assert (loose.moves[1].joint, loose.moves[1].up) == ("loose", (1, 0, 0))
    assert not loose.problem.assembly.guesses


def test_glue_is_named_also_when_the_bonded_part_is_the_base():
    shapes = {"block": BLOCK, "tag": box((20, -5, -15), (22, 5, -5))}
    assert every_move(solved(shapes, base="tag"))["block"].joint == "bonded"


def test_what_is_shut_in_with_play_is_not_held():
    shapes = covers_on_both_faces()
    shapes["block"] -= box((-9, 8, -12), (9, 18, 1))
    shapes["top"] += box((-12, 5, 0), (12, 20, 2))
    shapes["die"] = box((-2, 11, -12), (2, 15, -1))
    problem = workbench_from(shapes)
    genes = problem.genes(problem.assembly.order)
    assert problem.assembly.fittings["die"].joint == "loose"
    assert not problem.gravity.held(genes, problem.genes(["block"])[0], "+z", "-z", "+y", "-y")


def lidded_box(within):
    """A block with a lid, on which a bracket is screwed."""
    shapes = {
        "block": box((-40, -40, -30), (40, 40, 0)) - rod(2.5, -14, 1, (-12, 0)),
        "lid": box((-20, -15, 0), (20, 15, 12))
        - rod(3.3, -1, 13, (-12, 0))
        - rod(2.5, 2, 13, (8, 0)),
        "bracket": box((0, -8, 12), (16, 8, 14)) - rod(3.3, 11, 15, (8, 0)),
        "screw:1": cap_screw(4, 14, (8, 0)),
        "screw:2": cap_screw(-8, 12, (-12, 0)),
    }
    return [replace(part, within=within.get(part.id, ())) for part in parts_of(shapes)]


def test_the_files_subassembly_is_used_unless_that_costs_more_than_a_plain_stack():
    parts = lidded_box(dict.fromkeys(["lid", "bracket", "screw:1"], ("head",)))
    assert len(solved(parts).sequence) == 5
    result = solved(parts, {"subassembly": 0, "step": 0, "tool": 0})
    assert result.sequence == ["block", "head", "screw:2"]
    assert "with the sub-assemblies and their own plans held fixed" in result.verdict


def test_a_subassemblys_own_plan_is_part_of_the_cost():
    result = solved(lidded_box({}), groups=[Group("head", ["lid", "bracket", "screw:1"])])
    assert [move.id for move in result.moves[1].moves] == ["lid", "bracket", "screw:1"]
    assert result.cost == (3 * 3 + 2) + 10 + (3 * 3 + 2) == result.problem.cost(result.sequence)


def test_a_folder_of_screws_is_no_subassembly():
    assert (
        len(solved(lidded_box(dict.fromkeys(["screw:1", "screw:2"], ("Hardware",)))).sequence) == 5
    )


def test_a_unit_is_one_step_also_within_a_group():
    groups = [
        Group("head", ["lid", "bracket", "screw:1"]),
        Group("unit", ["bracket", "screw:1"], True),
    ]
    _, head, _ = solved(lidded_box({}), groups=groups).moves
    assert [(move.id, move.moves) for move in head.moves] == [("lid", []), ("unit", [])]


def test_products_side_by_side_are_built_one_after_another():
    first = {name: covers_on_both_faces()[name] for name in ("block", "top", "screw:1")}
    second = {f"other {name}": shape.translate((100, 0, 0)) for name, shape in first.items()}
    result = solved(first | second)
    assert result.sequence[:3] == list(first)
    assert result.moves[3].stands_alone
    assert [move.id for move in result.moves[3].moves] == list(second)
    assert not any(move.hold or move.joint == "bonded" for move in every_move(result).values())


def test_the_users_order_and_base_hold():
    result = solved(covers_on_both_faces(), base="top", precedence=[("screw:2", "screw:1")])
    assert (result.sequence[0], result.sequence[-1]) == ("top", "screw:1")


def test_replacing_one_weight_keeps_the_other_seconds():
    problem = workbench_from(bolted_strap())
    assert problem.replace(weights={"hold": 10}).weights == problem.weights | {"hold": 10}


def test_a_saved_plan_asks_for_the_flag_and_a_saved_problem_keeps_its_proviso(tmp_path):
    asp.save_plan(result := solved(bolted_strap()), tmp_path / "plan.csv")
    with pytest.raises(asp.InputError, match="is a plan for a workbench; add --workbench"):
        asp.load_sequence(tmp_path / "plan.csv", drawn.problem_from(bolted_strap()))
    asp.save(result.problem, tmp_path / "strap.json")
    assert "optimal for the bases" in asp.solve(asp.load(tmp_path / "strap.json")).verdict


def test_a_pickled_result_keeps_its_moves():
    result = solved(bolted_strap())
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()

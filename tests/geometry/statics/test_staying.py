"""What stays and what must be held, on drawn cases. The first part of each is the base."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from manifold3d import Manifold

from deap_asp.geometry import Survey
from deap_asp.geometry.statics import BONDED, LOOSE, PRESSED, SCREWED, Statics
from deap_asp.model.assembly import Mesh
from examples.benchmarks.drawing import box, mesh_of, parts_of, random_turn, rod, transformed, tube
from tests.geometry import drawn
from tests.geometry.drawn import BLOCK

UP, DOWN, LEVEL = "+z", "-z", "+x"
SIDES = {UP: (0, 0, 1), DOWN: (0, 0, -1), LEVEL: (1, 0, 0)}


class Drawn:
    """Some shapes by id, perhaps turned and scaled. The ``loose`` ones are not to be bonded."""

    def __init__(self, shapes, loose=(), turn=None, scale=1, units=(), forced=(), **overrules):
        self.ids = list(shapes)
        parts = transformed(parts_of(shapes), turn, scale)
        overrules |= dict.fromkeys(loose, LOOSE)
        units = [self.set_of(*unit) for unit in units]
        self.statics = Statics(
            Survey(parts, None, units),
            parts,
            units,
            [tuple(map(self.ids.index, pair)) for pair in forced],
            {self.ids.index(label): joint for label, joint in overrules.items()},
        )
        self.sides = {k: up if turn is None else turn @ up for k, up in SIDES.items()}

    def set_of(self, *labels):
        return sum(1 << self.ids.index(label) for label in labels)

    def held(self, side, without=()):
        gravity = self.statics.gravity([self.set_of(label) for label in self.ids], self.sides)
        placed = [step for step, label in enumerate(self.ids) if label not in without]
        return [self.ids[step] for step in gravity.held(placed, 0, side)]

    @property
    def joints(self):
        return dict(zip(self.ids[1:], self.statics.joints[1:], strict=True))


def bolted_plate():
    """The nut lies in a pocket that is open below."""
    pocket = rod(6.1, -21, -15, facets=6)
    return {
        "block": BLOCK - rod(3.3, -21, 1) - pocket,
        "plate": box((-15, -15, 0), (15, 15, 3)) - rod(3.3, -1, 4),
        "bolt": rod(3, -21, 3) + rod(5, 3, 7, facets=6),
        "nut": rod(5.8, -20, -15, facets=6) - rod(3, -21, 0),
    }


POSES = [{}, {"turn": random_turn(1), "scale": 0.001}]


@pytest.mark.parametrize("pose", POSES)
@pytest.mark.parametrize(("centre", "held"), [(0, []), (19, []), (22, ["brick"])])
def test_a_block_stays_on_a_ledge_until_its_centre_is_past_it(centre, held, pose):
    brick = box((centre - 6, -4, 0), (centre + 6, 4, 5))
    product = Drawn({"ledge": BLOCK, "brick": brick}, ["brick"], **pose)
    assert product.held(UP) == held
    assert product.held(LEVEL) == product.held(DOWN) == ["brick"]


def test_what_lies_on_a_held_part_is_held_too():
    shapes = {"ledge": BLOCK, "plank": box((15, -4, 0), (45, 4, 2))}
    product = Drawn(shapes | {"cube": box((30, -2, 2), (34, 2, 6))}, ["plank", "cube"])
    assert product.held(UP) == ["plank", "cube"]


@pytest.mark.parametrize("pose", POSES)
def test_a_plate_on_a_wall_is_held_until_its_screw_is_in(pose):
    product = Drawn(drawn.screw_in_tapped_hole(), **pose)
    assert product.held(LEVEL, without=["screw"]) == ["cover"]
    assert product.held(UP, without=["screw"]) == []
    assert product.held(LEVEL) == product.held(DOWN) == []
    assert product.joints == {"cover": SCREWED, "screw": SCREWED}


@pytest.mark.parametrize("pose", POSES)
def test_a_bolt_stays_head_up_and_falls_head_down_until_it_has_its_nut(pose):
    product = Drawn(bolted_plate(), **pose)
    assert product.held(UP, without=["nut"]) == []
    assert product.held(DOWN, without=["nut", "plate"]) == ["bolt"]
    assert product.held(LEVEL, without=["nut"]) == []  # The plate hangs on it.
    assert product.held(DOWN) == []


def test_a_nut_falls_from_its_pocket_when_the_work_is_turned():
    product = Drawn(bolted_plate())
    assert product.held(DOWN, without=["bolt", "plate"]) == []
    assert product.held(UP, without=["bolt", "plate"]) == ["nut"]


@pytest.mark.parametrize("top", [5, 60])
def test_a_shaft_stays_in_a_level_hole_and_drops_through_an_upright_one(top):
    """Its rounded end must not seem to wedge."""
    shaft = Manifold.batch_hull([Manifold.sphere(4, 32).translate((0, 0, z)) for z in (-14, top)])
    product = Drawn({"block": BLOCK - rod(4.2, -21, 1), "shaft": shaft}, ["shaft"])
    assert product.held(LEVEL) == []
    assert product.held(UP) == product.held(DOWN) == ["shaft"]


def test_a_fastened_piece_tips_as_a_whole_and_is_named_by_its_heaviest_part():
    foot, arm = box((10, -5, 0), (20, 5, 10)), box((10, -5, 10), (70, 5, 14))
    at = (15, 0)
    shapes = {
        "ledge": BLOCK,
        "foot": foot - rod(1.25, 2, 11, at),
        "arm": arm - rod(1.6, 9, 15, at),
        "screw": rod(1.5, 4, 14, at) + rod(2.75, 14, 17, at),
    }
    product = Drawn(shapes, ["foot"])
    assert product.held(UP, without=["arm"]) == []
    assert product.held(UP, without=["screw"]) == ["arm"]
    assert product.held(UP) == ["arm"]
    assert product.held(DOWN, without=["screw"]) == ["foot", "arm"]
    assert product.held(DOWN) == ["arm"]


@pytest.mark.parametrize(("radius", "joint"), [(4.1, PRESSED), (4, PRESSED), (3.8, BONDED)])
def test_a_peg_that_nothing_else_holds_is_pressed_if_it_is_tight(radius, joint):
    product = Drawn({"block": BLOCK - rod(4, -12, 1), "peg": rod(radius, -12, 6, facets=20)})
    assert product.joints == {"peg": joint}
    assert product.held(DOWN) == []


@pytest.mark.parametrize(
    ("part", "joint"),
    [
        (box((-10, -10, -0.2), (10, 10, 8)), BONDED),
        (box((-20, -20, -2), (20, 20, 8)), BONDED),
        (box((15, -10, -4), (30, 10, 8)), BONDED),
        (box((-4, -4, -10), (4, 4, 8)), PRESSED),
    ],
)
def test_an_overlap_is_a_tight_fit_only_if_one_part_is_all_round_the_other(part, joint):
    assert Drawn({"block": BLOCK, "part": part}).joints == {"part": joint}


@pytest.mark.parametrize(("name", "joint"), [("puck", LOOSE), ("bearing 608", PRESSED)])
def test_a_lid_is_bonded_and_what_it_covers_is_not(name, joint):
    lid = box((-20, -20, 0), (20, 20, 2))
    product = Drawn({"block": BLOCK - rod(10, -8, 1), name: rod(10, -8, 0), "lid": lid})
    assert product.joints == {name: joint, "lid": BONDED}
    assert product.held(DOWN) == []
    assert product.held(DOWN, without=["lid"]) == [name] * (joint == LOOSE)


def test_a_flange_that_touches_only_its_seat_is_pressed_though_it_could_not_get_far():
    room = BLOCK - box((-15, -15, -18), (15, 15, -2)) + rod(6, -18, -12) + rod(4, -12, -10)
    assert Drawn({"room": room, "flange": tube(4, 8, -12, -10)}).joints == {"flange": PRESSED}


def test_a_screw_that_ends_in_a_slot_is_taken_to_have_a_nut_there():
    shapes = drawn.screw_in_tapped_hole() | {"block": BLOCK - box((-21, -4, -14), (21, 4, 1))}
    assert Drawn(shapes).joints == {"cover": SCREWED, "screw": SCREWED}


def test_a_glued_subassembly_holds_together_by_itself():
    """Its sides are captive between the cabinet and its front."""
    cabinet = BLOCK - box((-10, -10, -15), (10, 10, 1))
    sides = {"left": box((-10, -10, -15), (-8, 10, 0)), "right": box((8, -10, -15), (10, 10, 0))}
    front = {"front": box((-15, -15, 0), (15, 15, 2)), "pull": box((-2, -2, 2), (2, 2, 6))}
    cabinet += box((-8, -10, -15), (8, 10, -5))
    first, *others = parts = parts_of({"cabinet": cabinet} | sides | front)
    assert Statics(Survey(parts), parts).joints[1:3] == [LOOSE, LOOSE]
    parts = [first, *(replace(part, within=("drawer",)) for part in others)]
    drawer = Statics(Survey(parts), parts).gravity([2, 4, 8, 16], SIDES)
    assert drawer.held(range(4), 2, *SIDES) == ()


def test_groups_a_little_apart_are_separate_products():
    pair = drawn.peg_in_blind_hole()
    product = Drawn(pair | {f"{k}:2": shape.translate((44, 0, 0)) for k, shape in pair.items()})
    assert product.statics.products == [0b0011, 0b1100]
    assert BONDED not in product.statics.joints


def test_captive_parts_are_loose_unless_they_were_forced_in():
    assert Drawn(drawn.caged_ball()).joints == {"ball": LOOSE}
    assert Drawn(drawn.thin_lip()).joints == {"puck": LOOSE}
    assert Drawn(drawn.caged_ball(), forced=[("ball", "cage")]).joints == {"ball": PRESSED}


def test_parts_that_are_free_only_together_are_bonded_once():
    shapes = drawn.caged_ball()
    product = Drawn({"table": BLOCK.translate((0, 0, -10))} | shapes)
    assert product.joints == {"cage": BONDED, "ball": LOOSE}


def test_a_part_that_falls_on_every_side_is_bonded_though_it_is_shut_in():
    room = BLOCK - box((-15, -15, -15), (15, 15, -5)) + box((-15, -2, -15), (-10, 2, -12))
    product = Drawn({"room": room, "shelf": box((-12, -1, -12), (8, 1, -11))})
    assert product.joints == {"shelf": BONDED}


def test_a_gap_all_round_is_bridged_but_a_product_beside_another_is_not():
    near, far = box((-5, -5, 2), (5, 5, 8)), box((40, -5, -5), (50, 5, 0))
    product = Drawn({"block": BLOCK, "near": near, "far": far}, ["near"])
    assert product.statics.neighbours == [product.set_of("near"), product.set_of("block"), 0]
    assert product.held(UP) == ["far"]
    assert Drawn({"block": BLOCK, "near": near}).joints == {"near": BONDED}


@pytest.mark.parametrize("joint", [LOOSE, PRESSED, SCREWED, BONDED])
def test_the_user_has_the_last_word(joint):
    product = Drawn(drawn.peg_in_blind_hole(), peg=joint)
    assert product.joints == {"peg": joint}
    assert product.held(DOWN) == ["peg"] * (joint == LOOSE)


def test_a_screw_that_is_said_to_be_loose_clamps_nothing():
    product = Drawn(bolted_plate(), ["bolt", "plate"])
    assert product.held(DOWN) == ["plate", "bolt"]


def test_a_plan_may_have_steps_of_several_parts_and_leave_others_out():
    product = Drawn(bolted_plate())
    steps = [product.set_of("block", "nut"), product.set_of("plate"), product.set_of("bolt")]
    statics = pickle.loads(pickle.dumps(product.statics))
    assert statics.gravity(steps, SIDES).held(range(3), 0, DOWN) == ()
    steps[0] = product.set_of("block")
    assert statics.gravity(steps, SIDES).held(range(3), 0, DOWN) == (1, 2)
    assert statics.joint(steps[2], among=sum(steps)) == LOOSE


def test_a_unit_is_one_rigid_part():
    shapes = {"block": BLOCK, "board": box((-9, -9, 0), (9, 9, 1))}
    product = Drawn(shapes | {"chip": box((-2, -2, 1), (2, 2, 2))}, units=[("board", "chip")])
    assert [tie.members for tie in product.statics.ties] == [product.set_of("block", "board")]


def test_masses_are_volumes_and_an_open_mesh_still_has_one():
    pipe, sheet = tube(3, 5, 0, 10), mesh_of(box((-5, -5, 12), (5, 5, 13)))
    is_top = (sheet.vertices[sheet.triangles, 2] == 13).all(axis=1)
    shapes = {"block": BLOCK, "pipe": pipe, "sheet": Mesh(sheet.vertices, sheet.triangles[is_top])}
    gravity = Drawn(shapes).statics.gravity([1, 2, 4], SIDES)
    assert gravity.masses[:2] == pytest.approx([BLOCK.volume(), pipe.volume()], rel=1e-5)
    assert 0 < gravity.masses[2] < 100
    assert gravity.centres == pytest.approx(
        np.array([[0, 0, -10], [0, 0, 5], [0, 0, 13]]), abs=1e-4
    )
    assert gravity.radii[0] == pytest.approx(np.sqrt((40**2 + 40**2 + 20**2) / 12))


def test_work_stands_on_a_face_and_not_on_a_peg():
    product = Drawn({"block": BLOCK, "peg": rod(1, 0, 15, at=(10, 10))})
    assert product.statics.stands_on(0b11, SIDES.values()) == [True, False, True]
    assert product.statics.stands_on(0b01, SIDES.values()) == [True, True, True]

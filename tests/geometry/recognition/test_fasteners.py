from dataclasses import replace

import numpy as np
import pytest
from manifold3d import Manifold

from deap_asp.geometry.recognition import recognise
from deap_asp.model.assembly import Fastener
from examples.benchmarks.drawing import box, parts_of, random_turn, rod, transformed, tube
from tests.geometry import spoiling
from tests.geometry.recognition.hardware import (
    CAP_SCREW,
    CROSS,
    DOME,
    HEX_BOLT,
    SHANK,
    SLOT,
    cone,
    fused,
    hexagon,
    knurled,
    nut,
    plate,
    screwed,
    thread,
    washer,
)


def described(shapes, has_units=True):
    """Each fastener by id, with the product turned and its names hidden."""
    parts = parts_of(shapes) if isinstance(shapes, dict) else shapes
    parts = [replace(part, name="Teil") for part in transformed(parts, random_turn(1))]
    labelled = recognise(parts).labelled(parts, has_units)
    return {part.id: part.fastener for part in labelled if part.fastener}


def joints(shapes):
    ids = list(shapes)
    hardware = recognise([replace(part, name="Teil") for part in parts_of(shapes)])
    found = {
        ids[joint.screw]: (
            [ids[part] for part in joint.stack],
            joint.anchor is not None and ids[joint.anchor],
        )
        for joint in hardware.joints
    }
    return found, {(ids[one], ids[other]) for one, other in hardware.threaded}


SCREWS = {
    "cap": (CAP_SCREW, "5 mm hex key"),
    "button": (SHANK + DOME - hexagon(4, 1, 7), "4 mm hex key"),
    "hexagon": (HEX_BOLT, "10 mm spanner"),
    "flange": (SHANK + rod(7, 0, 1.2) + hexagon(10, 1.2, 6), "10 mm spanner"),
    "slotted": (SHANK + rod(5, 0, 4) - SLOT, "screwdriver"),
    "crossed": (SHANK + DOME - CROSS, "screwdriver"),
    "plain": (SHANK + rod(5, 0, 4), "screwdriver"),
    "knurled": (SHANK + knurled(11, 0, 6), "hand"),
    "threaded": (thread(3, 1, -20, 0) + rod(5, 0, 6) - hexagon(5, 2.5, 7), "5 mm hex key"),
    "pointed": (rod(3, -15, 0) + cone(0.2, 3, -20, -15) + DOME - CROSS, "screwdriver"),
}


@pytest.mark.parametrize("head", SCREWS)
def test_a_screw_is_known_by_its_shape_with_its_size_and_tool(head):
    screw, tool = SCREWS[head]
    assert described(screwed(screw)) == {"it": Fastener("screw", "M6", 20, tool)}


def test_a_countersunk_screws_length_includes_its_head():
    screw = rod(3, -19.7, -3) + cone(3, 6, -3, 0) - hexagon(4, -2.5, 1)
    assert described(screwed(screw)) == {"it": Fastener("screw", "M6", 20, "4 mm hex key")}


def test_an_inch_screw_takes_an_inch_key():
    screw = rod(3.175, -19.05, 0) + rod(4.76, 0, 6.35) - hexagon(4.76, 3, 7)
    found = described(screwed(screw))["it"]
    assert (found.size, found.tool) == ("1/4 in", "3/16 in hex key")


def test_a_size_that_would_be_a_guess_is_left_out():
    odd = screwed(CAP_SCREW.scale((1.12, 1.12, 1)))
    assert described(odd) == {"it": Fastener("screw", tool="hex key")}
    assert described(screwed(CAP_SCREW), False) == {"it": Fastener("screw", tool="hex key")}


def test_a_screw_of_two_bodies_is_one_screw():
    parts = parts_of(screwed(SHANK))[:2]
    screw = fused("it", [rod(3, -20, 1), rod(5, 0, 6) - hexagon(5, 2.5, 7)])
    assert described([*parts, screw]) == {"it": Fastener("screw", "M6", 20, "5 mm hex key")}


@pytest.mark.parametrize("spoil", spoiling.LOSSLESS)
def test_a_dirty_mesh_is_known_like_the_clean_one(spoil):
    parts = parts_of(screwed(CAP_SCREW) | {"block": plate(-10, -4), "nut": nut(-10)})
    dirty = [replace(part, mesh=spoil(part.mesh, np.random.default_rng(0))) for part in parts]
    assert described(dirty) == described(parts) != {}


@pytest.mark.parametrize(
    "thing",
    [
        rod(3, -10, 0) + rod(3, 0, 6) + Manifold.sphere(9, 48).translate((0, 0, 13)),
        rod(3, -3.5, 0) + rod(7, 0, 5),
        rod(3, -28, 0) + cone(3, 5, 0, 25),
        box((-2, -2, -20), (2, 2, 0)) + box((-5, -5, 0), (5, 5, 4)),
    ],
    ids=["knob", "cap", "handle", "peg"],
)
def test_what_only_resembles_a_screw_is_none(thing):
    assert "screw" not in [each.kind for each in described(screwed(thing, 3.3)).values()]


def test_a_washer_stack_is_in_order_and_each_points_at_what_it_bears_on():
    shapes = {
        "nut": nut(-12.8),
        "lower": plate(-9.6, -5.6),
        "washer:3": washer(-11.2),
        "washer:1": washer(0),
        "bolt": HEX_BOLT,
        "upper": plate(-5.6, -1.6),
        "washer:2": washer(-9.6),
    }
    stack = ["washer:1", "upper", "lower", "washer:2", "washer:3", "nut"]
    assert joints(shapes) == ({"bolt": (stack, "nut")}, {("bolt", "nut")})
    found = described(shapes)
    assert found["nut"] == Fastener("nut", "M6", tool="10 mm spanner")
    assert found["washer:2"] == Fastener("washer", "M6", tool="hand")
    fixings = recognise(parts_of(shapes)).fasteners
    ways = {list(shapes)[part]: round(fixing.axis[2]) for part, fixing in fixings.items()}
    assert ways == {"bolt": -1, "washer:1": -1, "washer:2": 1, "washer:3": 1, "nut": 1}


@pytest.mark.parametrize(
    "hole", [2.5, 3, 3.2, 4, 0], ids=["drill", "nominal", "loose", "insert", "none"]
)
def test_a_tapped_part_holds_the_thread_however_its_hole_is_drawn(hole):
    expected = {"it": (["cover", "block"], "block")}, {("it", "block")}
    assert joints(screwed(CAP_SCREW, hole)) == expected


def test_a_modelled_thread_is_threaded_into_its_block():
    screw = SCREWS["threaded"][0]
    shapes = screwed(screw) | {"block": plate(-30, -4, 0) - screw}
    assert joints(shapes) == ({"it": (["cover", "block"], "block")}, {("it", "block")})


def test_a_bolt_whose_nut_is_missing_has_no_anchor():
    shapes = {"lower": plate(-8, -4), "upper": plate(-4, 0), "bolt": HEX_BOLT}
    assert joints(shapes) == ({"bolt": (["upper", "lower"], False)}, set())


def test_a_thin_sheet_on_a_long_bolt_is_clamped():
    sheet = plate(-4.2, -4) + box((34.8, -20, -60), (35, 20, -4))
    shapes = {"upper": plate(-4, 0), "sheet": sheet, "nut": nut(-4.2), "bolt": HEX_BOLT}
    assert joints(shapes)[0] == {"bolt": (["upper", "sheet", "nut"], "nut")}


@pytest.mark.parametrize(
    "it",
    [
        nut(-10),
        box((-5, -5, -15), (5, 5, -10)) - rod(2.5, -16, 0),
        box((-9, -5, -15), (9, 5, -12)) + box((-9, -3, -12), (9, 3, -10)) - rod(3, -16, 0),
    ],
    ids=["hexagon", "square", "T"],
)
def test_a_nut_in_a_slot_needs_no_spanner(it):
    block = plate(-30, -4) - box((-10, -5.1, -15.1), (40, 5.1, -9.9))
    shapes = screwed(CAP_SCREW) | {"block": block, "nut": it}
    assert described(shapes)["nut"] == Fastener("nut", "M6", tool="hand")
    assert joints(shapes)[0] == {"it": (["cover", "block", "nut"], "nut")}


def test_a_stud_points_from_its_nut_into_the_part_that_it_is_set_in():
    shapes = screwed(rod(3, -20, 8)) | {"nut": nut(5)}
    assert described(shapes)["it"] == Fastener("stud", "M6", 28, "hand")
    assert joints(shapes)[0] == {"it": (["nut", "cover", "block"], "block")}
    assert recognise(parts_of(shapes)).fasteners[2].axis == pytest.approx([0, 0, -1])


def test_an_axle_that_is_stepped_down_for_its_nut_joins_as_a_stud_but_is_no_stock_part():
    axle = rod(8, 0, 3) + rod(4, -30, 0) + rod(3, -40, -30)
    shapes = {"frame": plate(-30, 0, 4), "it": axle, "nut": nut(-30)}
    assert "it" not in described(shapes)
    assert recognise(parts_of(shapes)).kinds == {1: "stud", 2: "nut"}
    assert joints(shapes)[0] == {"it": (["frame", "nut"], "nut")}


def test_a_set_screw_is_known_by_its_socket():
    shapes = {"hub": plate(-10, 0, 2.5), "it": rod(3, -10, -2) - hexagon(3, -5, 0)}
    assert described(shapes) == {"it": Fastener("set screw", "M6", 8, "3 mm hex key")}


def test_an_insert_holds_the_thread_and_is_set_in_its_host():
    insert = knurled(4.4, -12, -4) - rod(2.5, -13, 0)
    shapes = screwed(CAP_SCREW, 4) | {"insert": insert}
    assert described(shapes)["insert"].kind == "insert"
    found, threaded = joints(shapes)
    assert (found["it"][1], threaded) == ("insert", {("it", "insert"), ("insert", "block")})


def test_a_dowel_is_a_pin_and_makes_no_joint():
    shapes = {"lower": plate(-30, -4, 3), "upper": plate(-4, 0, 3), "it": rod(3, -14, 0)}
    assert described(shapes) == {"it": Fastener("pin", None, 14, "hand")}
    assert joints(shapes) == ({}, set())


@pytest.mark.parametrize("gap", [Manifold(), box((0, -2, -1), (20, 2, 9))], ids=["closed", "open"])
def test_a_ring_lies_in_a_groove(gap):
    shaft = rod(10, -30, 10) - tube(9, 11, 0, 1.2)
    assert described({"shaft": shaft, "it": tube(9, 12, 0, 1.2) - gap})["it"].kind == "ring"


def test_a_rivet_has_a_head_at_each_end():
    rivet = rod(3, -8, 0) + DOME + DOME.mirror((0, 0, 1)).translate((0, 0, -8))
    shapes = {"lower": plate(-8, -4, 3.1), "upper": plate(-4, 0, 3.1), "it": rivet}
    assert described(shapes)["it"].kind == "rivet"
    found, threaded = joints(shapes)
    assert (sorted(found["it"][0]), threaded) == (["lower", "upper"], set())


def test_plain_tools_follow_the_name_where_the_shape_allows():
    shapes = {
        "nut plate": plate(-30, -4),
        "bolt": HEX_BOLT,
        "Teil": CAP_SCREW.translate((20, 0, 0)),
        "screw": tube(6, 12, 0, 3, (0, 50)),
        "wing nut": box((0, 60, 0), (20, 64, 8)),
    }
    assert recognise(parts_of(shapes)).tools == ["hand", "bolt", "screw", "hand", "nut"]


@pytest.mark.parametrize("scale", [1e-3, 1e3])
def test_scale_changes_no_kind_and_no_joint(scale):
    parts = parts_of(
        screwed(SCREWS["plain"][0]) | {"block": plate(-8, -4), "a": washer(-8), "b": nut(-9.6)}
    )
    own, scaled = recognise(parts), recognise(transformed(parts, random_turn(2), scale))
    assert (scaled.kinds, scaled.joints) == ({2: "screw", 3: "washer", 4: "nut"}, own.joints)

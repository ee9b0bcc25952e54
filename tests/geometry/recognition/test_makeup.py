from dataclasses import replace

import pytest

from deap_asp.geometry.recognition import make_up
from deap_asp.model import InputError
from examples.benchmarks.drawing import box, random_turn, rod, transformed, tube
from tests.geometry.recognition.hardware import (
    CAP_SCREW,
    HEX_BOLT,
    around,
    bearing,
    board,
    fan,
    fused,
    hexagon,
    nut,
    plate,
    product,
    stepper,
)

UNITS = {"motor": stepper, "board": board, "bearing": bearing, "fan": fan}


def steps(made):
    return len(made.parts) - sum(len(unit.parts) - 1 for unit in made.units)


def drive():
    """A product whose one large component has a block, a cover, a bolt and a nut as bodies."""
    lid = product([box((40, 0, 0), (50, 10, 5))])[1]
    return [fused("drive", [plate(-10, -4), plate(-4, 0), HEX_BOLT, nut(-10)]), lid]


@pytest.mark.parametrize("folder", ["1234-A", None], ids=["in the tree", "without a tree"])
@pytest.mark.parametrize("sort", UNITS)
def test_a_bought_in_unit_is_one_step_whatever_it_is_called(sort, folder):
    made = make_up(transformed(product(UNITS[sort](), folder), random_turn(3)), guess=True)
    (guess,), name = made.guesses, folder or "Teil-unit:1"
    assert (steps(made), made.units[0].name) == (2, name)
    assert (guess.kind, guess.overrule) == ("bought-in", f"--split {name}")
    assert sort in guess.text


def test_a_motor_without_screws_is_known_by_its_stack():
    assert steps(make_up(product(stepper(tied=False), "1234-A"), guess=True)) == 2


@pytest.mark.parametrize(
    ("name", "count"), [("Getriebemotor", 2), ("motor mount", 3), ("Motors", 3)]
)
def test_a_name_makes_a_unit_unless_it_is_of_a_folder_or_a_mounting(name, count):
    assert steps(make_up(product([rod(12, 0, 30), rod(1, 30, 40)], name), guess=True)) == count


@pytest.mark.parametrize(
    ("solids", "folder", "names"),
    [
        ([CAP_SCREW.translate((15 * n, 0, 30)) for n in range(5)], "Hardware", ()),
        ([tube(4, 11, 0, 7), tube(4, 11, 7, 14)], "Bearing", ()),
        ([rod(12, 0, 30), box((-20, -20, 30), (20, 20, 33))], "Motor", ["Teil", "bracket"]),
        ([rod(12, 0, 30), box((-20, -20, 30), (20, 20, 33))], "Motor", ["Stepper", "Teil"]),
        (board(chips=5), "1234-A", ()),
        ([board()[0], *(rod(2, 1.6, 3, (4 + 4.2 * n, 9)) for n in range(13))], "1234-A", ()),
        (fan(twist=0), "1234-A", ()),
        (
            [plate(0, 9), plate(9, 20), *(s.translate((0, 0, 20)) for s in (HEX_BOLT, nut(-20)))],
            "A",
            (),
        ),
    ],
    ids=["folder", "stack", "mounted", "on a plate", "few chips", "magnets", "gear", "clamp"],
)
def test_what_a_fitter_assembles_stays_in_pieces(solids, folder, names):
    made = make_up(product(solids, folder, names), guess=True)
    assert not any(unit.name == folder for unit in made.units)
    assert steps(made) >= len(solids) - 1


def test_a_bearing_without_balls_is_known_by_its_rings():
    rings = [tube(9, 11, 0, 7), tube(4, 6, 0, 7), tube(6, 9, 0.3, 0.8), tube(6, 9, 6.2, 6.7)]
    assert steps(make_up(product(rings, "1234-A"), guess=True)) == 2


def test_a_unit_may_be_the_largest_thing_in_its_product():
    bracket = replace(product([box((-21, -21, 40), (21, 21, 43)) - rod(11, 0, 50)])[1], id="it")
    assert steps(make_up([*product(stepper(), "1234-A")[1:], bracket], guess=True)) == 2


def test_the_product_itself_is_no_unit():
    small = [solid.scale((0.45, 0.45, 1)) for solid in board()]
    for solids in (bearing(), board(), small):
        units = make_up(product(solids)[1:], guess=True).units
        assert not any("Teil:1" in unit.parts for unit in units)


def test_what_is_put_on_a_unit_stays_apart_from_it():
    shaft, pulley = rod(4, -2, 40), tube(2.5, 8, 48, 60)
    assert steps(make_up(product([*bearing(), shaft]), guess=True)) == 3
    assert steps(make_up(product([*stepper(), pulley]), guess=True)) == 3


def test_without_units_nothing_is_known_by_its_size():
    assert make_up(product(board()), guess=True, has_units=False).units == ()


def test_guesses_are_only_listed_unless_they_are_asked_for():
    for parts, kind in ((product(stepper(), "M"), "bought-in"), (drive(), "split")):
        made = make_up(parts)
        assert (made.parts, made.units) == (parts, ())
        assert [guess.kind for guess in made.guesses] == [kind]


def test_fused_bodies_are_split_and_get_ids_of_their_own():
    made = make_up(drive(), guess=True)
    assert [part.id for part in made.parts] == [*(f"drive:{n}" for n in range(1, 5)), "Teil:1"]
    assert [part.within for part in made.parts[:4]] == [("drive",)] * 4
    assert made.parts[2].box[0] == pytest.approx(HEX_BOLT.bounding_box()[:3])
    assert made.guesses[0].overrule == "--keep drive"


def test_a_component_that_is_a_pattern_of_pieces_is_split():
    bushes = fused("bushes", [tube(2, 4, 0, 6, at) for at in around(6, 20)])
    assert steps(make_up([*product([]), bushes], guess=True)) == 7


@pytest.mark.parametrize(
    "solids",
    [
        [rod(3, -20, 1), rod(5, 0, 6) - hexagon(5, 2.5, 7)],
        [box((0, 0, 0), (200, 90, 5)), box((0, 0, 5), (5, 90, 60)), rod(6, 4, 20, (50, 40))],
        stepper(),
        board(),
    ],
    ids=["screw", "printed", "motor", "board"],
)
def test_one_thing_drawn_as_several_bodies_stays_whole(solids):
    made = make_up([*product([]), fused("it", solids)], guess=True)
    assert (steps(made), made.guesses) == (2, ())


@pytest.mark.parametrize("guess", [True, False])
def test_the_user_overrules_each_guess(guess):
    def outcome(parts, **names):
        made = make_up(parts, **names, guess=guess)
        return steps(made), made.guesses, made.unknown_keep

    for folder, name in (("Motor:1", "motor"), ("Motor:1", "Motor:1"), (None, "Teil-unit:1")):
        assert outcome(product(stepper(), folder), split=[name]) == (9, (), ())
        assert outcome(product(stepper(), folder), keep=[name]) == (2, (), ())
    assert outcome(drive(), keep=["DRIVE"]) == (2, (), ())
    assert outcome(drive(), split=["drive"]) == (5, (), ())
    assert outcome([*product([]), fused("it", bearing())], split=["it"]) == (10, (), ())


def test_splitting_a_sub_assembly_leaves_the_unit_in_it_whole():
    bed, *motor = product(stepper(), "Motor")
    arm = product([box((30, 0, 0), (90, 20, 9))], names=["arm"])[1]
    parts = [bed, *(replace(part, within=("gripper", *part.within)) for part in [*motor, arm])]
    assert steps(make_up(parts, split=["gripper"], guess=True)) == 3


def test_an_id_to_keep_overrules_a_name_to_split():
    first, lid = drive()
    parts = [replace(first, id="drive:1"), replace(first, id="drive:2"), lid]
    made = make_up(parts, keep=["drive:2"], split=["drive"])
    assert [part.id for part in made.parts] == [f"drive:{n}" for n in (3, 4, 5, 6, 2)] + [lid.id]


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ({"split": ["drve"]}, r"'drve' to split \(did you mean drive\?\)"),
        ({"split": ["Teil"]}, "drawn as a single body"),
        ({"split": [" "]}, "no unit, sub-assembly or component"),
        ({"split": ["drive"], "keep": ["Drive"]}, "both kept and split"),
    ],
)
def test_a_name_that_cannot_be_split_is_refused(names, message):
    with pytest.raises(InputError, match=message):
        make_up(drive(), **names)


def test_an_unknown_name_to_keep_is_handed_back():
    assert make_up(drive(), keep=["gear"]).unknown_keep == ("gear",)

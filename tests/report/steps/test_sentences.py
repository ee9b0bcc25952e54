from dataclasses import replace

import numpy as np
import pytest

from deap_asp.model.assembly import Collision, Leg
from deap_asp.report.steps.outline import Outline
from deap_asp.report.steps.sentences import heading_of, instruction_of
from deap_asp.report.steps.supplies import supplies_of, time_text, tools_of
from tests.report.scene.made_up import DOWN, backwards, block, by_id, part
from tests.report.scene.made_up_bench import KEY, MOVES, PARTS, UP, at_bench


def told(moves, reverse=False):
    outline = Outline(PARTS, moves, reverse)
    return [(x.number, instruction_of(x, outline).text) for x in outline.product.entries]


def after_the_deck(*moves):
    return told([MOVES[0], *moves])[-1][1]


def test_a_whole_plan_reads_as_a_fitter_would_say_it():
    assert told(MOVES) == [
        ("1", "Set the deck on the bench, with +z up, and keep it steady."),
        (
            "2",
            "Fit the motor: bring it in from the side, then lower it 12 mm. "
            "Nothing in the drawing holds it: glue, weld or solder.",
        ),
        ("3", "Fit the clip from above. It is a ring: spring it past the motor."),
        ("4", "Fit the bracket from the side. Keep hold of it."),
        (
            "5–6",
            "Fit 2 × M3×20 screw from above. Hold the bracket. "
            "Leave them loose: they are tightened when their nuts go on.",
        ),
        ("", "Turn the work over, to lie with -z up. Hold the bracket as you turn the work."),
        (
            "7–8",
            "Fit 2 × M3 nut from above, with an 8 mm spanner. Hold the bracket. "
            "Now tighten 2 × M3×20 screw, with a 2.5 mm hex key.",
        ),
        ("9–10", "Fit 2 × sub-assembly A from above."),
        ("11", "Set the key aside: nothing joins it to the rest."),
    ]


def test_what_was_held_is_held_until_the_step_that_fastens_it():
    screws = [at_bench(f"Teil {n}", tool=KEY, tightens=(f"Teil {n}",)) for n in (1, 2)]
    *_, (_, screwing), (_, after) = told([MOVES[0], MOVES[3], *screws, at_bench("clip")])
    assert screwing == "Fit 2 × M3×20 screw from above, with a 2.5 mm hex key. Hold the bracket."
    assert after == "Fit the clip from above."


def test_a_disassembly_has_words_of_its_own():
    texts = [text for _, text in told(backwards(MOVES), reverse=True)]
    assert "With -z up, remove 2 × sub-assembly A upwards." in texts
    assert texts[-2].startswith("Remove the motor: lift it 12 mm, then take it away to the side.")
    assert texts[-1] == "That leaves the deck."
    assert any(
        text.endswith("First loosen 2 × M3×20 screw, with a 2.5 mm hex key.") for text in texts
    )
    assert not [text for text in texts if "Fit" in text or "tighten" in text]


@pytest.mark.parametrize(
    ("vector", "up", "words"),
    [
        ((0, -0.28, 0.96), DOWN, "from above at a slant"),
        ((0, 0.1, -0.995), UP, "from above"),
        ((1, 0, 0), (1, 0, 0), "from below"),
        ((0, 0, 1), (0, 1, 0), "from the side"),
    ],
)
def test_directions_are_said_as_seen_at_the_bench(vector, up, words):
    assert after_the_deck(at_bench("clip", vector, up)) == f"Fit the clip {words}."


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ({"joint": "pressed", "tool": "press"}, "Press-fit the clip from above, with a press."),
        ({"tool": "circlip pliers"}, "with circlip pliers."),
        ({"cramped_by": ("deck",)}, "The tool has no room beside the deck."),
        ({"forced": (Collision("deck", 1.26),)}, "Forced: as drawn, it cuts 1.3 mm into the deck"),
        ({"forced": (Collision("deck", 0.5),), "flexes": "snap fit"}, "flex by 0.5 mm to pass"),
        ({"hold": ("clip", "nut:1", "nut:2")}, "Hold 2 × M3 nut. That is 3 pieces to hold"),
        (
            {"legs": (Leg(DOWN), Leg((1, 0, 0), 3.04), Leg(UP, 140.2)), "tool": "11 mm spanner"},
            "with an 11 mm spanner: bring it in from above, slide it 3 mm sideways, "
            "then lift it 140 mm.",
        ),
    ],
)
def test_what_is_special_about_a_step_is_said(facts, words):
    assert words in after_the_deck(at_bench("clip", **facts))


def test_a_sub_assemblys_loose_parts_are_held_only_on_its_way_in():
    wheel = replace(MOVES[8], hold=("tyre:1",), up=UP)
    assert after_the_deck(wheel).endswith("Don't let the tyre fall out.")
    assert after_the_deck(wheel, at_bench("clip")) == "Fit the clip from above."


def test_equal_parts_are_one_step_as_long_as_one_sentence_tells_it():
    nuts = [
        at_bench("nut:1", hold=("nut:1",)),
        at_bench("nut:2", (1, 0, 0), hold=("nut:1", "nut:2")),
    ]
    assert (
        after_the_deck(*nuts) == "Fit 2 × M3 nut from above and from the side. Keep hold of them."
    )
    assert after_the_deck(*nuts, at_bench("clip")).endswith("Hold 2 × M3 nut.")
    bonded = replace(nuts[1], joint="bonded")
    assert after_the_deck(nuts[0], bonded).startswith("Fit one M3 nut from the side.")


def test_a_screw_waits_for_the_part_that_has_its_thread():
    moves = [MOVES[0], at_bench("Teil 1", tool=KEY), at_bench("bracket", tightens=("Teil 1",))]
    assert told(moves)[1][1].endswith("Leave it loose: it is tightened when the bracket goes on.")


def test_a_repeated_sub_assembly_is_shown_once_and_all_its_parts_are_listed():
    outline = Outline(PARTS, MOVES)
    headings = [heading_of(section, outline) for section in outline.sections]
    assert headings == ["Sub-assembly A: wheel (make 2)", "Main assembly"]
    supplies = [(supply.count, supply.title.text) for supply in supplies_of(outline)]
    assert supplies[:2] == [(2, "hub"), (2, "tyre")]
    assert supplies[-2:] == [(2, "M3×20 screw"), (2, "M3 nut")]
    assert sum(x.count * len(x.parts) for x in supplies_of(outline)) == len(PARTS)
    assert tools_of(outline) == [KEY, "8 mm spanner"]


@pytest.mark.parametrize(("place", "copies"), [((7, 5, 3), [2]), ((7, -5, 3), [1, 1])])
def test_a_mirror_image_is_no_copy(place, copies):
    arm, boss, peg = block(20, 10, 3), block(2, 2, 2), block(1, 1, 4)
    left = [part("arm:1", arm, 0, 0, 0), part("boss:1", boss, 7, 0, 3), part("peg:1", peg, 7, 5, 3)]
    right = [part("arm:2", arm, 0, 0, 0), part("boss:2", boss, 7, 0, 3), part("peg:2", peg, *place)]
    away = np.array([[0, 0, 1, 50], [1, 0, 0, 9], [0, 1, 0, 0], [0, 0, 0, 1]])
    right = [replace(each, placement=away @ each.placement) for each in right]
    moves = [
        at_bench(name, moves=[at_bench(each.id) for each in parts])
        for name, parts in (("left", left), ("right", right))
    ]
    assert [x.copies for x in Outline(by_id(*left, *right), moves).sections[:-1]] == copies


def test_fasteners_of_one_size_but_two_shapes_are_told_apart():
    parts = PARTS | {"nut:2": replace(PARTS["nut:2"], name="nyloc", mesh=block(5, 5, 4))}
    titles = [supply.title.text for supply in supplies_of(Outline(parts, MOVES))]
    assert titles[-2:] == ["M3 nut (nut)", "M3 nut (nyloc)"]


@pytest.mark.parametrize(
    ("up", "words"),
    [((0.1, -0.99, 0.1), "roughly -y up"), ((0.6, 0, -0.8), "+x and -z slanting up")],
)
def test_a_slanted_side_is_told_by_the_nearest_axes(up, words):
    assert f"with {words}," in told([at_bench("deck", up=up)])[0][1]


def test_times_are_rounded_for_people():
    times = {0: "0 s", 59.7: "1 min", 250: "4 min 10 s", 3930: "1 h 5 min"}
    assert {seconds: time_text(seconds) for seconds in times} == times

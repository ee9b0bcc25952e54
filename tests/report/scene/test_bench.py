"""The work on its bench: in the storyboard, the pictures and the animation."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from deap_asp.report.scene.glb import glb_bytes
from deap_asp.report.scene.pictures import Painter
from deap_asp.report.scene.sides import sights_of
from deap_asp.report.scene.stage import extremes
from tests.report.scene.made_up import backwards, storyboard
from tests.report.scene.made_up_bench import MOVES, PARTS
from tests.report.scene.test_glb import Glb
from tests.report.scene.test_pictures import pixels

PLANS = {False: (PARTS, MOVES), True: (PARTS, backwards(MOVES), True)}


@pytest.mark.parametrize("reverse", [False, True])
def test_the_work_rests_on_the_bench_the_way_up_that_the_plan_says(reverse):
    board = storyboard(*PLANS[reverse])
    for shot in board.shots:
        assert shot.stage.upright @ shot.entry.up == pytest.approx([0, 1, 0])
        lowest = extremes([*shot.around, *shot.in_hand])[:, 1].min()
        assert shot.bench.extremes[:, 1].max() == pytest.approx(lowest)
    assert sum(shot.turn is not None for shot in board.shots) == 1


def test_pictures_mark_what_is_held_and_show_a_turn_before_and_after():
    board = storyboard(PARTS, MOVES[:8])
    painter, sights = Painter(board.stage), sights_of(board.shots, False)
    for shot in board.shots[-4:]:
        picture = painter.step(shot, sights[shot][0])
        red, _, blue = pixels(picture)
        columns = np.flatnonzero(((blue > 150) & (red < 50)).any(axis=1))
        assert len(picture.holds) == len(shot.held) == bool(len(columns))
        if shot.turn:
            assert columns.min() < picture.size[0] / 2 < columns.max()


@pytest.mark.parametrize("reverse", [False, True])
def test_the_animation_is_valid(validate, reverse):
    report = validate(glb_bytes(storyboard(*PLANS[reverse]), "cart"))
    assert report["issues"]["messages"] == []


def test_the_animation_follows_the_legs_turns_the_work_and_has_the_words():
    glb = Glb(PLANS[False])
    assert np.allclose([way for _, way in glb.seen_moves("can")], [(1, 0, 0), (0, 0, -1)])
    times, rotations = glb.keys("jig", "rotation")
    for label, up in (("bracket", (0, 0, 1)), ("nut:1", (0, 0, -1))):
        rotation = rotations[np.searchsorted(times, glb.seen_moves(label)[0][0])]
        assert Rotation.from_quat(rotation).apply(up) == pytest.approx([0, 1, 0], abs=1e-6)
    starts = {x["text"][:13]: x["time"] for x in glb.document["animations"][0]["extras"]["steps"]}
    switches, scales = glb.keys("bracket (held)", "scale")
    held = switches[scales.any(axis=1)]
    assert starts["Turn the work"] in held
    assert held.min() > starts["Fit the brack"]
    assert not scales[-1].any()

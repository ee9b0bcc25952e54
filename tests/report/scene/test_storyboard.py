from dataclasses import replace

import numpy as np
import pytest

from deap_asp.model.assembly import Collision, Mesh
from deap_asp.report.scene.captions import caption_of
from deap_asp.report.scene.sides import SIDES
from deap_asp.report.scene.stage import Stage
from deap_asp.report.scene.surfaces import surface_of
from deap_asp.report.steps.outline import Outline
from deap_asp.report.steps.supplies import supplies_of
from tests.report.scene.made_up import (
    MARKUP,
    MOVES,
    PARTS,
    backwards,
    block,
    by_id,
    move,
    part,
    pin,
    storyboard,
)


def ids(bodies):
    return {body.part.id for body in bodies}


def test_sub_assemblies_are_built_first_and_equal_parts_are_one_step():
    board = storyboard(PARTS, MOVES)
    assert [(x.letter, x.name) for x in board.sections] == [
        ("A", "rotor"),
        ("B", "drive"),
        ("", ""),
    ]
    shots = {shot.entry.number: shot for shot in board.shots}
    assert list(shots) == ["A1", "A2", "B1", "B2", "1", "2", "3–6", "7", "8", "9", "10"]
    assert len(shots["3–6"].travels) == 4
    assert [board.outline.section_of(x).letter for x in ("rotor", "drive")] == ["A", "B"]
    assert ids(shots["B2"].around) == {"上盖"}
    assert ids(shots["9"].in_hand) == {"上盖", "shaft", "gear"}
    assert ids(shots["10"].in_the_way) == {"shaft"}


def test_a_disassembly_to_a_target_leaves_the_rest_standing():
    board = storyboard(PARTS, backwards(MOVES)[:2], reverse=True)
    assert [shot.entry.number for shot in board.shots] == ["1", "2", "A1", "A2", "B1", "B2"]
    assert ids(board.shots[1].around) == set(PARTS) - {MARKUP, "上盖", "shaft", "gear"}
    assert ids(board.shots[2].around) == {"上盖"}


def test_equal_parts_in_the_way_are_named_once():
    forced = (Collision("M6 screw:1", 1), Collision("wall", 0.5), Collision("M6 screw:3", 2))
    shot = storyboard(PARTS, [*MOVES[:6], move("badge", forced=forced)]).shots[-1]
    assert caption_of(shot, {}).forced == "2 deep through 2 × M6 screw, 0.5 deep through wall"


def test_an_assembly_to_a_target_shows_no_later_part():
    assert ids(storyboard(PARTS, MOVES[:2]).whole.around) == {"plate", "wall"}


def test_steps_stay_apart_if_shape_tool_or_progress_differs():
    screws = MOVES[2:6]
    other = PARTS | {"M6 screw:4": replace(PARTS["M6 screw:4"], mesh=pin(3, 30))}
    boards = {
        ("1–3", "4"): storyboard(other, screws),
        ("1", "2–4"): storyboard(PARTS, [replace(screws[0], tool="key"), *screws[1:]]),
        ("1–2", "3–4"): storyboard(PARTS, screws, done=2),
    }
    for numbers, board in boards.items():
        assert tuple(shot.entry.number for shot in board.shots) == numbers


@pytest.mark.parametrize(
    ("names", "titles"),
    [
        (["nut_1", "nut_12"], ["nut"]),
        (["nut", "nut (2)", "nut.003"], ["nut"]),
        (["螺母1", "螺母2"], ["螺母"]),
        (["nut M6", "nut M8"], ["nut M6", "nut M8"]),
        (["steel ball", "brass ball"], ["steel ball", "brass ball"]),
        (["17", "18"], ["17", "18"]),
    ],
)
def test_copies_of_one_mesh_are_equal_if_their_names_differ_by_a_number(names, titles):
    mesh = pin(3, 4)
    parts = by_id(*(part(name, mesh, 9 * n, 0, 0) for n, name in enumerate(names)))
    outline = Outline(parts, list(map(move, parts)))
    assert [supply.title.text for supply in supplies_of(outline)] == titles


def test_numbered_names_with_meshes_of_their_own_stay_apart():
    parts = by_id(part("jaw 1", block(1, 2, 3), 0, 0, 0), part("jaw 2", block(3, 2, 1), 9, 0, 0))
    assert len(storyboard(parts, list(map(move, parts))).shots) == 2


@pytest.mark.parametrize("reverse", [False, True])
def test_parts_are_held_on_their_line_of_travel_and_arrows_point_along_it(reverse):
    board = storyboard(PARTS, backwards(MOVES) if reverse else MOVES, reverse)
    for travel in (travel for shot in board.shots for travel in shot.travels):
        way = board.stage.upright @ travel.move.vector
        assert travel.offset / np.linalg.norm(travel.offset) == pytest.approx(
            way if reverse else -way
        )
        for side in SIDES:
            tail, head = travel.arrow(side)
            assert (head - tail) / np.linalg.norm(head - tail) == pytest.approx(way)


def test_a_stack_is_held_clear_of_its_shaft_and_of_itself():
    washers = [part(f"washer:{n}", pin(6, 1), 0, 0, n) for n in (1, 2)]
    parts = by_id(part("shaft", pin(2, 90), 0, 0, 0), *washers)
    first, second = storyboard(parts, list(map(move, parts))).shots[1].travels
    assert 90 < np.linalg.norm(first.offset) < np.linalg.norm(second.offset) - 1


@pytest.mark.parametrize("up", range(3))
def test_the_product_stands_on_its_base(up):
    turn = np.eye(4)
    turn[:3, :3] = np.roll(np.eye(3), up + 1, axis=0)
    parts = {x.id: replace(x, placement=turn @ x.placement) for x in PARTS.values()}
    if up == 0:  # Nobody draws x upwards, so it takes a plainer case.
        del parts["wall"], parts["badge"]
    assert Stage.of(parts, dict.fromkeys(parts, 0)).upright[1].tolist() == np.eye(3)[up].tolist()


def test_a_surface_is_sharp_at_creases_and_smooth_between():
    assert len(surface_of(block(1, 2, 3)).vertices) == 24
    mesh = pin(5, 40)
    loose = mesh.vertices[mesh.triangles.ravel()]
    surface = surface_of(Mesh(loose, np.arange(len(loose)).reshape(-1, 3)))
    is_side = np.abs(surface.normals[:, 2]) < 0.5
    assert is_side.sum() == (~is_side).sum() == 48
    assert surface.normals[is_side] == pytest.approx(surface.vertices[is_side] * [0.2, 0.2, 0])

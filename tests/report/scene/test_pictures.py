import base64
import io

import numpy as np
import pytest
from PIL import Image

from deap_asp.kernels.drawing.raster import FAR, NOBODY, Pixels, draw_triangles
from deap_asp.report.scene.booklet import Booklet
from deap_asp.report.scene.sides import sights_of
from tests.report.scene.made_up import PARTS, block, by_id, move, part, pin, planned, storyboard


def test_triangles_are_drawn_as_a_test_of_every_pixel_would():
    triangles = np.random.default_rng(1).uniform([-20, -20, 0], [50, 40, 1e5], (40, 3, 3))
    triangles[0, :, 1], triangles[1, 1:, 1] = 7.5, 3  # One has no height, and one a level side.
    shape = (20, 30)
    no_normals = np.zeros((0, 0, 3), np.int8)
    pixels = Pixels(np.full(shape, FAR, np.float32), np.full(shape, NOBODY, np.int32), no_normals)
    rows, columns = np.indices(shape).reshape(2, -1) + 0.5
    heights = np.full((len(triangles), rows.size), FAR)
    for owner, corners in enumerate(triangles):
        draw_triangles(pixels, corners, np.empty((0, 3)), np.array([[0, 1, 2]], np.int32), owner)
        if owner:
            shares = np.linalg.solve([*corners.T[:2], [1, 1, 1]], [columns, rows, rows * 0 + 1])
            heights[owner] = np.where((shares >= 0).all(axis=0), corners[:, 2] @ shares, FAR)
    assert pixels.heights.ravel() == pytest.approx(heights.max(axis=0))
    assert pixels.owners.ravel().tolist() == heights.argmax(axis=0).tolist()


def pixels(picture):
    content = base64.b64decode(picture.address.partition(",")[2])
    return np.array(Image.open(io.BytesIO(content)), int).T


def orange_share(picture):
    red, green, blue = pixels(picture)
    return ((red > 150) & (red > green + 50) & (blue < 60)).mean()


@pytest.mark.parametrize("reverse", [False, True])
def test_every_picture_shows_the_part_in_hand(reverse):
    booklet = Booklet(planned(reverse=reverse))
    for shot, (picture, *_) in booklet.pictures.items():
        assert orange_share(picture) > 0.003, shot.entry.number
        assert len(picture.arrows) == len(shot.travels)
    assert orange_share(booklet.overview) == 0
    counts = {supply.title.text: supply.count for supply, *_ in booklet.supplies["Parts"]}
    assert (counts["M6 screw"], sum(counts.values())) == (4, len(PARTS))


@pytest.mark.parametrize("side", [-1, 1])
def test_a_wall_that_hides_a_step_moves_the_eye_whatever_the_direction(side):
    parts = by_id(
        part("floor", block(200, 200, 4), 0, 0, 0),
        part("wall", block(200, 4, 150), 0, 0, 4),
        part("pin", pin(3, 8), 0, 8 * side, 4),
    )
    board = storyboard(parts, list(map(move, parts)))
    (sight,) = sights_of(board.shots, False)[board.shots[-1]]
    _, y, z = sight.view.side.axes[2] @ board.stage.upright
    assert y * side > 0 < z


def test_equal_parts_that_no_one_side_shows_get_a_second_picture():
    plugs = [part(f"plug:{n}", block(4, 4, 4), 0, 102 * n, 100) for n in (-1, 1)]
    parts = by_id(part("case", block(200, 200, 200), 0, 0, 0), *plugs)
    moves = [move("case"), move("plug:-1", (0, 1, 0)), move("plug:1", (0, -1, 0))]
    board = storyboard(parts, moves)
    sights = [x for x in sights_of(board.shots, False)[board.shots[-1]] if not x.is_close]
    assert sorted(len(sight.travels) for sight in sights) == [1, 1]
    assert sights[0].travels != sights[1].travels


@pytest.mark.parametrize(("radius", "closeness"), [(2, [False, True]), (40, [False])])
def test_tiny_parts_far_apart_get_a_close_up(radius, closeness):
    discs = [part(f"disc:{n}", pin(radius, 1), 250 * n, 0, 5) for n in (-1, 1)]
    parts = by_id(part("floor", block(600, 300, 5), 0, 0, 0), *discs)
    board = storyboard(parts, list(map(move, parts)))
    assert [x.is_close for x in sights_of(board.shots, False)[board.shots[-1]]] == closeness

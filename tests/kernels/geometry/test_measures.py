"""The kernels against trimesh, manifold3d and the replay, on random heaps of boxes and rods."""

import numpy as np
import pytest
from manifold3d import Manifold, OpType
from trimesh.triangles import closest_point

from deap_asp.geometry.measuring.allowances import Allowance
from deap_asp.geometry.measuring.arrangement import Arrangement
from deap_asp.geometry.measuring.pairs import depths_at_rest, swept_depths
from deap_asp.geometry.measuring.solids import Shape
from deap_asp.kernels.geometry.distance import distance_to
from deap_asp.kernels.geometry.lines import MAX_CROSSINGS, find_stretches
from deap_asp.kernels.geometry.tree import MAX_LEVELS
from examples.benchmarks.drawing import box, mesh_of, parts_of, rod
from examples.benchmarks.replay import Body, Passage

PAIR = np.array([[0, 1]])
FAR = 60.0


def pieces(random, centre, count=3):
    """Convex solids; about half of them lie along the axes and on a grid, so that faces meet."""
    for _ in range(count):
        size, place = random.integers(2, 9, 3), random.integers(-4, 5, 3) + centre
        piece = box(-size / 2, size / 2)
        if random.random() < 0.5:
            piece = rod(size[0] / 2, -size[2] / 2, size[2] / 2, facets=16)
        angles = (
            random.uniform(0, 360, 3) if random.random() < 0.5 else 90 * random.integers(4, size=3)
        )
        yield piece.rotate(angles).translate(place)


def union(solids):
    return Manifold.batch_boolean(list(solids), OpType.Add)


def heap(random):
    """A solid for the kernels, and the same one for manifold3d."""
    drawn = union(pieces(random, 0))
    shape = Shape.of(mesh_of(drawn))
    return shape.solid(), drawn.transform(np.linalg.inv(shape.frame)[:3])


def stack():
    return np.full(MAX_LEVELS + 2, -1, np.int32)


def passage_of(solids):
    return Passage([Body(mesh_of(solid)) for solid in solids], [np.eye(4)] * 2)


def swept(own, other, allowed, enough=FAR):
    """How deep the first goes through the second along +z."""
    arrangement = Arrangement(parts_of({"own": own, "other": other}))
    move = arrangement.compass.way(np.array([0.0, 0, 1])).move(0, 1)
    return swept_depths(arrangement, np.array([move]), [Allowance(allowed)], enough)[0]


@pytest.mark.parametrize("seed", range(10))
def test_distance_is_that_to_the_nearest_triangle(seed):
    random, scratch = np.random.default_rng(seed), stack()
    solid, _ = heap(random)
    corners = solid.corners.reshape(-1, 3, 3).astype(float)
    for point in random.uniform(-9, 9, (30, 3)):
        nearest = closest_point(corners, np.tile(point, (len(corners), 1)))
        true, p = np.linalg.norm(nearest - point, axis=1).min(), tuple(point)
        assert distance_to(solid, p, 0.0, np.inf, scratch) == pytest.approx(true, abs=1e-5)
        assert distance_to(solid, p, 0.0, 1.0, scratch) == pytest.approx(min(true, 1), abs=1e-5)
        assert true - 1e-5 <= distance_to(solid, p, 2.0, np.inf, scratch) <= max(true, 2) + 1e-5


@pytest.mark.parametrize("seed", range(10))
def test_stretches_hold_the_points_that_are_inside(seed):
    random, found = np.random.default_rng(seed), np.empty((MAX_CROSSINGS, 2))
    solid, drawn = heap(random)
    for way in [*np.eye(3), *random.normal(size=(20, 3))]:
        origin, way = random.uniform(-4, 4, 3), way / np.linalg.norm(way)
        rows = found[: find_stretches(solid, tuple(origin), tuple(way), 0.0, found, stack())]
        places = random.uniform(-12, 12, (50, 1))
        inside = ((rows[:, 0] < places) & (places < rows[:, 1])).any(axis=1)
        assert inside.tolist() == [
            turns > 0 for turns in drawn.winding_number(origin + places * way)
        ]
        assert (np.diff(rows.ravel()) >= 0).all()


@pytest.mark.parametrize("seed", range(30))
def test_depth_at_rest_is_the_overlap_or_minus_the_gap(seed):
    random = np.random.default_rng(seed)
    own, other = union(pieces(random, 0)), union(pieces(random, np.array([0, 0, seed % 12])))
    arrangement = Arrangement(parts_of({"own": own, "other": other}))
    (depth,) = depths_at_rest(arrangement, PAIR, np.array([FAR]))
    if (own ^ other).volume() > 1e-6:
        true = passage_of([own, other]).depth(0.0, 1500)
        assert depth == pytest.approx(true, rel=0.2, abs=0.05)
    else:
        gap = own.min_gap(other, FAR)
        assert gap - 1e-4 <= -depth <= 1.1 * gap + 0.3


@pytest.mark.parametrize("seed", range(60))
def test_a_move_misses_no_collision_and_invents_none(seed):
    """The second solid is cut to fit the first, so that the two often slide along each other."""
    random, allowed = np.random.default_rng(seed), 0.05
    convex = list(pieces(random, 0, 1 + seed % 3))
    hulls = [Manifold.batch_hull([piece, piece.translate((0, 0, FAR))]) for piece in convex]
    own, trail = union(convex), union(hulls)
    other = union(pieces(random, random.integers(-3, 4, 3), 4))
    other -= trail.translate((seed % 8 * 0.02, 0, 0)) + own if seed % 2 else own
    depth, passage = swept(own, other, allowed), passage_of([own, other])

    stepped = max(map(passage.depth, passage.places(24)), default=0.0)
    assert max(depth, allowed) >= 0.7 * stepped
    if depth:
        assert (trail ^ other).volume() > allowed**3
        assert swept(own, other, allowed, enough=0.0) > allowed
    if seed % 2:
        assert depth <= 1.3 * (seed % 8 * 0.02)


@pytest.mark.parametrize("width", [0.02, 0.2, 2])
@pytest.mark.parametrize("thickness", [0.005, 0.2, 5])
@pytest.mark.parametrize("reach", [-0.1, 0, 0.03, 0.3])
def test_a_lip_blocks_if_it_reaches_over_by_more_than_is_allowed(width, thickness, reach):
    lip = box((10 - reach, 1, 12), (14, 1 + width, 12 + thickness))
    wall = box((12, -10, 0), (16, 10, 20))
    assert bool(swept(box((-10, -10, 0), (10, 10, 5)), wall + lip, 0.05)) == (reach > 0.05)


@pytest.mark.parametrize("seed", range(20))
def test_a_needle_beside_a_sliding_fit_is_not_overlooked(seed):
    """Shallow lines along the fit must not speak for one that meets a plate head-on."""
    random = np.random.default_rng(seed)
    angle, radius = random.uniform(0, 2 * np.pi), 5.08 + random.uniform(0, 0.1)
    needle = rod(0.01, -1, 3, at=(radius * np.cos(angle), radius * np.sin(angle)))
    plug = rod(5.005, 0, 4, facets=200)
    plate = rod(9, 6, 8) - rod(5, 5, 9, facets=190)
    assert not swept(plug, plate, 0.05)
    assert swept(plug + needle, plate, 0.05)

"""Replaying a plan with manifold3d's booleans and FCL's distances. It imports nothing of deap-asp.

A part is put at places along its move, and cut with each part that is there already. The depth is
the farthest that a point on what they share lies from the surface of either.
"""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

import fcl
import numpy as np
from manifold3d import Manifold, Mesh64
from scipy.sparse import coo_array, csgraph
from scipy.spatial.transform import Rotation

PLACES = 16
POINTS = 60


class Meeting(NamedTuple):
    """Two parts that share some space on a move, without its saying so."""

    part: str
    other: str
    depth: float
    allowed: float


class Body:
    """A mesh as a solid, and as a surface to measure from."""

    def __init__(self, mesh) -> None:
        vertices, triangles = _capped(mesh.vertices, mesh.triangles)
        self.is_open = len(triangles) > len(mesh.triangles)
        if np.linalg.det((vertices - vertices.mean(axis=0))[triangles]).sum() < 0:
            triangles = triangles[:, ::-1]
        self.solid = Manifold(Mesh64(vertices, np.ascontiguousarray(triangles, np.uint64)))
        self.diagonal = np.linalg.norm(np.ptp(mesh.vertices, axis=0))
        self._surface = fcl.CollisionObject(collision_model(vertices, triangles))
        speck = collision_model(1e-7 * self.diagonal * np.eye(3), np.array([[0, 1, 2]]))
        self._speck = fcl.CollisionObject(speck)

    def distances(self, points: np.ndarray) -> np.ndarray:
        found = []
        for point in points:
            self._speck.setTranslation(point)
            found.append(fcl.distance(self._surface, self._speck))
        return np.maximum(found, 0)


class Passage:
    """One body pulled along z, past another. Each pose is 4 × 4."""

    def __init__(self, bodies: list[Body], poses: list[np.ndarray]) -> None:
        self._bodies, self._poses = bodies, poses
        self._own, self._other = (
            body.solid.transform(pose[:3]) for body, pose in zip(bodies, poses, strict=True)
        )
        self._random = np.random.default_rng(0)

    def places(self, count: int) -> np.ndarray:
        """Distances at which the boxes meet: evenly spaced, and closer together at first."""
        low, high = np.reshape(self._own.bounding_box(), (2, 3))
        self._other = _within(self._other, low, (*high[:2], self._other.bounding_box()[5]))
        if self._other.is_empty():
            return np.zeros(0)
        near, far = np.reshape(self._other.bounding_box(), (2, 3))
        self._own = _within(self._own, (*near[:2], low[2]), far)
        if self._own.is_empty():
            return np.zeros(0)
        low, high = np.reshape(self._own.bounding_box(), (2, 3))
        start, end = max(near[2] - high[2], 0), far[2] - low[2]
        shares = (np.arange(count) + 0.47) / count
        return start + (end - start) * np.append(shares, shares[0] / 3.0 ** np.arange(1, 3))

    def common(self, distance: float) -> Manifold:
        return self._own.translate((0, 0, distance)) ^ self._other

    def depth(self, distance: float, points: int = POINTS) -> float:
        common = self.common(distance)
        if common.volume() <= (1e-4 * min(body.diagonal for body in self._bodies)) ** 3:
            return 0.0
        samples = self._points_on(common, points)
        return max(
            body.distances((samples - (0, 0, shift) - pose[:3, 3]) @ pose[:3, :3]).max()
            for body, pose, shift in zip(self._bodies, self._poses, (distance, 0), strict=True)
        )

    def _points_on(self, solid: Manifold, count: int) -> np.ndarray:
        """Half of them by area and half by triangle; many lie near an edge or a corner."""
        mesh = solid.to_mesh64()
        corners = np.asarray(mesh.vert_properties)[:, :3][np.asarray(mesh.tri_verts)]
        a, b, c = corners.transpose(1, 0, 2)
        areas = np.linalg.norm(np.cross(b - a, c - a), axis=1)
        picked = self._random.choice(len(a), count, p=(areas / areas.sum() + 1 / len(a)) / 2)
        return np.einsum("nc,ncx->nx", self._random.dirichlet([0.4] * 3, count), corners[picked])


def collisions(parts, moves, margin: float = 1.0) -> list[Meeting]:
    """The meetings that go deeper than is allowed."""
    return [each for each in meetings(parts, moves) if each.depth > margin * each.allowed]


def meetings(parts, moves, places: int = PLACES) -> Iterator[Meeting]:
    """Those of an assembly's moves, inner ones included. Equal ones are worked out once."""
    by_id, body_of, known = {part.id: part for part in parts}, cache(Body), {}
    tools = {step.id: step.tool for move in moves for step in move.with_inner()}
    for own, other, turn in undeclared_pairs(by_id, moves):
        poses = [turn @ own.placement, turn @ other.placement]
        relative = np.linalg.solve(poses[0], poses[1])
        key = own.mesh, other.mesh, *relative.round(6).ravel(), *poses[0][2, :3].round(6)
        bodies = [body_of(own.mesh), body_of(other.mesh)]
        if key not in known:
            passage = Passage(bodies, poses)
            depth = max(map(passage.depth, passage.places(places)), default=0.0)
            known[key] = depth, depth and passage.depth(0.0, 8 * POINTS)
        depth, at_rest = known[key]
        kinds = {tools.get(own.id), tools.get(other.id)}
        leeway = 2 if kinds in ({"nut", "screw"}, {"nut", "bolt"}) else 1.15
        smaller, larger = sorted(body.diagonal for body in bodies)
        if depth:
            allowed = leeway * at_rest + max(0.0005 * larger, 0.002 * smaller)
            yield Meeting(own.id, other.id, depth, allowed)


def undeclared_pairs(parts: dict, moves) -> Iterator[tuple]:
    """Each moving part, one in place whose box is in its way, and the turn of its way out to z."""
    present: list[str] = []
    for move in moves:
        yield from undeclared_pairs(parts, move.moves)
        turn = np.eye(4)
        turn[:3, :3] = Rotation.align_vectors([0, 0, -1], move.vector)[0].as_matrix()
        boxes = {label: _box(parts[label], turn) for label in (*move.parts, *present)}
        declared = {collision.against for collision in move.forced}
        for own, other in product(move.parts, present):
            (low, high), (near, far) = boxes[own], boxes[other]
            if other not in declared and (low < far).all() and (near < high)[:2].all():
                yield parts[own], parts[other], turn
        present += move.parts


def collision_model(vertices: np.ndarray, triangles: np.ndarray) -> fcl.BVHModel:
    model = fcl.BVHModel()
    model.beginModel(len(vertices), len(triangles))
    model.addSubModel(vertices, triangles)
    model.endModel()
    return model


def _box(part, turn: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    pose = turn @ part.placement
    placed = pose[:3, :3] @ part.mesh.vertices.T + pose[:3, 3:]
    return placed.min(axis=1), placed.max(axis=1)


def _within(solid: Manifold, low, high) -> Manifold:
    size = np.subtract(high, low)
    return solid ^ Manifold.cube(size).translate(low) if size.min() > 0 else Manifold()


def _capped(vertices: np.ndarray, triangles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each hole of an open mesh is closed by a fan from the middle of its rim."""
    tails, heads = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    edges = coo_array((np.ones(len(tails), int), (tails, heads)), (len(vertices),) * 2).tocsr()
    unmatched = (edges - edges.T).maximum(0).tocoo()
    tails, heads = (np.repeat(ends, unmatched.data) for ends in (unmatched.row, unmatched.col))
    rims = csgraph.connected_components(unmatched, directed=False)[1][tails]
    labels, rims = np.unique(rims, return_inverse=True)
    middles = [vertices[tails[rims == rim]].mean(axis=0) for rim in range(len(labels))]
    fans = np.column_stack([heads, tails, len(vertices) + rims])
    return np.vstack([vertices, *middles]), np.vstack([triangles, fans])

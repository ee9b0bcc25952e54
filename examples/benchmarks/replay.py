"""Replaying a plan with manifold3d's booleans and FCL's distances. It imports nothing of deap-asp.

A part is put at places along each leg, and cut with each part that is there already. The depth is
the farthest that a point on what they share lies from the surface of either. What they share
within a thread does not count.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

import fcl
import numpy as np
from manifold3d import CrossSection, Manifold, Mesh64
from scipy.sparse import coo_array, csgraph
from scipy.spatial.transform import Rotation

PLACES = 16
POINTS = 60
TOUCH = 4  # Clearances. So shallow an overlap is excused in any direction.
THREADED = {"screw", "bolt", "nut", "stud", "set screw", "insert"}
SCREWS, RINGS = ("screw", "bolt"), ("nut", "washer")
ALONG = np.cos(np.radians(10))


class Meeting(NamedTuple):
    """Two parts that share some space on a move, without its saying so."""

    part: str
    other: str
    depth: float
    allowed: float


class Askew(NamedTuple):
    """A fastener whose last leg is not along its axis, tip first."""

    part: str
    kind: str
    fault: str  # "askew" or "head first".
    #: "declared" if the step is forced; "slot" if one part shuts a nut or washer in at both faces.
    excuse: str | None


class Leg(NamedTuple):
    """A straight stretch of a way out. Both matrices are 4 × 4."""

    turn: np.ndarray  # Of its direction to z.
    start: np.ndarray  # The shift from rest to where it begins.
    length: float
    is_from_rest: bool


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
        self._whole = self._own, self._other
        self._boxes = [np.reshape(solid.bounding_box(), (2, 3)) for solid in self._whole]
        self._random = np.random.default_rng(0)

    def places(self, count: int, length: float = np.inf) -> np.ndarray:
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
        start, end = max(near[2] - high[2], 0), min(far[2] - low[2], length)
        shares = (np.arange(count) + 0.47) / count
        shares = np.r_[shares, shares[0] / 3.0 ** np.arange(1, 3), [1] * int(end == length)]
        return start + (end - start) * shares if start < end else np.zeros(0)

    def is_furrow(self, distance: float) -> bool:
        """Whether the smaller has gone its own length, and still cuts the other on one side."""
        low, high = min(self._boxes, key=lambda box: np.linalg.norm(np.ptp(box, axis=0)))
        near, far = np.reshape(self.common(distance).bounding_box(), (2, 3))
        is_about_middle = (near < (low + high) / 2) & ((low + high) / 2 < far)
        return bool(distance > high[2] - low[2] and not is_about_middle[:2].all())

    def cut_thread(self, distance: float, is_fastener: bool) -> bool:
        """Take away the ring in which a thread runs, if that is where the two meet at a place."""
        common = self.common(distance)
        corners = np.asarray(common.to_mesh64().vert_properties)[:, :3]
        centre = min(self._boxes, key=lambda box: np.ptp(box, axis=0)[:2].prod()).mean(axis=0)[:2]
        radii = np.linalg.norm(corners[:, :2] - centre, axis=1)
        height, reach = np.median(corners[:, 2]), 1.2 * radii.max()
        rings = [
            _helical_ring(solid.translate((*-centre, shift - height)), reach)
            for solid, shift in zip(self._whole, (distance, 0), strict=True)
        ]
        # On a fastener, a thread is also drawn as a row of rings.
        if is_fastener and len(common.decompose()) >= 3:
            rings.append((radii.min(), radii.max()))
        rings = [ring for ring in rings if ring and ring[0] > 0.5 * ring[1]]
        for inner, outer in rings:
            ring = CrossSection.circle(1.03 * outer, 96) - CrossSection.circle(0.97 * inner, 96)
            low, high = self._boxes[1][:, 2]
            self._other -= ring.extrude(3 * (high - low)).translate((*centre, 2 * low - high))
        return bool(rings)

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


def collisions(parts, moves, margin: float = 1.0, places: int = PLACES) -> list[Meeting]:
    """The meetings that go deeper than is allowed."""
    return [m for m in meetings(parts, moves, places) if m.depth > margin * m.allowed]


def meetings(parts, moves, places: int = PLACES) -> Iterator[Meeting]:
    """Those of an assembly's moves, inner ones included. Equal ones are worked out once."""
    by_id, body_of, known = {part.id: part for part in parts}, cache(Body), {}
    kinds = kinds_of(parts, moves)
    for own, other, leg in undeclared_pairs(by_id, moves):
        poses = [leg.turn @ leg.start @ own.placement, leg.turn @ other.placement]
        relative = np.linalg.solve(poses[0], poses[1])
        key = own.mesh, other.mesh, *relative.round(6).ravel(), *poses[0][2, :3].round(6), *leg[2:]
        if key not in known:
            bodies = [body_of(own.mesh), body_of(other.mesh)]
            is_fastener = not THREADED.isdisjoint([kinds.get(own.id), kinds.get(other.id)])
            known[key] = _depth_and_allowance(bodies, poses, leg, places, is_fastener)
        if known[key][0]:
            yield Meeting(own.id, other.id, *known[key])


def _depth_and_allowance(bodies, poses, leg: Leg, count: int, is_fastener: bool):
    """Only the leg that starts from rest may follow a thread, or is excused by an overlap."""
    smaller, larger = sorted(body.diagonal for body in bodies)
    passage, allowed = Passage(bodies, poses), max(0.0005 * larger, 0.002 * smaller)
    places = passage.places(count, leg.length)
    depths = [passage.depth(place) for place in places]
    if any(depths) and leg.is_from_rest:
        shallow = allowed + 1.15 * TOUCH * allowed
        allowed += 1.15 * passage.depth(0.0, 8 * POINTS)
        deep = np.sort(places[np.greater(depths, allowed)])
        if any(passage.cut_thread(place, is_fastener) for place in deep[:2]):
            depths = [passage.depth(place) for place in places]
        pairs = zip(places, depths, strict=True)
        furrows = [d for place, d in pairs if shallow < d <= allowed and passage.is_furrow(place)]
        if furrows and max(depths) <= allowed:
            return max(furrows), shallow
    return max(depths, default=0.0), allowed


def kinds_of(parts, moves) -> dict[str, str]:
    """What the plan takes each part for: its kind of fastener, or else its tool."""
    tools = {step.id: step.tool for move in moves for step in move.with_inner()}
    fasteners = {part.id: getattr(part, "fastener", None) for part in parts}
    return tools | {label: each.kind for label, each in fasteners.items() if each}


def legs_of(move) -> Iterator[Leg]:
    """A move's legs in the order of pulling out."""
    start = np.eye(4)
    stated = getattr(move, "legs", ())[::-1] or [(move.vector, None)]
    for index, (vector, length) in enumerate(stated):
        turn = np.eye(4)
        turn[:3, :3] = Rotation.align_vectors([0, 0, -1], vector)[0].as_matrix()
        yield Leg(turn, start.copy(), length or np.inf, index == 0)
        start[:3, 3] -= np.multiply(vector, length or 0)


def undeclared_pairs(parts: dict, moves) -> Iterator[tuple]:
    """Each moving part, one in place whose box is in its way, and the leg on which it is."""
    present: list[str] = []
    for move in moves:
        yield from undeclared_pairs(parts, move.moves)
        declared = {collision.against for collision in move.forced}
        for leg in legs_of(move):
            boxes = {label: _box(parts[label], leg.turn) for label in present}
            boxes |= {label: _box(parts[label], leg.turn @ leg.start) for label in move.parts}
            for own, other in product(move.parts, present):
                (low, high), (near, far) = boxes[own], boxes[other]
                is_in_line = (low < far).all() and (near < np.add(high, (0, 0, leg.length))).all()
                if is_in_line and other not in declared:
                    yield parts[own], parts[other], leg
        present += move.parts


def askew(parts, moves) -> list[Askew]:
    """The screws, nuts and washers that go in askew or head first, by their axes as found here."""
    return list(_askew({part.id: part for part in parts}, moves, kinds_of(parts, moves)))


def _askew(parts: dict, moves, kinds: dict[str, str]) -> Iterator[Askew]:
    for index, move in enumerate(moves):
        yield from _askew(parts, move.moves, kinds)
        kind = kinds.get(move.parts[0])
        if not index or len(move.parts) > 1 or kind not in SCREWS + RINGS:
            continue
        part = parts[move.parts[0]]
        axis, has_head = axis_of(part.mesh)
        axis = part.placement[:3, :3] @ axis
        cosine, excuse = axis @ move.vector, "declared" if move.forced else None
        if abs(cosine) < ALONG:
            if kind in RINGS and _is_in_slot(parts, moves[:index], move, axis):
                excuse = "slot"
            yield Askew(part.id, kind, "askew", excuse)
        elif kind in SCREWS and has_head and cosine < 0:
            yield Askew(part.id, kind, "head first", excuse)


@cache
def axis_of(mesh) -> tuple[np.ndarray, bool]:
    """The axis of a round mesh, from its wider end, and whether that end is clearly the wider."""
    corners = mesh.vertices[mesh.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1) + 1e-300
    centre = areas @ corners.mean(axis=1) / areas.sum()
    # The middles of the edges give a triangle's second moments exactly.
    middles = (corners + np.roll(corners, 1, axis=1)) / 2 - centre
    moments = np.einsum("k,kci,kcj->ij", areas, middles, middles), (normals.T / areas) @ normals
    _, axis = max(map(_odd_axis, moments), key=lambda found: found[0])

    points = mesh.vertices - centre
    heights, radii = points @ axis, np.linalg.norm(np.cross(points, axis), axis=1)
    shares = (heights - heights.min()) / np.ptp(heights)
    low, high = radii[shares < 0.3].max(), radii[shares > 0.7].max()
    return (axis if low > high else -axis), bool(max(low, high) > 1.2 * min(low, high))


def _odd_axis(moments: np.ndarray) -> tuple[float, np.ndarray]:
    """How clearly one principal axis stands apart from two that are alike, and that axis."""
    (low, middle, high), axes = np.linalg.eigh(moments / np.trace(moments))
    return abs(high + low - 2 * middle), axes[:, 0 if middle - low > high - middle else 2]


def _is_in_slot(parts: dict, earlier, move, axis: np.ndarray) -> bool:
    placed = tuple(label for each in earlier for label in each.parts)
    work = replace(earlier[0], parts=placed, moves=[])
    ways = (replace(move, vector=tuple(way), legs=(), forced=()) for way in (axis, -axis))
    one, other = ({m.other for m in collisions(list(parts.values()), [work, way])} for way in ways)
    return bool(one & other)


def _helical_ring(solid: Manifold, reach: float) -> tuple[float, float] | None:
    """The radii of a thread about z, at height 0: there a section turns as it rises."""
    disc = CrossSection.circle(reach, 96)
    low, high = (solid.slice(share * reach) ^ disc for share in (-0.015, 0.015))

    def differing(degrees: float) -> CrossSection:
        turned = low.rotate(degrees)
        return (turned - high) + (high - turned)

    areas = [differing(degrees).area() for degrees in range(0, 360, 5)]
    if areas[0] < 0.002 * reach**2 or min(areas) > 0.4 * areas[0]:
        return None
    ridge = differing(5 * int(np.argmax(areas))).offset(-0.002 * reach).to_polygons()
    radii = np.linalg.norm(np.vstack([np.zeros((0, 2)), *ridge]), axis=1)
    return (radii.min(), radii.max()) if len(radii) else None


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

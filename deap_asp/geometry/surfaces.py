"""Finding the surface of a solid in a mesh that is doubled, two-sided, wound any way, or open.

The mesh is cut into *patches*: triangles that hang together by edges which only two of them share.
A patch that repeats another is dropped, and each of the rest is turned outwards as a whole.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ..kernels.arrays import Array, Floats
from ..kernels.geometry.lines import crossings_either_side
from ..kernels.geometry.tree import solid_of
from ..model.assembly import Mesh
from ..model.components import components
from .tolerances import COINCIDENT, LINES_PER_PATCH


class Surface(NamedTuple):
    """Triangles on a mesh's vertices, each there once and facing outwards."""

    triangles: Array
    closed: bool  # Whether they enclose a volume.


_KNOWN: WeakKeyDictionary[Mesh, Surface] = WeakKeyDictionary()


def surface_of(mesh: Mesh) -> Surface:
    """The surface that a mesh stands for. A sound mesh keeps its triangles, in their order."""
    if mesh not in _KNOWN:
        _KNOWN[mesh] = _surface(mesh.vertices - mesh.vertices.mean(axis=0), mesh.triangles)
    return _KNOWN[mesh]


def _surface(vertices: Floats, drawn: Array) -> Surface:
    is_sound, volumes = _shells(vertices, drawn)
    if is_sound.all() and len(volumes) == 1:
        return Surface(drawn if volumes[0] >= 0 else drawn[:, ::-1], True)

    _, firsts, places = np.unique(vertices + 0.0, axis=0, return_index=True, return_inverse=True)
    places = firsts[places.ravel()]
    # Sound bodies that touch stay apart, or the faces between them would be taken for doubles.
    triangles = _distinct(np.where(is_sound, np.arange(len(vertices)), places)[drawn])
    patches = _patches(triangles)[1]
    triangles = triangles[_is_first_of_its_kind(places[triangles], patches)[patches]]
    if is_sound.all() and len(triangles) == len(drawn) and volumes.min() > 0:
        return Surface(drawn, True)
    if not len(triangles):
        return Surface(drawn, False)
    is_trusted = is_sound & (volumes.sum() > 0) & (len(triangles) == len(drawn))
    triangles = _facing_outwards(vertices, triangles, is_trusted).astype(np.int32)
    return Surface(triangles, not len(_open_edges(triangles, np.zeros(len(triangles), int))))


def _shells(vertices: Floats, triangles: Array) -> tuple[Array, Floats]:
    """Whether each vertex is on a sound shell or on none, and the signed volume of each shell."""
    shell_of = components(*_edges(triangles), len(vertices))
    shells, corners = shell_of[triangles[:, 0]], vertices[triangles]
    volumes = np.bincount(shells, _volumes(vertices, triangles))
    areas = np.bincount(shells, np.linalg.norm(_normals(corners), axis=1))
    # A face and its back pair their edges too, but have no thickness.
    flat = np.flatnonzero(np.abs(volumes) < _coincident(vertices) * areas)
    unsound = np.append(flat, shell_of[_unpaired_corners(triangles)])
    return ~np.isin(shell_of, unsound), volumes[np.unique(shells)]


def _facing_outwards(vertices: Floats, triangles: Array, is_trusted: Array) -> Array:
    """The triangles, less those within the solid. No body on trusted vertices becomes a cavity."""
    triangles, patches = _patches(triangles)
    is_positive = np.bincount(patches, _volumes(vertices, triangles)) >= 0
    if len(is_positive) == 1:
        return triangles if is_positive[0] else triangles[:, ::-1]

    ahead, behind = _crossings(vertices[triangles], patches)
    is_closed = ~np.isin(np.arange(len(is_positive)), _open_edges(triangles, patches))
    # Outside is where a line escapes, or else where it has an even number of faces to cross.
    votes = 2 * ((ahead == 0) * 1 - (behind == 0)) + behind % 2 - ahead % 2
    is_enclosed = np.mean(np.where(is_positive[:, None], ahead, behind) % 2, axis=1) > 0.9
    is_body = is_positive & (np.bincount(patches, is_trusted[triangles[:, 0]]) > 0)
    is_cavity = is_enclosed & ~is_body
    is_outward = np.where(is_closed, is_positive != is_cavity, votes.sum(axis=1) >= 0)
    is_partition = ~is_closed & (ahead % 2 & behind % 2).all(axis=1)
    triangles = np.where(is_outward[patches, None], triangles, triangles[:, ::-1])
    return triangles[~is_partition[patches]]


def _crossings(corners: Floats, patches: Array) -> tuple[Array, Array]:
    """For some lines through each patch, how many faces they cross ahead of it and behind it."""
    normals = _normals(corners)
    areas = np.linalg.norm(normals, axis=1) + 1e-300
    order, totals = np.argsort(patches, kind="stable"), np.bincount(patches, areas)
    steps = np.arange(len(totals))[:, None] + (np.arange(LINES_PER_PATCH) + 0.5) / LINES_PER_PATCH
    picked = order[np.searchsorted((areas / totals[patches])[order].cumsum(), steps.ravel())]
    random = np.random.default_rng(0)
    origins = np.einsum("nc,ncx->nx", random.dirichlet([2, 2, 2], len(picked)), corners[picked])
    ways = normals[picked] / areas[picked, None] + random.uniform(-0.5, 0.5, origins.shape)
    ways /= np.linalg.norm(ways, axis=1, keepdims=True)
    apart = _coincident(corners.reshape(-1, 3))
    counts = crossings_either_side(solid_of(corners, False), origins, ways, apart)
    ahead, behind = counts.T.reshape(2, -1, LINES_PER_PATCH)
    return ahead, behind


def _distinct(triangles: Array) -> Array:
    """The first triangle on each three different vertices."""
    keys = np.sort(triangles, axis=1)
    firsts = np.sort(np.unique(keys, axis=0, return_index=True)[1])
    return triangles[firsts[np.diff(keys[firsts]).all(axis=1)]]


def _is_first_of_its_kind(triangles: Array, patches: Array) -> Array:
    """Whether each patch is the first on its vertices. A face's back may be cut another way."""
    owners, corners = np.divmod(np.unique(patches[:, None] << 32 | triangles), 2**32)
    marks = np.random.default_rng(0).integers(2**63, size=corners.max(initial=0) + 1)
    sums = np.zeros(patches.max(initial=-1) + 1, np.int64)
    np.add.at(sums, owners, marks[corners])
    return np.isin(np.arange(len(sums)), np.unique(sums, return_index=True)[1])


def _patches(triangles: Array) -> tuple[Array, Array]:
    """The triangles, wound as most of their patch are, and each one's patch."""
    (tails, heads), count = _edges(triangles), len(triangles)
    keys = np.minimum(tails, heads) << 32 | np.maximum(tails, heads)
    order = np.argsort(keys, kind="stable")
    _, starts, uses = np.unique(keys[order], return_index=True, return_counts=True)
    one, other = order[starts[uses == 2]], order[starts[uses == 2] + 1]
    # Each triangle is two nodes, one for each winding; a shared edge joins those that agree.
    first, second = one // 3, other // 3 + count * (tails[one] == tails[other])
    both = np.append(first, first + count), np.append(second, (second + count) % (2 * count))
    drawn, turned = components(*both, 2 * count).reshape(2, count)
    votes = np.bincount(drawn, minlength=2 * count) * 2 * count + np.arange(2 * count)
    patches = np.unique(np.minimum(drawn, turned), return_inverse=True)[1]
    is_turned = votes[turned] > votes[drawn]
    return np.where(is_turned[:, None], triangles[:, ::-1], triangles), patches.astype(np.int64)


def _coincident(vertices: Floats) -> float:
    return COINCIDENT * float(np.linalg.norm(np.ptp(vertices, axis=0)))


def _normals(corners: Floats) -> Floats:
    """Each as long as twice its triangle's area."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])


def _volumes(vertices: Floats, triangles: Array) -> Floats:
    """Six times the signed volume between each triangle and the origin."""
    a, b, c = vertices[triangles].transpose(1, 0, 2)
    return np.einsum("ij,ij->i", a, np.cross(b, c))


def _edges(triangles: Array) -> tuple[Array, Array]:
    wide = triangles.astype(np.int64)
    return wide.ravel(), wide[:, [1, 2, 0]].ravel()


def _unpaired_corners(triangles: Array) -> Array:
    """A vertex of each edge that is not run just once each way."""
    tails, heads = _edges(triangles)
    forth, back = np.sort(tails << 32 | heads), np.sort(heads << 32 | tails)
    repeated = forth[1:][forth[1:] == forth[:-1]]
    unmatched = forth[:0] if np.array_equal(forth, back) else np.setdiff1d(forth, back)
    return np.append(repeated, unmatched) >> 32


def _open_edges(triangles: Array, patches: Array) -> Array:
    """The patch of each edge that it runs more often one way than the other."""
    tails, heads = _edges(triangles)
    edges = np.unique(
        np.minimum(tails, heads) << 32 | np.maximum(tails, heads), return_inverse=True
    )
    keys, numbers = np.unique(np.repeat(patches, 3) << 32 | edges[1], return_inverse=True)
    return keys[np.bincount(numbers, np.sign(heads - tails)) != 0] >> 32

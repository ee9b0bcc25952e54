"""What a mesh's surface tells of it as a whole: its size, its centre and its axes."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ...kernels.arrays import Floats
from ...model.assembly import Mesh
from ..surfaces import surface_of

# Cosine of 3°. Faces this square to a fitted axis are its end faces, whose normal is exact.
_END_FACE = 0.9986
# An ovality that a thread or a slot can give.
_ROUND = 0.04

_FORMS: WeakKeyDictionary[Mesh, "Form"] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Form:
    """A frame whose third axis is the one that the mesh is most nearly round about, and its box."""

    centre: Floats  # Of the surface.
    axes: Floats  # Three rows.
    low: Floats  # The box, along the axes and from the centre.
    high: Floats
    #: 0 for a shape that is turned, square or hexagonal, and up to 1 for a strip.
    ovality: float
    area: float
    volume: float

    @property
    def extents(self) -> Floats:
        return self.high - self.low

    @property
    def diagonal(self) -> float:
        return float(np.linalg.norm(self.extents))

    def points(self, mesh: Mesh) -> Floats:
        """The mesh's vertices in this frame, with a row for each axis."""
        return self.axes @ (mesh.vertices - self.centre).T


def form_of(mesh: Mesh) -> Form:
    """The mesh's form, which is measured once."""
    if mesh not in _FORMS:
        _FORMS[mesh] = _measured(mesh)
    return _FORMS[mesh]


def _measured(mesh: Mesh) -> Form:
    origin = mesh.vertices.mean(axis=0)
    a, b, c = (mesh.vertices - origin)[surface_of(mesh)[0].T]
    normals = np.cross(b - a, c - a)
    areas = np.sqrt(np.einsum("ij,ij->i", normals, normals))
    if not areas.any():
        low, high = mesh.vertices.min(axis=0) - origin, mesh.vertices.max(axis=0) - origin
        return Form(origin, np.eye(3), low, high, 1.0, 0.0, 0.0)
    volume = abs(float(np.einsum("ij,ij->", a, normals))) / 6
    normals /= np.maximum(areas, 1e-300)[:, None]
    shares, sums = areas / areas.sum(), a + b + c
    centre = shares @ sums / 3
    spread = sum((each.T * shares) @ each for each in (a, b, c, sums)) / 12
    spread -= np.outer(centre, centre)
    facing = (normals.T * shares) @ normals

    # Either moment can be the same in all directions by chance, but hardly both.
    candidates = np.vstack([np.linalg.eigh(each)[1].T for each in (spread, facing)])
    misfits = _ovalities(spread, candidates) + _ovalities(facing, candidates)
    axis = candidates[misfits.argmin()]
    ovality = float(_ovalities(spread, axis[None])[0])
    snapped = _snapped(axis, normals, shares)
    if snapped is None and ovality > _ROUND:
        # It has no axis to speak of, and its box is tightest along its largest facet.
        snapped, ovality = normals[_largest(shares)], 1.0
    axis = axis if snapped is None else snapped
    # An eigenvector's sign is arbitrary, and the order of the vertices is not.
    heights = (mesh.vertices - origin - centre) @ axis
    axis = axis if heights[_largest(np.abs(heights))] >= 0 else -axis
    axes = _frame(axis, normals, shares)
    points = axes @ (mesh.vertices - origin - centre).T
    low, high = points.min(axis=1), points.max(axis=1)
    return Form(origin + centre, axes, low, high, ovality, float(areas.sum()) / 2, volume)


def _ovalities(moment: Floats, axes: Floats) -> Floats:
    """For each axis, how far a second moment is from being the same all round it."""
    along = np.einsum("ni,ij,nj->n", axes, moment, axes)[:, None, None]
    across, outer = (moment.trace() - along) / 2, axes[:, :, None] * axes[:, None]
    even = along * outer + across * (np.eye(3) - outer)
    return np.linalg.norm(moment - even, axis=(1, 2)) / (2**0.5 * across.ravel() + 1e-300)


def _snapped(axis: Floats, normals: Floats, shares: Floats) -> Floats | None:
    """The normal of the faces that are about square to the axis, if there are any."""
    cosines = normals @ axis
    mean = (shares * np.sign(cosines) * (np.abs(cosines) > _END_FACE)) @ normals
    length = np.linalg.norm(mean)
    return mean / length if length > 0.005 else None


def _largest(weights: Floats) -> int:
    """The first of the largest, so that rounding does not choose among equals."""
    return int(np.argmax(weights >= 0.987 * weights.max()))


def _frame(axis: Floats, normals: Floats, shares: Floats) -> Floats:
    """The first axis faces the largest facet of the sides, so the frame turns with the mesh."""
    across = normals - np.outer(normals @ axis, axis)
    weights = shares * np.einsum("ij,ij->i", across, across)
    if weights.max() > 1e-12:
        first = across[_largest(weights)]
    else:
        first = np.cross(axis, np.eye(3)[np.abs(axis).argmin()])
    first = first / np.linalg.norm(first)
    return np.array([first, np.cross(axis, first), axis])

"""Parts out of place: a heap that was exported one by one, all at the origin, and doubles."""

from collections.abc import Sequence

import numpy as np

from ...kernels.arrays import Floats
from ...model import InputError
from ...model.assembly import Mesh, Part
from ...model.errors import some_of
from .meshes import diagonal, moved
from .source import Source

_MOST_PARTS, _LINES = 16, 24
# More of a part's volume than a screw has in the wall of its tapped hole.
_SUNK = 0.35
# Shares of the parts: most of a heap's reach the origin, and many are sunk in others.
_MOST, _MANY = 0.7, 0.4
_ADVICE = "export them from the assembly, in its coordinates"


def check_places(parts: Sequence[Part], source: Source) -> None:
    """A part drawn twice has no depth in its double, so the overlaps at rest would not show it."""
    first: dict[tuple[Mesh, bytes], Part] = {}
    doubles = []
    for part in parts:
        place = (part.placement.round(6) + 0.0).tobytes()
        if (other := first.setdefault((part.mesh, place), part)) is not part:
            doubles.append(f"{part.id} on {other.id}")
    _refuse_heap(list(first.values()) if len(first) > 2 else parts, source)
    if doubles:
        source.warn(f"equal parts lie in the same place, and each is planned: {some_of(doubles)}")


def _refuse_heap(parts: Sequence[Part], source: Source) -> None:
    """Parts may surround the origin, as a bearing's do. In a heap they also fill each other."""
    central = [part for part in parts if _reaches_origin(part)]
    if len(central) < _MOST * len(parts):
        return
    shares = _sunk_shares(central[:: 1 + (len(central) - 1) // _MOST_PARTS])
    if np.mean(np.greater(shares, _SUNK)) < _MANY:
        return
    if len(parts) > 2:
        raise InputError(
            f"its parts lie inside one another at the origin, not in assembled position; {_ADVICE}"
        )
    source.warn(f"its two parts lie inside one another at the origin; if not meant, {_ADVICE}")


def _reaches_origin(part: Part) -> bool:
    vertices = moved(part.mesh, part.placement).vertices
    gap = np.maximum(vertices.min(axis=0), -vertices.max(axis=0)).max()
    return bool(gap <= 0.05 * diagonal(vertices))


def _sunk_shares(parts: Sequence[Part]) -> list[float]:
    """How much of each part's volume lies in the others, measured along upright lines."""
    solids = [_Solid(part) for part in parts]
    rng, shares = np.random.default_rng(0), []
    for solid in solids:
        inside = sunk = 0.0
        for point in solid.shadow_points(rng):
            own = solid.crossings(point)
            others = [other.crossings(point) for other in solids if other is not solid]
            levels = np.sort(np.concatenate([own, *others]))
            lengths, middles = np.diff(levels), (levels[1:] + levels[:-1]) / 2
            is_own, *in_others = (
                np.searchsorted(each, middles) % 2 == 1 for each in [own, *others]
            )
            inside += lengths[is_own].sum()
            sunk += lengths[is_own & np.any(in_others, axis=0)].sum()
        shares.append(sunk / inside if inside else 0.0)
    return shares


class _Solid:
    def __init__(self, part: Part) -> None:
        self._corners = moved(part.mesh, part.placement).vertices[part.mesh.triangles]
        self._low, self._high = (
            self._corners.min(axis=1).T.copy(),
            self._corners.max(axis=1).T.copy(),
        )

    def shadow_points(self, rng: np.random.Generator) -> Floats:
        """Points of the xy plane that lie under the part."""
        areas = np.abs(_areas(self._corners[:, :, :2]).sum(axis=1)) + 1e-300
        chosen = rng.choice(len(areas), _LINES, p=areas / areas.sum())
        return np.einsum(
            "lc,lcx->lx", rng.dirichlet([1, 1, 1], _LINES), self._corners[chosen, :, :2]
        )

    def crossings(self, point: Floats) -> Floats:
        """The heights at which the upright line enters and leaves; none if they do not pair."""
        (x, y), low, high = point, self._low, self._high
        near = self._corners[(low[0] < x) & (x < high[0]) & (low[1] < y) & (y < high[1])]
        weights = _areas(near[:, :, :2] - point)
        is_hit = (weights > 0).all(axis=1) | (weights < 0).all(axis=1)
        heights = (weights * near[:, :, 2])[is_hit].sum(axis=1) / weights[is_hit].sum(axis=1)
        return np.sort(heights) if len(heights) % 2 == 0 else heights[:0]


def _areas(corners: Floats) -> Floats:
    """Twice the signed area between the origin and the side opposite each corner."""
    after, before = np.roll(corners, -1, axis=1), np.roll(corners, 1, axis=1)
    return after[..., 0] * before[..., 1] - after[..., 1] * before[..., 0]

"""The directions of an assembly: its own frame, and its parts' axes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Floats
from ...model.directions import direction_name, opposite
from ..tolerances import FILE_AXIS_BONUS, LESSER_AXIS, NEAR_AXIS, SAME_AXIS
from .axes import frame_from

#: The assembly's frame is its first three axes.
FRAME = (0, 1, 2)


class Way(NamedTuple):
    """A direction of pulling out: along an axis, or against it."""

    axis: int
    sign: int

    @property
    def opposite(self) -> "Way":
        return Way(self.axis, -self.sign)

    def move(self, part: int, other: int) -> tuple[int, int, int]:
        """Pulling a part this way past another, as the same motion along the axis."""
        return (self.axis, part, other) if self.sign > 0 else (self.axis, other, part)


def ways_along(axes: Sequence[int]) -> list[Way]:
    """Both ways of each axis."""
    return [Way(axis, sign) for axis in dict.fromkeys(axes) for sign in (1, -1)]


class Compass:
    """The axes along which parts are tried, by number. The first three are the product's frame.

    ``main`` has the numbers of each part's own axes. ``spare`` has those and its lesser axes as
    vectors, which get numbers only if the part is stuck.
    """

    def __init__(self, main: list[list[Floats]], spare: list[list[Floats]], sizes: Floats) -> None:
        ranked = _by_support(main, sizes)
        across = list(np.eye(3)) if not ranked or _is_file_axis(ranked[0]) else []
        frame = frame_from(ranked + across + spare[int(sizes.argmax())])
        frame = np.array([_signed(axis) for axis in frame])
        self.axes = frame[np.argsort(np.abs(frame).argmax(axis=1), kind="stable")]
        self._bases: dict[int, Floats] = {}
        for axis in ranked:
            self.number(axis, NEAR_AXIS)
        self.main = [[self.number(axis, NEAR_AXIS) for axis in own] for own in main]
        self.spare = [[*own, *more] for own, more in zip(main, spare, strict=True)]

    def number(self, axis: Floats, within: float = SAME_AXIS) -> int:
        """The number of an axis, which is added if it is new."""
        cosines = np.abs(self.axes @ axis)
        if 1 - cosines.max() ** 2 < within**2:
            return int(cosines.argmax())
        self.axes = np.vstack([self.axes, _signed(axis)])
        return len(self.axes) - 1

    def way(self, vector: Floats) -> Way:
        """The way that a user means by a vector, which may be rounded."""
        vector = vector / np.linalg.norm(vector)
        axis = self.number(vector, NEAR_AXIS)
        return Way(axis, 1 if self.axes[axis] @ vector > 0 else -1)

    def vector(self, way: Way) -> Floats:
        """The unit vector of a way."""
        return way.sign * self.axes[way.axis] + 0.0

    def basis(self, axis: int) -> Floats:
        """Rows of x, y and z for looking along an axis, upright in the assembly's frame."""
        if axis not in self._bases:
            self._bases[axis] = frame_from([self.axes[axis], *self.axes[:3]])[[1, 2, 0]]
        return self._bases[axis]

    def names(self, axes: Sequence[int]) -> dict[Way, str]:
        """The shortest names that tell these axes' ways apart."""
        names: dict[Way, str] = {}
        for axis in sorted(set(axes)):
            is_oblique = not _is_file_axis(self.axes[axis])
            tries = (direction_name(self.axes[axis], digits) for digits in range(2, 7))
            name = next(n for n in tries if ("," in n) == is_oblique and n not in names.values())
            names |= {Way(axis, 1): name, Way(axis, -1): opposite(name)}
        return names


def _by_support(main: list[list[Floats]], sizes: Floats) -> list[Floats]:
    """The distinct axes, first those of the most and largest parts."""
    axes, support = np.zeros((0, 3)), np.zeros(0)
    for part in np.argsort(-sizes, kind="stable"):
        for rank, axis in enumerate(main[part]):
            is_same = 1 - (axes @ axis) ** 2 < SAME_AXIS**2
            if not is_same.any():
                axes, support = np.vstack([axes, axis]), np.append(support, 0.0)
            bonus = FILE_AXIS_BONUS if _is_file_axis(axis) else 1
            support[is_same.argmax() if is_same.any() else -1] += (
                bonus * sizes[part] * LESSER_AXIS**rank
            )
    return list(axes[np.argsort(-support, kind="stable")])


def _is_file_axis(axis: Floats) -> bool:
    return bool(1 - np.abs(axis).max() ** 2 < SAME_AXIS**2)


def _signed(axis: Floats) -> Floats:
    """With its largest component positive, and exact if it is one of the file's."""
    axis = axis.round() if _is_file_axis(axis) else axis
    return axis * np.sign(axis[np.abs(axis).round(6).argmax()]) + 0.0

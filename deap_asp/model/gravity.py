"""What decides whether a problem's steps stay in place: masses, contacts and fastenings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from ..kernels.arrays import Array, Floats
from ..kernels.model.balance import Bodies
from ..kernels.model.holding import MAX_SIDES, Holding, holding_of, recount
from ..kernels.model.pieces import ABSENT, ROOT, STAYS, Fastenings, rows_alone
from ..pickling import pickled_within
from .assembly import Assembly, Vector
from .errors import InputError
from .rules import lists_of

# The table of remembered balances has this many words for each step, up to a limit of 8 MB.
_MEMO_PER_STEP, _MOST_MEMO = 1024, 1 << 20


@pickled_within(Assembly, "Fastening")
class Fastening(NamedTuple):
    """Once all of ``needs`` are in place, they and the ``members`` in place are one piece."""

    needs: tuple[int, ...]
    members: tuple[int, ...]


@pickled_within(Assembly, "Gravity")
@dataclass(frozen=True, eq=False)
class Gravity:
    """The facts from which it follows what must be held. Steps are numbered as genes are.

    A contact is a row of ``pairs``, ``points`` and ``normals``: at that point, the pair's second
    step can push its first along the normal, and the first can push the second the other way.
    """

    masses: Floats
    centres: Floats
    radii: Floats  # Of gyration, about the centre.
    pairs: Array
    points: Floats
    normals: Floats
    fastenings: tuple[Fastening, ...]
    #: For each side's name, the direction that points away from the bench.
    sides: Mapping[str, Vector]

    def __post_init__(self) -> None:
        masses = _positive("masses", self.masses, -1)
        pairs = _checked_pairs(self.pairs, len(masses))
        checked = {
            "masses": masses,
            "centres": _numbers("centres", self.centres, len(masses), 3),
            "radii": _positive("radii", self.radii, len(masses)),
            "pairs": pairs,
            "points": _numbers("points", self.points, len(pairs), 3),
            "normals": _directions("normals", self.normals, len(pairs)),
            "fastenings": _checked_fastenings(self.fastenings, len(masses)),
            "sides": _checked_sides(self.sides),
        }
        for name, value in checked.items():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
            object.__setattr__(self, name, value)

    def __len__(self) -> int:
        return len(self.masses)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(getattr(self, field.name) for field in fields(self))

    def to_dict(self) -> dict[str, Any]:
        """The facts, ready for JSON."""
        arrays = {name: getattr(self, name).tolist() for name in _ARRAYS}
        fastenings = [{"needs": list(n), "members": list(m)} for n, m in self.fastenings]
        sides = {name: list(up) for name, up in self.sides.items()}
        return arrays | {"fastenings": fastenings, "sides": sides}

    @classmethod
    def from_dict(cls, data: Any) -> Gravity:
        """Read what `to_dict` wrote."""
        try:
            fastenings = tuple(Fastening(f["needs"], f["members"]) for f in data["fastenings"])
            given = {name: data[name] for name in (*_ARRAYS, "sides")}
        except KeyError as error:
            raise InputError(f"gravity has no {error}") from None
        except TypeError:
            raise InputError("gravity and each of its fastenings must be an object") from None
        return cls(fastenings=fastenings, **given)

    def among(self, steps: Iterable[int]) -> Gravity:
        """Only these steps, numbered in this order. The others are never in place."""
        kept = list(_checked_steps("steps", steps, len(self)))
        numbers = np.full(len(self), ABSENT)
        numbers[kept] = range(len(kept))
        is_kept = (numbers[self.pairs] != ABSENT).all(axis=1)
        new = dict(zip(kept, range(len(kept)), strict=True))
        fastenings = tuple(
            Fastening(tuple(new[s] for s in needs), tuple(new[s] for s in members if s in new))
            for needs, members in self.fastenings
            if all(step in new for step in needs)
        )
        bodies = self.masses[kept], self.centres[kept], self.radii[kept]
        contacts = numbers[self.pairs[is_kept]], self.points[is_kept], self.normals[is_kept]
        return Gravity(*bodies, *contacts, fastenings, self.sides)

    def holding(self) -> Holding:
        """What the kernels work on. Each thread needs its own."""
        return holding_of(self._bodies, self._fastenings, self._alone)

    def held(self, placed: Iterable[int], base: int, *sides: str) -> tuple[int, ...]:
        """The heaviest step of each piece that must be held on any of these sides, in order."""
        steps = _checked_steps("steps in place", placed, len(self))
        if unknown := [side for side in sides if side not in self.sides]:
            raise InputError(f"there is no side {unknown[0]!r}, only {', '.join(self.sides)}")
        wanted = sum(1 << index for index, side in enumerate(self.sides) if side in sides)
        bits = np.zeros(64 * (len(self) // 64 + 1), bool)
        bits[list(steps)] = True
        holding = self.holding()
        words = np.packbits(bits, bitorder="little").view("<u8")
        recount(holding, words, int(base) if base in steps else ABSENT)
        roots, stays = holding.pieces.rows[:, [ROOT, STAYS]].T.tolist()
        held = [step for step in steps if wanted & ~stays[roots[step]]]
        held.sort(key=lambda step: (self.masses[step], -step))
        return tuple(sorted({roots[step]: step for step in held}.values()))

    @cached_property
    def _bodies(self) -> Bodies:
        ends = np.vstack([self.pairs[:, ::-1], self.pairs])
        contacts = np.block([[self.points, self.normals], [self.points, -self.normals]])
        order = np.lexsort(ends.T[::-1])
        ends, contacts = ends[order], contacts[order]
        _, firsts = np.unique(ends[:, 0] * len(self) + ends[:, 1], return_index=True)
        ups = np.array(list(self.sides.values()))
        lifts = (contacts[:, 3:] @ ups.T > 0) @ (1 << np.arange(len(ups)))
        lifts = np.bitwise_or.reduceat(lifts, firsts)
        links = np.column_stack([ends[firsts, 1], lifts, firsts, np.append(firsts, len(ends))[1:]])
        words = min(_MEMO_PER_STEP << len(self).bit_length(), _MOST_MEMO)
        return Bodies(
            np.column_stack([self.centres, self.masses, self.radii]).copy(order="C"),
            np.searchsorted(ends[firsts, 0], np.arange(len(self) + 1)).astype(np.int64),
            links.astype(np.int64, order="C"),
            contacts.copy(order="C"),
            ups,
            np.zeros(words, np.uint64),
        )

    @cached_property
    def _alone(self) -> Array:
        return rows_alone(len(self), np.vstack([self.pairs, self.pairs[:, ::-1]]))

    @cached_property
    def _fastenings(self) -> Fastenings:
        of_step: list[list[int]] = [[] for _ in range(len(self))]
        joined = [sorted({*needs, *members}) for needs, members in self.fastenings]
        for index, steps in enumerate(joined):
            for step in steps:
                of_step[step].append(index)
        needs = [each.needs for each in self.fastenings]
        return Fastenings(lists_of(needs), lists_of(joined), lists_of(of_step))


_ARRAYS = ("masses", "centres", "radii", "pairs", "points", "normals")


def _numbers(name: str, values: Any, *shape: int) -> Floats:
    """A new array of finite numbers in this shape, whose length may be -1 for any."""
    try:
        array = np.array(values, np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"gravity's {name} must be a list or table of numbers") from None
    if array.shape == (0,):
        array = array.reshape(0, *shape[1:])
    if array.ndim != len(shape) or array.shape[1:] != shape[1:] or shape[0] not in (-1, len(array)):
        wanted = " by ".join("any number" if size < 0 else str(size) for size in shape)
        raise InputError(f"gravity's {name} must be {wanted} in size, not {array.shape}")
    if not np.isfinite(array).all():
        raise InputError(f"gravity's {name} must be finite")
    return array


def _positive(name: str, values: Any, count: int) -> Floats:
    array = _numbers(name, values, count)
    if (array <= 0).any():
        raise InputError(f"gravity's {name} must be above 0, but one is {array.min():g}")
    return array


def _directions(name: str, values: Any, count: int) -> Floats:
    array = _numbers(name, values, count, 3)
    lengths = np.linalg.norm(array, axis=1)
    if not lengths.all():
        raise InputError(f"gravity's {name} must be directions, but one has no length")
    # Those of unit length are left alone, so that saving and loading changes nothing.
    return array / np.where(np.abs(lengths - 1) < 1e-5, 1, lengths)[:, None]


def _checked_pairs(values: Any, count: int) -> Array:
    pairs = _numbers("pairs", values, -1, 2)
    is_wrong = ~np.isin(pairs, np.arange(count)).all(axis=1) | (pairs[:, 0] == pairs[:, 1])
    for one, other in pairs[is_wrong][:1]:
        raise InputError(f"gravity's pair {one:g}, {other:g} is not two of its {count} steps")
    return pairs.astype(np.int64)


def _checked_steps(name: str, values: Any, count: int) -> tuple[int, ...]:
    steps: list[Any] = list(values) if isinstance(values, Iterable) else [None]
    if not all(isinstance(step, Integral) and 0 <= int(step) < count for step in steps):
        raise InputError(f"gravity's {name} must be numbers from 0 to {count - 1}, not {values!r}")
    return tuple(dict.fromkeys(map(int, steps)))


def _checked_fastenings(fastenings: Iterable[Fastening], count: int) -> tuple[Fastening, ...]:
    checked = tuple(
        Fastening(_checked_steps("needs", needs, count), _checked_steps("members", members, count))
        for needs, members in fastenings
    )
    if not all(each.needs for each in checked):
        raise InputError("each of gravity's fastenings needs at least one step")
    return checked


def _checked_sides(sides: Any) -> dict[str, Vector]:
    if not isinstance(sides, Mapping) or not 0 < len(sides) <= MAX_SIDES:
        raise InputError(f"gravity's sides must give a direction for 1 to {MAX_SIDES} names")
    ups = _directions("sides", list(sides.values()), len(sides))
    return {str(name): (x, y, z) for name, (x, y, z) in zip(sides, ups.tolist(), strict=True)}

"""Sets of parts as the bits of an integer."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from operator import or_

#: For each member, the set that it leads to.
Links = Sequence[int] | Mapping[int, int]


def set_of(numbers: Iterable[int]) -> int:
    return union(1 << int(number) for number in numbers)


def union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def neighbours(bits: int, links: Links) -> int:
    """What a set's members lead to, outside it."""
    found, left = 0, bits
    while left:  # Planning spends much of its time here, so there is no generator.
        member = left.bit_length() - 1
        found |= links[member]
        left ^= 1 << member
    return found & ~bits


def reached(start: int, links: Links, within: int, until: int = 0) -> int:
    """All that can be reached from a set, or enough of it to meet ``until``."""
    found = frontier = start
    while frontier and not found & until:
        frontier = neighbours(frontier, links) & within & ~found
        found |= frontier
    return found


def pieces(bits: int, links: Links) -> Iterator[int]:
    """A set's connected pieces."""
    while bits:
        yield (piece := reached(bits & -bits, links, bits))
        bits &= ~piece

"""Either-or precedence, contacts and interference: whether a gene may join those in place.

The rules are stated for assembly. A walk that builds marks the genes in place in a bit set, and one
that takes apart marks those removed; ``building`` says which.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ..arrays import Array, Indices, signed, unsigned
from ..jit import helper


class Lists(NamedTuple):
    """Many lists in one array: list ``i`` is ``items[start[i]:start[i + 1]]``."""

    start: Indices
    items: Indices


class RuleLists(NamedTuple):
    """A gene has a range of either-or groups, and a range of *modes*: its candidate directions."""

    group_start: Indices
    members: Lists  # By group.
    mode_start: Indices
    blockers: Lists  # By mode.
    touching: Lists  # By gene.
    needs_contact: bool
    backwards: bool  # Whether a sequence is an assembly read from its end.


@helper
def has(bits: Array, gene: int) -> bool:
    """Whether the bit set holds the gene."""
    return (bits[unsigned(gene >> 6)] >> np.uint64(gene & 63)) & np.uint64(1) != 0


@helper
def toggle(bits: Array, gene: int) -> None:
    """Put the gene into the bit set, or take it out."""
    bits[unsigned(gene >> 6)] ^= np.uint64(1) << np.uint64(gene & 63)


@helper
def lowest_bit(word: np.uint64) -> int:
    """Which bit of a word is the lowest that is set."""
    return signed(trailing_zeros(word))  # type: ignore[call-arg]


@helper
def any_is(lists: Lists, index: int, bits: Array, marked: bool) -> bool:
    """Whether any gene of one list is in the bit set; or out of it, if not ``marked``."""
    for slot in range(lists.start[unsigned(index)], lists.start[unsigned(index + 1)]):
        if has(bits, lists.items[unsigned(slot)]) == marked:
            return True
    return False


@helper
def meets_groups(rules: RuleLists, bits: Array, building: bool, gene: int) -> bool:
    """Whether one of each of the gene's either-or groups is in place."""
    for group in range(rules.group_start[gene], rules.group_start[gene + 1]):
        if not any_is(rules.members, group, bits, building):
            return False
    return True


@helper
def is_supported(rules: RuleLists, bits: Array, building: bool, gene: int, is_first: bool) -> bool:
    """Whether the gene has its groups, and touches something unless it is the first part."""
    if rules.needs_contact and not is_first and not any_is(rules.touching, gene, bits, building):
        return False
    return meets_groups(rules, bits, building, gene)


@helper
def is_open(rules: RuleLists, bits: Array, building: bool, mode: int) -> bool:
    """Whether nothing in place blocks the mode."""
    return not any_is(rules.blockers, mode, bits, building)

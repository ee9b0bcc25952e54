"""The rules beyond plain precedence, which say whether a gene may join those in place.

The rules are stated for assembly. A walk that builds marks the genes in place in a bit set, and one
that takes apart marks those removed; ``building`` says which.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ..arrays import Array, Indices, signed, unsigned
from ..jit import helper

#: The columns of a mask: a word's place in a bit set, and its bits that block and that are needed.
WORD, BLOCKERS, NEEDS = range(3)


class Lists(NamedTuple):
    """Many lists in one array: list ``i`` is ``items[start[i]:start[i + 1]]``."""

    start: Indices
    items: Indices


class RuleLists(NamedTuple):
    """Each gene's either-or groups, contacts and *conditions*.

    A condition says when a mode, or a candidate direction, is open: while all its needs are in
    place and none of its blockers. A gene can be placed while any of its conditions holds.
    """

    group_start: Indices
    members: Lists  # By group.
    condition_start: Indices
    mask_start: Indices
    masks: Array  # A condition has a row for each word that holds any of its blockers or needs.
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
    return signed(trailing_zeros(word))


@helper
def bit_count(word: np.uint64) -> int:
    """How many bits of a word are set."""
    count = 0
    while word:
        word &= word - np.uint64(1)
        count += 1
    return count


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
def is_open(rules: RuleLists, bits: Array, building: bool, condition: int) -> bool:
    """Whether a condition holds: all its needs are in place, and none of its blockers."""
    start, masks = rules.mask_start, rules.masks
    flip = np.uint64(0) if building else ~np.uint64(0)
    for index in range(start[unsigned(condition)], start[unsigned(condition + 1)]):
        row = unsigned(index)
        in_place = bits[masks[row, WORD]] ^ flip
        if (in_place & masks[row, BLOCKERS]) | (~in_place & masks[row, NEEDS]):
            return False
    return True


@helper
def is_lost(rules: RuleLists, bits: Array, building: bool, condition: int) -> bool:
    """Whether a condition can hold no more on this walk: a blocker has come, or a need has gone."""
    start, masks, closing = rules.mask_start, rules.masks, BLOCKERS if building else NEEDS
    for row in range(start[unsigned(condition)], start[unsigned(condition + 1)]):
        if bits[masks[unsigned(row), WORD]] & masks[unsigned(row), unsigned(closing)]:
            return True
    return False

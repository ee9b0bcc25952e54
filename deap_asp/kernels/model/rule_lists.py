"""The rules beyond plain precedence, which say whether a gene may join those in place.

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


class Masks(NamedTuple):
    """Each condition's blockers and needs as bit sets, of which only the words in use are kept."""

    words: Lists
    blockers: Array  # For each of those words, its bits.
    needs: Array


class RuleLists(NamedTuple):
    """Each gene's either-or groups, contacts and *conditions*.

    A condition says when a mode, or a candidate direction, is open: while all its needs are in
    place and none of its blockers. A gene can be placed while any of its conditions holds.
    """

    group_start: Indices
    members: Lists  # By group.
    condition_start: Indices
    blockers: Lists  # By condition.
    needs: Lists  # Likewise.
    masks: Masks  # The same two, in the form that is quickest to test.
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
def is_open(rules: RuleLists, bits: Array, building: bool, condition: int) -> bool:
    """Whether a condition holds: all its needs are in place, and none of its blockers."""
    (start, words), blockers, needs = rules.masks
    flip = np.uint64(0) if building else ~np.uint64(0)
    for slot in range(start[unsigned(condition)], start[unsigned(condition + 1)]):
        in_place = bits[words[unsigned(slot)]] ^ flip
        if (in_place & blockers[unsigned(slot)]) | (~in_place & needs[unsigned(slot)]):
            return False
    return True


@helper
def is_lost(rules: RuleLists, bits: Array, building: bool, condition: int) -> bool:
    """Whether a condition can hold no more on this walk: a blocker has come, or a need has gone."""
    start, words = rules.masks.words
    closing = rules.masks.blockers if building else rules.masks.needs
    for slot in range(start[unsigned(condition)], start[unsigned(condition + 1)]):
        if bits[words[unsigned(slot)]] & closing[unsigned(slot)]:
            return True
    return False

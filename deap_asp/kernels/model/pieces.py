"""The steps in place, merged into rigid pieces, with a journal by which changes are undone.

A piece is named by one of its steps, its root. A set of sides is a bit mask.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, signed, unsigned
from ..jit import helper
from .rule_lists import Lists, lowest_bit

#: The columns of a step's row: its piece's root, or `ABSENT`, and the next step in the ring of its
#: piece. A root also has the piece's size, the sides on which it stays, a digest of its steps, and
#: a bit set of the steps outside it that it would touch.
ROOT, NEXT, SIZE, STAYS, DIGEST, _IS_SAVED, _BESIDE = range(7)
ABSENT = -1
_WORD = 64


class Pieces(NamedTuple):
    """A row for each step, and the rows as they were before they first changed."""

    rows: Array
    alone: Array  # Each step's row when it is a piece of its own.
    journal: Array  # A saved row has its step in place of `_IS_SAVED`.
    marks: Array  # The length of the journal, and then a bit set of the steps in place.


class Fastenings(NamedTuple):
    """Once a fastening has its ``needs``, its ``members`` (them included) in place are joined."""

    needs: Lists
    members: Lists
    of_step: Lists


def rows_alone(steps: int, pairs: Array) -> Array:
    """`Pieces.alone` for so many steps, of which each pair's first touches its second."""
    rows = np.zeros((steps, _BESIDE + steps // _WORD + 1), np.int64)
    rows[:, ROOT] = rows[:, NEXT] = range(steps)
    rows[:, SIZE] = rows[:, _IS_SAVED] = 1
    rows[:, DIGEST] = np.random.default_rng(0).integers(-(1 << 63), 1 << 63, steps)
    own, other = pairs.astype(np.int64).T
    np.bitwise_or.at(rows, (own, _BESIDE + other // _WORD), 1 << other % _WORD)
    return rows


def pieces_of(alone: Array) -> Pieces:
    """A state of its own, with no step in place."""
    rows = np.zeros_like(alone)
    rows[:, ROOT] = ABSENT
    return Pieces(
        rows, alone, np.empty_like(alone), np.zeros(1 + alone.shape[1] - _BESIDE, np.int64)
    )


@helper
def root_of(pieces: Pieces, step: int) -> int:
    return pieces.rows[unsigned(step), ROOT]


@helper
def next_in(pieces: Pieces, step: int) -> int:
    return pieces.rows[unsigned(step), NEXT]


@helper
def size_of(pieces: Pieces, root: int) -> int:
    return pieces.rows[unsigned(root), SIZE]


@helper
def stays_on(pieces: Pieces, root: int) -> int:
    return pieces.rows[unsigned(root), STAYS]


@helper
def next_beside(pieces: Pieces, root: int, start: int) -> int:
    """The first step from ``start`` on that is in place and touches a piece, or else `ABSENT`."""
    wanted = -1 << (start & 63)
    for word in range(start >> 6, len(pieces.marks) - 1):
        found = pieces.rows[unsigned(root), unsigned(_BESIDE + word)] & wanted
        found &= pieces.marks[unsigned(1 + word)]
        if found:
            return _WORD * word + lowest_bit(np.uint64(found))
        wanted = -1
    return ABSENT


@helper
def set_stays(pieces: Pieces, root: int, sides: int) -> None:
    _save(pieces, root)
    pieces.rows[unsigned(root), STAYS] = sides


@helper
def place_alone(pieces: Pieces, step: int, stays: int) -> None:
    """Make a step a piece of its own."""
    _save(pieces, step)
    _copy_row(pieces.alone, step, pieces.rows, step)
    pieces.rows[unsigned(step), STAYS] = stays
    _mark(pieces, step)


@helper
def take_away(pieces: Pieces, step: int) -> None:
    """Remove a step that is a piece of its own."""
    _save(pieces, step)
    pieces.rows[unsigned(step), ROOT] = ABSENT
    _mark(pieces, step)


@helper
def clear(pieces: Pieces) -> None:
    """Remove every step, for good."""
    for step in range(len(pieces.rows)):
        pieces.rows[step, ROOT], pieces.rows[step, _IS_SAVED] = ABSENT, 0
    for word in range(len(pieces.marks)):
        pieces.marks[word] = 0


@helper
def join(pieces: Pieces, one: int, other: int) -> int:
    """Make two pieces that stay on the same sides one, and return its root."""
    if size_of(pieces, one) < size_of(pieces, other):
        one, other = other, one
    _save(pieces, one)
    rows, kept, step = pieces.rows, unsigned(one), unsigned(other)
    for word in range(_BESIDE, rows.shape[1]):
        left = rows[step, word]
        while left:
            bit = lowest_bit(np.uint64(left))
            left &= left - 1
            if root_of(pieces, _WORD * (word - _BESIDE) + bit) != one:
                rows[kept, word] |= 1 << bit
    for _ in range(size_of(pieces, other)):
        _save(pieces, signed(step))
        rows[step, ROOT] = one
        rows[kept, _BESIDE + (step >> 6)] &= ~(1 << (signed(step) & 63))
        step = unsigned(rows[step, NEXT])
    rows[kept, NEXT], rows[step, NEXT] = rows[step, NEXT], rows[kept, NEXT]
    rows[kept, SIZE] += rows[step, SIZE]
    rows[kept, DIGEST] ^= rows[step, DIGEST]
    return one


@helper
def close_journal(pieces: Pieces, restore: np.bool_) -> None:
    """Empty the journal, and keep the changes or else ``restore`` the rows."""
    for entry in range(pieces.marks[0]):
        step = pieces.journal[entry, _IS_SAVED]
        if restore:
            _copy_row(pieces.journal, entry, pieces.rows, step)
            _mark(pieces, step)
        pieces.rows[unsigned(step), _IS_SAVED] = 0
    pieces.marks[0] = 0


@helper
def _save(pieces: Pieces, step: int) -> None:
    """Note a row in the journal before it first changes."""
    if not pieces.rows[unsigned(step), _IS_SAVED]:
        entry = pieces.marks[0]
        _copy_row(pieces.rows, step, pieces.journal, entry)
        pieces.journal[unsigned(entry), _IS_SAVED], pieces.rows[unsigned(step), _IS_SAVED] = step, 1
        pieces.marks[0] = entry + 1


@helper
def _copy_row(source: Array, row: int, target: Array, place: int) -> None:
    for column in range(source.shape[1]):
        target[unsigned(place), column] = source[unsigned(row), column]
        if source[unsigned(row), ROOT] == ABSENT:  # Its other columns mean nothing.
            break


@helper
def _mark(pieces: Pieces, step: int) -> None:
    """Make a step's bit say whether it is in place."""
    word, bit = unsigned(1 + (step >> 6)), 1 << (step & 63)
    pieces.marks[word] = pieces.marks[word] & ~bit | bit * (root_of(pieces, step) != ABSENT)


@helper
def is_made(pieces: Pieces, fastenings: Fastenings, fastening: int) -> bool:
    """Whether all that the fastening needs is in place."""
    needs = fastenings.needs
    for slot in range(needs.start[fastening], needs.start[fastening + 1]):
        if root_of(pieces, signed(needs.items[slot])) == ABSENT:
            return False
    return True


@helper
def fasten(pieces: Pieces, fastenings: Fastenings, fastening: int) -> None:
    """Join the members of a fastening, if it is made. They must all stay on the same sides."""
    if not is_made(pieces, fastenings, fastening):
        return
    members, joined = fastenings.members, signed(ABSENT)
    for slot in range(members.start[fastening], members.start[fastening + 1]):
        root = root_of(pieces, signed(members.items[slot]))
        if root != ABSENT and root != joined:
            joined = root if joined == ABSENT else join(pieces, joined, root)

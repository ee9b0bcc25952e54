"""The steps in place, merged into rigid pieces, with a journal by which changes are undone.

A piece is named by one of its steps, its root. A set of sides is a bit mask.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, signed, unsigned
from ..jit import helper
from .rule_lists import Lists

#: The columns of a step's row: its piece's root, or `ABSENT`; the next step in the ring of its
#: piece; and, for a root, the piece's size and the sides on which it stays.
ROOT, NEXT, SIZE, STAYS = range(4)
_IS_SAVED = 4
ABSENT = -1


class Pieces(NamedTuple):
    """A row for each step, and the rows as they were before they first changed."""

    rows: Array
    journal: Array  # A row's last column is its step.
    saved: Array  # One number: the length of the journal.


class Fastenings(NamedTuple):
    """Once a fastening has its ``needs``, its ``members`` (them included) in place are joined."""

    needs: Lists
    members: Lists
    of_step: Lists


def pieces_for(steps: int) -> Pieces:
    """Room for so many steps, with none in place."""
    rows = np.zeros((steps, 5), np.int64)
    rows[:, ROOT] = ABSENT
    return Pieces(rows, np.zeros_like(rows), np.zeros(1, np.int64))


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
def write(pieces: Pieces, step: int, column: int, value: int) -> None:
    """Change a row, which the journal keeps as it first was."""
    rows, row = pieces.rows, unsigned(step)
    if not rows[row, _IS_SAVED]:
        entry = unsigned(pieces.saved[0])
        for each in range(_IS_SAVED):
            pieces.journal[entry, each] = rows[row, each]
        pieces.journal[entry, _IS_SAVED], rows[row, _IS_SAVED] = step, 1
        pieces.saved[0] += 1
    rows[row, column] = value


@helper
def close_journal(pieces: Pieces, restore: bool) -> None:
    """Empty the journal, and keep the changes or else ``restore`` the rows."""
    for entry in range(pieces.saved[0]):
        row = unsigned(pieces.journal[entry, _IS_SAVED])
        pieces.rows[row, _IS_SAVED] = 0
        if restore:
            for each in range(_IS_SAVED):
                pieces.rows[row, each] = pieces.journal[entry, each]
    pieces.saved[0] = 0


@helper
def place_alone(pieces: Pieces, step: int, stays: int) -> None:
    """Make a step a piece of its own."""
    write(pieces, step, ROOT, step)
    row = unsigned(step)
    pieces.rows[row, NEXT], pieces.rows[row, SIZE], pieces.rows[row, STAYS] = step, 1, stays


@helper
def join(pieces: Pieces, one: int, other: int) -> int:
    """Make two pieces that stay on the same sides one, and return its root."""
    if size_of(pieces, one) < size_of(pieces, other):
        one, other = other, one
    step = other
    for _ in range(size_of(pieces, other)):
        write(pieces, step, ROOT, one)
        step = next_in(pieces, step)
    after_one = next_in(pieces, one)
    write(pieces, one, NEXT, next_in(pieces, other))
    pieces.rows[unsigned(other), NEXT] = after_one
    pieces.rows[unsigned(one), SIZE] += size_of(pieces, other)
    return one


@helper
def is_made(pieces: Pieces, fastenings: Fastenings, fastening: int) -> bool:
    """Whether all that the fastening needs is in place."""
    needs = fastenings.needs
    for slot in range(needs.start[fastening], needs.start[fastening + 1]):
        if root_of(pieces, needs.items[slot]) == ABSENT:
            return False
    return True


@helper
def fasten(pieces: Pieces, fastenings: Fastenings, fastening: int) -> None:
    """Join the members of a fastening, if it is made. They must all stay on the same sides."""
    if not is_made(pieces, fastenings, fastening):
        return
    members, joined = fastenings.members, signed(ABSENT)
    for slot in range(members.start[fastening], members.start[fastening + 1]):
        root = root_of(pieces, members.items[slot])
        if root != ABSENT and root != joined:
            joined = root if joined == ABSENT else join(pieces, joined, root)

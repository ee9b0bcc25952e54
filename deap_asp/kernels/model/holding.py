"""Which pieces stay under gravity and which must be held, kept up to date as steps come and go.

The base's piece stays, and so does each piece that those that stay can carry. More support never
does harm, so the result depends on the steps in place and the base, and not on their order. All
sides are worked out together.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, signed, unsigned
from ..jit import helper, kernel
from .balance import Bodies, carried_on
from .nnls import System, system_for
from .pieces import (
    ABSENT,
    Fastenings,
    Pieces,
    clear,
    close_journal,
    fasten,
    is_made,
    join,
    next_beside,
    next_in,
    pieces_of,
    place_alone,
    root_of,
    set_stays,
    size_of,
    stays_on,
    take_away,
)
from .rule_lists import Lists, has, lowest_bit

MAX_SIDES = 32
# The rows of `Holding.work`: by step, the sides to test again; those steps; two stacks; `held` as
# `undo` restores it; and some single numbers, which are the base and how many steps are doubted.
_DOUBTS, _DOUBTED, _FALLING, _PARTED, _HELD_BEFORE, _NUMBERS = range(6)
_BASE, _WAITING = range(2)


class Holding(NamedTuple):
    """The facts, and the state of one user of them. ``held`` counts the pieces held, by side."""

    bodies: Bodies
    fastenings: Fastenings
    pieces: Pieces
    system: System
    held: Array
    digests: Array
    work: Array


def holding_of(bodies: Bodies, fastenings: Fastenings, alone: Array) -> Holding:
    """A state of its own, for `begin` or `recount` to start. ``alone`` is from `rows_alone`."""
    system, sides = system_for(len(bodies.contacts) // 2), len(bodies.ups)
    held, digests = np.zeros(sides, np.int32), np.zeros(sides, np.uint64)
    work = np.zeros((_NUMBERS + 1, max(len(alone), MAX_SIDES)), np.int64)
    return Holding(bodies, fastenings, pieces_of(alone), system, held, digests, work)


@kernel
def begin(holding: Holding, base: int) -> None:
    """Start again, with only the base in place."""
    _start(holding.pieces, holding.held, holding.work, base)
    if base != ABSENT:
        place_alone(holding.pieces, signed(base), _all_sides(holding.held))
    keep(holding)


@kernel
def recount(holding: Holding, placed: Array, base: int) -> None:
    """Start again, with the steps of a bit set in place. Without the base, nothing stays."""
    pieces, held, work = holding.pieces, holding.held, holding.work
    _start(pieces, held, work, base)
    for step in range(len(pieces.rows)):
        if has(placed, step):
            place_alone(pieces, step, signed(0))
    for fastening in range(len(holding.fastenings.needs.start) - 1):
        fasten(pieces, holding.fastenings, fastening)
    fixed, every = _base_root(pieces, work), _all_sides(held)
    for step in range(len(pieces.rows)):
        if step == fixed:
            set_stays(pieces, step, every)
        elif root_of(pieces, step) == step:
            _tally(held, every, signed(1))
            _doubt(work, step, every)
    _settle(holding)
    keep(holding)


@kernel
def add_step(holding: Holding, step: int) -> None:
    """Put a step in place that was not."""
    pieces, held, work, fastenings = holding.pieces, holding.held, holding.work, holding.fastenings
    step, of_step = signed(step), fastenings.of_step
    place_alone(pieces, step, signed(0))
    _tally(held, _all_sides(held), signed(1))
    for slot in range(of_step.start[step], of_step.start[step + 1]):
        fastening = signed(of_step.items[slot])
        if is_made(pieces, fastenings, fastening):
            _merge(pieces, held, work, fastenings.members, fastening)
    _doubt(work, step, _all_sides(held))
    _settle(holding)


@kernel
def remove_step(holding: Holding, step: int) -> None:
    """Take away a step that was in place. Its piece may fall apart."""
    pieces, held, work, fastenings = holding.pieces, holding.held, holding.work, holding.fastenings
    step, every, root = signed(step), _all_sides(held), root_of(pieces, signed(step))
    stays, size, member = stays_on(pieces, root), size_of(pieces, root), step
    for index in range(size):
        member = work[_PARTED, index] = next_in(pieces, member)
    for index in range(size):
        place_alone(pieces, work[_PARTED, index], stays)
    take_away(pieces, step)
    for index in range(size - 1):
        member, of_step = work[_PARTED, index], fastenings.of_step
        for slot in range(of_step.start[member], of_step.start[member + 1]):
            fastening, needs = signed(of_step.items[slot]), fastenings.needs
            if needs.items[needs.start[fastening]] == member:  # So that each is made only once.
                fasten(pieces, fastenings, fastening)

    # The step is put back for a moment, as what lay on it must be tested again.
    place_alone(pieces, step, stays)
    for index in range(size - 1):
        member = work[_PARTED, index]
        _tally(held, every & ~stays, signed(root_of(pieces, member) == member))
    for index in range(size):
        member = work[_PARTED, index]
        if member == step or root_of(pieces, member) == member != _base_root(pieces, work):
            _unsettle(pieces, held, work, member)
    take_away(pieces, step)
    _tally(held, every, signed(-1))
    _settle(holding)


@helper
def keep(holding: Holding) -> None:
    """Make the present state the one to which `undo` goes back."""
    close_journal(holding.pieces, np.bool_(False))
    for side in range(len(holding.held)):
        holding.work[_HELD_BEFORE, side] = holding.held[side]


@kernel
def undo(holding: Holding) -> None:
    """Go back to the state that the last `begin`, `recount` or `keep` left."""
    close_journal(holding.pieces, np.bool_(True))
    for side in range(len(holding.held)):
        holding.held[side] = holding.work[_HELD_BEFORE, side]


@helper
def _all_sides(held: Array) -> int:
    return (1 << len(held)) - 1


@helper
def _base_root(pieces: Pieces, work: Array) -> int:
    base = work[_NUMBERS, _BASE]
    return ABSENT if base == ABSENT else root_of(pieces, base)


@helper
def _start(pieces: Pieces, held: Array, work: Array, base: int) -> None:
    clear(pieces)
    work[_NUMBERS, _BASE] = base
    for side in range(len(held)):
        held[side] = 0


@helper
def _tally(held: Array, sides: int, change: int) -> None:
    while sides:
        held[unsigned(lowest_bit(np.uint64(sides)))] += change
        sides &= sides - 1


@helper
def _doubt(work: Array, step: int, sides: int) -> None:
    """Have `_settle` test a step's piece on these sides."""
    if sides and not work[_DOUBTS, unsigned(step)]:
        work[_DOUBTED, unsigned(work[_NUMBERS, _WAITING])] = step
        work[_NUMBERS, _WAITING] += 1
    work[_DOUBTS, unsigned(step)] |= sides


@helper
def _settle(holding: Holding) -> None:
    """Test the doubted pieces, and then all that those found to stay may carry."""
    work, pieces = holding.work, holding.pieces
    while work[_NUMBERS, _WAITING]:
        work[_NUMBERS, _WAITING] -= 1
        step = work[_DOUBTED, unsigned(work[_NUMBERS, _WAITING])]
        sides, root = work[_DOUBTS, unsigned(step)], root_of(pieces, step)
        work[_DOUBTS, unsigned(step)] = 0
        sides = 0 if root == ABSENT else sides & ~stays_on(pieces, root)
        if sides and root != _base_root(pieces, work):
            sides = carried_on(holding.bodies, pieces, holding.system, holding.digests, root, sides)
        _let_stay(pieces, holding.held, work, root, sides)


@helper
def _let_stay(pieces: Pieces, held: Array, work: Array, root: int, sides: int) -> None:
    """Note that a piece stays on more sides, and doubt its neighbours that are held on those."""
    if not sides:
        return
    set_stays(pieces, root, stays_on(pieces, root) | sides)
    _tally(held, sides, signed(-1))
    step = next_beside(pieces, root, signed(0))
    while step != ABSENT:
        other = root_of(pieces, step)
        _doubt(work, other, sides & ~stays_on(pieces, other))
        step = next_beside(pieces, root, step + 1)


@helper
def _unsettle(pieces: Pieces, held: Array, work: Array, root: int) -> None:
    """Take a piece as held until it is tested again, and likewise all that it may have carried."""
    fixed, sides = _base_root(pieces, work), stays_on(pieces, root)
    _let_fall(pieces, held, work, root, sides)
    _doubt(work, root, _all_sides(held))
    work[_FALLING, 0], count = root, signed(sides != 0)
    while count:
        count -= 1
        root = work[_FALLING, unsigned(count)]
        step = next_beside(pieces, root, signed(0))
        while step != ABSENT:
            other = root_of(pieces, step)
            if other != fixed and stays_on(pieces, other) & sides:
                _let_fall(pieces, held, work, other, stays_on(pieces, other) & sides)
                work[_FALLING, unsigned(count)], count = other, count + 1
            step = next_beside(pieces, root, step + 1)


@helper
def _let_fall(pieces: Pieces, held: Array, work: Array, root: int, sides: int) -> None:
    set_stays(pieces, root, stays_on(pieces, root) & ~sides)
    _tally(held, sides, signed(1))
    _doubt(work, root, sides)


@helper
def _merge(pieces: Pieces, held: Array, work: Array, members: Lists, fastening: int) -> None:
    """Make one piece of a fastening's members. Unless it is the base's, it may tip as a whole."""
    first, end = members.start[fastening], members.start[fastening + 1]
    fixed, joined, is_apart, is_fixed = _base_root(pieces, work), signed(ABSENT), False, False
    for slot in range(first, end):
        root = root_of(pieces, signed(members.items[slot]))
        if root != ABSENT:
            is_apart |= joined not in (ABSENT, root)
            joined, is_fixed = root, is_fixed or root == fixed
    if not is_apart:
        return
    joined, every = signed(ABSENT), _all_sides(held)
    for slot in range(first, end):
        root = root_of(pieces, signed(members.items[slot]))
        if root in (ABSENT, joined):
            continue
        if is_fixed:
            _let_stay(pieces, held, work, root, every & ~stays_on(pieces, root))
        else:
            _unsettle(pieces, held, work, root)
            _tally(held, every, -signed(joined != ABSENT))
        joined = root if joined == ABSENT else join(pieces, joined, root)

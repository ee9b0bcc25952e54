"""Which pieces stay under gravity and which must be held, kept up to date as steps come and go.

The base's piece stays, and so does each piece that those that stay can carry. More support never
does harm, so the result depends on the steps in place and the base, and not on their order. All
sides are worked out together.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, signed, unsigned
from ..jit import helper, kernel
from .balance import OTHER, Bodies, carried_on
from .nnls import System, system_for
from .pieces import (
    ABSENT,
    ROOT,
    STAYS,
    Fastenings,
    Pieces,
    close_journal,
    fasten,
    is_made,
    join,
    next_in,
    pieces_for,
    place_alone,
    root_of,
    size_of,
    stays_on,
    write,
)
from .rule_lists import Lists, has

MAX_SIDES = 32
# The rows of `Holding.work`: by step, the sides to test again; those steps; and two stacks.
_DOUBTS, _DOUBTED, _FALLING, _PARTED = range(4)
# The places of `Holding.counts`. From the last on, it has `held` as `undo` restores it.
_BASE, _WAITING, _HELD_BEFORE = range(3)


class Holding(NamedTuple):
    """The facts, and the state of one user of them. ``held`` counts the pieces held, by side."""

    bodies: Bodies
    fastenings: Fastenings
    pieces: Pieces
    system: System
    held: Array
    digests: Array
    work: Array
    counts: Array


def holding_of(bodies: Bodies, fastenings: Fastenings) -> Holding:
    """A state of its own, with nothing in place."""
    steps, sides = len(bodies.inertia), len(bodies.ups)
    return Holding(
        bodies,
        fastenings,
        pieces_for(steps),
        system_for(len(bodies.contacts) // 2),
        np.zeros(sides, np.int32),
        np.zeros(sides, np.uint64),
        np.zeros((4, steps), np.int64),
        np.array([ABSENT, 0] + [0] * sides, np.int64),
    )


def no_holding() -> Holding:
    """What stands in for a `Holding` where there is no gravity. It has no steps and no sides."""
    none = Lists(np.zeros(1, np.uint32), np.zeros(0, np.uint32))
    links, memo = np.zeros((0, 4), np.int64), np.zeros(1, np.uint64)
    inertia, contacts, ups = (np.zeros((0, width)) for width in (5, 6, 3))
    bodies = Bodies(inertia, np.zeros(1, np.int64), links, contacts, ups, memo)
    return holding_of(bodies, Fastenings(none, none, none))


@kernel
def begin(holding: Holding, base: int) -> None:
    """Start again, with only the base in place."""
    _clear(holding, base)
    if base != ABSENT:
        place_alone(holding.pieces, base, _all_sides(holding))
    keep(holding)


@kernel
def recount(holding: Holding, placed: Array, base: int) -> None:
    """Start again, with the steps of a bit set in place. Without the base, nothing stays."""
    pieces, fastenings = holding.pieces, holding.fastenings
    _clear(holding, base)
    for step in range(len(pieces.rows)):
        if has(placed, step):
            place_alone(pieces, step, 0)
    for fastening in range(len(fastenings.needs.start) - 1):
        fasten(pieces, fastenings, fastening)
    fixed = _base_root(holding)
    for step in range(len(pieces.rows)):
        if step == fixed:
            write(pieces, step, STAYS, _all_sides(holding))
        elif root_of(pieces, step) == step:
            _tally(holding, _all_sides(holding), 1)
            _doubt(holding, step, _all_sides(holding))
    _settle(holding)
    keep(holding)


@kernel
def add_step(holding: Holding, step: int) -> None:
    """Put a step in place that was not."""
    step, every, of_step = signed(step), _all_sides(holding), holding.fastenings.of_step
    place_alone(holding.pieces, step, 0)
    _tally(holding, every, 1)
    if step == holding.counts[_BASE]:
        _let_stay(holding, step, every)
    for slot in range(of_step.start[step], of_step.start[step + 1]):
        if is_made(holding.pieces, holding.fastenings, signed(of_step.items[slot])):
            _merge_members(holding, signed(of_step.items[slot]))
    _doubt(holding, step, every)
    _settle(holding)


@kernel
def remove_step(holding: Holding, step: int) -> None:
    """Take away a step that was in place. Its piece may fall apart."""
    step, pieces, of_step = signed(step), holding.pieces, holding.fastenings.of_step
    every, root = _all_sides(holding), root_of(pieces, step)
    stays, others, member = stays_on(pieces, root), size_of(pieces, root) - 1, step
    for index in range(others):
        member = holding.work[_PARTED, index] = next_in(pieces, member)
    for index in range(others):
        place_alone(pieces, holding.work[_PARTED, index], stays)
    write(pieces, step, ROOT, ABSENT)
    for index in range(others):
        member = holding.work[_PARTED, index]
        for slot in range(of_step.start[member], of_step.start[member + 1]):
            fasten(pieces, holding.fastenings, signed(of_step.items[slot]))

    place_alone(pieces, step, stays)
    for index in range(others):
        member = holding.work[_PARTED, index]
        if root_of(pieces, member) == member:
            _tally(holding, every & ~stays, 1)
    holding.work[_PARTED, others] = step
    for index in range(others + 1):
        member = holding.work[_PARTED, index]
        if member == step or root_of(pieces, member) == member != _base_root(holding):
            _unsettle(holding, member)
    write(pieces, step, ROOT, ABSENT)
    _tally(holding, every, -1)
    _settle(holding)


@kernel
def undo(holding: Holding) -> None:
    """Go back to the state that the last `begin` or `recount` left."""
    close_journal(holding.pieces, True)
    for side in range(len(holding.held)):
        holding.held[side] = holding.counts[_HELD_BEFORE + side]


@kernel
def held_in_turn(holding: Holding, one: int, other: int) -> int:
    """How many pieces are held on either of two sides, and so while the work is turned."""
    if holding.held[one] == 0 or holding.held[other] == 0:
        return signed(holding.held[one] + holding.held[other])
    pieces, both, count = holding.pieces, 1 << one | 1 << other, 0
    for step in range(len(pieces.rows)):
        count += root_of(pieces, step) == step and stays_on(pieces, step) & both != both
    return count


@helper
def _all_sides(holding: Holding) -> int:
    return (1 << len(holding.held)) - 1


@helper
def _base_root(holding: Holding) -> int:
    base = holding.counts[_BASE]
    return ABSENT if base == ABSENT else root_of(holding.pieces, base)


@helper
def _clear(holding: Holding, base: int) -> None:
    holding.counts[_BASE] = base
    for step in range(len(holding.pieces.rows)):
        holding.pieces.rows[step, ROOT] = ABSENT
    for side in range(len(holding.held)):
        holding.held[side] = 0


@helper
def keep(holding: Holding) -> None:
    """Make the present state the one to which `undo` goes back."""
    close_journal(holding.pieces, False)
    for side in range(len(holding.held)):
        holding.counts[_HELD_BEFORE + side] = holding.held[side]


@helper
def _tally(holding: Holding, sides: int, change: int) -> None:
    for side in range(len(holding.held)):
        holding.held[side] += change * (sides >> side & 1)


@helper
def _doubt(holding: Holding, step: int, sides: int) -> None:
    """Have `_settle` test a step's piece on these sides."""
    work = holding.work
    if sides and not work[_DOUBTS, unsigned(step)]:
        work[_DOUBTED, unsigned(holding.counts[_WAITING])] = step
        holding.counts[_WAITING] += 1
    work[_DOUBTS, unsigned(step)] |= sides


@helper
def _settle(holding: Holding) -> None:
    """Test the doubted pieces, and then all that those found to stay may carry."""
    work, pieces = holding.work, holding.pieces
    while holding.counts[_WAITING]:
        holding.counts[_WAITING] -= 1
        step = work[_DOUBTED, unsigned(holding.counts[_WAITING])]
        sides, root = work[_DOUBTS, unsigned(step)], root_of(pieces, step)
        work[_DOUBTS, unsigned(step)] = 0
        if root != ABSENT and sides & ~stays_on(pieces, root):
            sides &= ~stays_on(pieces, root)
            sides = carried_on(holding.bodies, pieces, holding.system, holding.digests, root, sides)
            _let_stay(holding, root, sides)


@helper
def _let_stay(holding: Holding, root: int, sides: int) -> None:
    """Note that a piece stays on these sides too, and doubt its neighbours that are held there."""
    pieces, bodies = holding.pieces, holding.bodies
    sides &= ~stays_on(pieces, root)
    if not sides:
        return
    write(pieces, root, STAYS, stays_on(pieces, root) | sides)
    _tally(holding, sides, -1)
    step = root
    for _ in range(size_of(pieces, root)):
        for link in range(bodies.link_start[step], bodies.link_start[step + 1]):
            other = root_of(pieces, bodies.links[unsigned(link), OTHER])
            if other != ABSENT:
                _doubt(holding, other, sides & ~stays_on(pieces, other))
        step = next_in(pieces, step)


@helper
def _unsettle(holding: Holding, root: int) -> None:
    """Take a piece as held until it is tested again, and likewise all that it may have carried."""
    pieces, bodies, fixed = holding.pieces, holding.bodies, _base_root(holding)
    _doubt(holding, root, _all_sides(holding))
    sides, count = stays_on(pieces, root), _let_fall(holding, root, 0)
    while count:
        count -= 1
        step = holding.work[_FALLING, count]
        for _ in range(size_of(pieces, step)):
            for link in range(bodies.link_start[step], bodies.link_start[step + 1]):
                other = root_of(pieces, bodies.links[unsigned(link), OTHER])
                if other != ABSENT and other != fixed and stays_on(pieces, other) & sides:
                    sides |= stays_on(pieces, other)
                    count = _let_fall(holding, other, count)
            step = next_in(pieces, step)


@helper
def _let_fall(holding: Holding, root: int, count: int) -> int:
    sides = stays_on(holding.pieces, root)
    if not sides:
        return count
    write(holding.pieces, root, STAYS, 0)
    _tally(holding, sides, 1)
    _doubt(holding, root, _all_sides(holding))
    holding.work[_FALLING, count] = root
    return count + 1


@helper
def _merge_members(holding: Holding, fastening: int) -> None:
    """Make one piece of a fastening's members. Unless it is the base's, it may tip as a whole."""
    pieces, members, every = holding.pieces, holding.fastenings.members, _all_sides(holding)
    first, end = members.start[fastening], members.start[fastening + 1]
    fixed, joined, is_apart = _base_root(holding), signed(ABSENT), False
    for slot in range(first, end):
        root = root_of(pieces, members.items[slot])
        if root != ABSENT:
            is_apart |= joined != ABSENT and root != joined
            joined = root if joined == ABSENT or root == fixed else joined
    if not is_apart:
        return
    is_fixed = joined == fixed
    if not is_fixed:
        _unsettle(holding, joined)
    for slot in range(first, end):
        root = root_of(pieces, members.items[slot])
        if root in (ABSENT, joined):
            continue
        if is_fixed:
            _let_stay(holding, root, every)
        else:
            _unsettle(holding, root)
            _tally(holding, every, -1)
        joined = join(pieces, joined, root)

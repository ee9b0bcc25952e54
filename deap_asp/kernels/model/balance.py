"""Whether the pieces that stay can carry another: the balance of its weight and moment."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, unsigned
from ..jit import helper, kernel
from ..rng import mix
from .nnls import ROWS, System, least_residual
from .pieces import ABSENT, Pieces, next_in, root_of, size_of, stays_on
from .rule_lists import lowest_bit

#: The share of a piece's weight that may be left unbalanced, which stands for friction. The small
#: excess keeps drawn, round figures off the edge, where rounding would decide.
SLACK = 0.25 + 1e-7
#: Moments are measured against the weight at this many radii of gyration.
LEVER = 0.2
#: What a contact force counts against the slack. Without it, walls that are parallel but for
#: their facets would carry anything, as a wedge does.
EFFORT = 0.004

#: The columns of a link: the other step, the sides on which it pushes upwards at all, and the
#: range of its contacts.
OTHER, LIFTS, FIRST, END = range(4)
_STEP_SALT, _LINK_SALT, _SIDE_SALT = 1 << 40, 2 << 40, 3 << 40


class Bodies(NamedTuple):
    """The steps as rigid bodies. Each has a link to every step that it touches."""

    inertia: Floats  # By step: its centre, its mass and its radius of gyration.
    link_start: Array
    links: Array
    contacts: Floats  # A point, and the direction in which it pushes the link's own step.
    ups: Floats
    #: Results by a 63-bit digest of their question. Each is one word with its answer in the last
    #: bit, so that threads can share the table without a lock.
    memo: Array


@helper
def carried_on(
    bodies: Bodies, pieces: Pieces, system: System, digests: Array, root: int, sides: int
) -> int:
    """On which of these sides the piece is carried by those that stay. ``digests`` is scratch."""
    for side in range(len(digests)):
        digests[side] = 0
    own, lifted, step = np.uint64(0), 0, root
    for _ in range(size_of(pieces, root)):
        own += mix(np.uint64(_STEP_SALT + step))
        for link in range(bodies.link_start[step], bodies.link_start[step + 1]):
            bearing = _bears_on(bodies, pieces, link) & sides
            lifted |= bearing & bodies.links[unsigned(link), LIFTS]
            digest = mix(np.uint64(_LINK_SALT + link))
            while bearing:
                digests[unsigned(lowest_bit(np.uint64(bearing)))] += digest
                bearing &= bearing - 1
        step = next_in(pieces, step)

    carried, one = 0, np.uint64(1)
    while lifted:
        side = lowest_bit(np.uint64(lifted))
        lifted &= lifted - 1
        key = mix(own + digests[side] + mix(np.uint64(_SIDE_SALT + side))) | one
        slot = (key >> one) & np.uint64(len(bodies.memo) - 1)
        entry = bodies.memo[slot]
        if entry | one != key:
            entry = key if _is_balanced(bodies, pieces, system, root, side) else key ^ one
            bodies.memo[slot] = entry
        if entry & one:
            carried |= 1 << side
    return carried


@helper
def _bears_on(bodies: Bodies, pieces: Pieces, link: int) -> int:
    """The sides on which the step at a link's other end stays."""
    other = root_of(pieces, bodies.links[unsigned(link), OTHER])
    return 0 if other == ABSENT else stays_on(pieces, other)


@kernel
def _is_balanced(bodies: Bodies, pieces: Pieces, system: System, root: int, side: int) -> bool:
    x, y, z, radius = _centre_and_radius(bodies.inertia, pieces, root)
    scale, count, step = 1 / (LEVER * radius), 0, root
    for _ in range(size_of(pieces, root)):
        for link in range(bodies.link_start[step], bodies.link_start[step + 1]):
            if _bears_on(bodies, pieces, link) >> side & 1:
                for contact in range(bodies.links[link, FIRST], bodies.links[link, END]):
                    _write_wrench(system.columns, count, bodies.contacts, contact, x, y, z, scale)
                    count += 1
        step = next_in(pieces, step)
    for row in range(ROWS):
        system.vectors[0, row] = bodies.ups[side, row] if row < 3 else 0.0
    return least_residual(system, count, SLACK) <= SLACK


@helper
def _write_wrench(
    columns: Floats, column: int, contacts: Floats, row: int, x: float, y: float, z: float, k: float
) -> None:
    """A unit force at a contact, ``k`` times its moment about the centre, and its effort."""
    x, y, z = k * (contacts[row, 0] - x), k * (contacts[row, 1] - y), k * (contacts[row, 2] - z)
    u, v, w = contacts[row, 3], contacts[row, 4], contacts[row, 5]
    wrench = u, v, w, y * w - z * v, z * u - x * w, x * v - y * u, EFFORT
    for index in range(ROWS):
        columns[column, index] = wrench[index]


@helper
def _centre_and_radius(
    inertia: Floats, pieces: Pieces, root: int
) -> tuple[float, float, float, float]:
    """A piece's centre of mass and its radius of gyration."""
    total = x = y = z = squares = 0.0
    step = root
    for _ in range(size_of(pieces, root)):
        # From the root's centre, as the product may lie far from its origin.
        u, v = inertia[step, 0] - inertia[root, 0], inertia[step, 1] - inertia[root, 1]
        w, mass = inertia[step, 2] - inertia[root, 2], inertia[step, 3]
        total, x, y, z = total + mass, x + mass * u, y + mass * v, z + mass * w
        squares += mass * (u * u + v * v + w * w + inertia[step, 4] ** 2)
        step = next_in(pieces, step)
    x, y, z = x / total, y / total, z / total
    radius = np.sqrt(squares / total - (x * x + y * y + z * z))
    return x + inertia[root, 0], y + inertia[root, 1], z + inertia[root, 2], radius

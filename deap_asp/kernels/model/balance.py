"""Whether the pieces that stay can carry another: the balance of its weight and moment."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, signed, unsigned
from ..jit import helper, kernel
from ..rng import mix
from .nnls import ROWS, System, least_residual
from .pieces import ABSENT, DIGEST, Pieces, next_beside, next_in, root_of, size_of, stays_on
from .rule_lists import lowest_bit

#: The share of a piece's weight that may be left unbalanced, which stands for friction. The small
#: excess keeps drawn, round figures off the edge, where rounding would decide.
SLACK = 0.25 + 1e-7
#: Moments are measured against the weight at this many radii of gyration.
LEVER = 0.2
#: What a contact force counts against the slack. Without it, walls that are parallel but for
#: their facets would carry anything, as a wedge does.
EFFORT = 0.004

#: The columns of a link: the other step, the sides on which that is pushed upwards at all, and the
#: range of its contacts.
OTHER, LIFTS, FIRST, END = range(4)


class Bodies(NamedTuple):
    """The steps as rigid bodies. Each has a link to every step that it touches."""

    inertia: Floats  # By step: its centre, its mass and its radius of gyration.
    link_start: Array
    links: Array
    contacts: Floats  # A point, and the direction in which it pushes the link's other step.
    ups: Floats
    #: Results by a 63-bit digest of their question. Each is one word with its answer in the last
    #: bit, so that threads can share the table without a lock.
    memo: Array


@helper
def carried_on(
    bodies: Bodies, pieces: Pieces, system: System, digests: Array, root: int, sides: int
) -> int:
    """On which of these sides the piece is carried by those that stay. ``digests`` stays all 0."""
    borne, step = 0, next_beside(pieces, root, signed(0))
    while step != ABSENT:
        bearing = stays_on(pieces, root_of(pieces, step)) & sides
        digest = mix(np.uint64(pieces.alone[unsigned(step), DIGEST]))
        borne |= bearing
        while bearing:
            digests[unsigned(lowest_bit(np.uint64(bearing)))] += digest
            bearing &= bearing - 1
        step = next_beside(pieces, root, step + 1)

    carried, one, own = 0, np.uint64(1), np.uint64(pieces.rows[unsigned(root), DIGEST])
    while borne:
        side = lowest_bit(np.uint64(borne))
        borne &= borne - 1
        key = mix(own + digests[side] + np.uint64(side)) | one
        digests[side] = 0
        slot = (key >> one) & np.uint64(len(bodies.memo) - 1)
        entry = bodies.memo[slot]
        if entry | one != key:
            entry = key if _is_balanced(bodies, pieces, system, root, side) else key ^ one
            bodies.memo[slot] = entry
        if entry & one:
            carried |= 1 << side
    return carried


@kernel
def _is_balanced(bodies: Bodies, pieces: Pieces, system: System, root: int, side: int) -> bool:
    count, lifts, columns = signed(0), 0, system.columns
    step = next_beside(pieces, root, signed(0))
    while step != ABSENT:
        if stays_on(pieces, root_of(pieces, step)) >> side & 1:
            for link in range(bodies.link_start[step], bodies.link_start[step + 1]):
                if root_of(pieces, bodies.links[link, OTHER]) != root:
                    continue
                lifts |= bodies.links[link, LIFTS]
                for contact in range(bodies.links[link, FIRST], bodies.links[link, END]):
                    columns[count, 0] = contact
                    count += 1
        step = next_beside(pieces, root, step + 1)
    if not lifts >> side & 1:
        return False
    x, y, z, radius = _centre_and_radius(bodies.inertia, pieces, root)
    for column in range(count):
        contact = unsigned(
            columns[column, 0]
        )  # Noted there above, until its force takes the place.
        _write_wrench(columns, column, bodies.contacts, contact, x, y, z, 1 / (LEVER * radius))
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

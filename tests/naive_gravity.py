"""What must be held, worked out plainly, and seeded facts to try it on."""

import numpy as np
from scipy.optimize import nnls

from deap_asp.kernels.model.balance import EFFORT, LEVER, SLACK
from deap_asp.model.gravity import Fastening, Gravity

SIDES = {"+z": (0, 0, 1), "-z": (0, 0, -1), "+x": (1, 0, 0)}


def random_gravity(seed, steps=9):
    """Steps that touch on flat patches which face along the axes, and a few fastenings."""
    rng = np.random.default_rng(seed)
    centres = rng.normal(size=(steps, 3))
    pairs, points, normals = [], [], []
    for _ in range(4 * steps):
        pair, count = rng.choice(steps, 2, replace=False), rng.integers(1, 5)
        pairs += [pair] * count
        points += list(centres[pair].mean(axis=0) + 1.5 * rng.normal(size=(count, 3)))
        normals += [np.eye(3)[rng.choice([0, 2, 2])] * rng.choice([-1, 1])] * count
    groups = [rng.choice(steps, rng.integers(2, 5), replace=False) for _ in range(steps // 3)]
    fastenings = [Fastening(group[:2], group[rng.integers(2) :]) for group in groups]
    masses, radii = rng.uniform(0.2, 3, (2, steps))
    return Gravity(masses, centres, radii, pairs, points, normals, fastenings, SIDES)


def held(gravity, placed, base, *sides):
    """The heaviest step of each piece that does not stay on all of these sides."""
    pieces = pieces_of(gravity, set(placed))
    staying = set(placed).intersection(*(staying_on(gravity, pieces, base, s) for s in sides))
    loose = [piece for piece in pieces if not piece <= staying]
    return tuple(sorted(max(sorted(piece), key=gravity.masses.__getitem__) for piece in loose))


def pieces_of(gravity, placed):
    pieces = [{step} for step in placed]
    for needs, members in gravity.fastenings:
        if placed >= set(needs) and (met := [p for p in pieces if p & {*needs, *members}]):
            pieces = [p for p in pieces if p not in met] + [set().union(*met)]
    return pieces


def staying_on(gravity, pieces, base, side):
    staying = next((piece for piece in pieces if base in piece), set())
    while more := [p for p in pieces if not p <= staying and is_carried(gravity, p, staying, side)]:
        staying = staying.union(*more)
    return staying


def is_carried(gravity, piece, staying, side):
    steps = sorted(piece)
    masses, centres = gravity.masses[steps], gravity.centres[steps]
    centre = np.average(centres, axis=0, weights=masses)
    squares = ((centres - centre) ** 2).sum(axis=1) + gravity.radii[steps] ** 2
    lever = LEVER * np.sqrt(np.average(squares, weights=masses))
    is_own, is_firm = np.isin(gravity.pairs, steps), np.isin(gravity.pairs, list(staying))
    signs = 1 * (is_own[:, 0] & is_firm[:, 1]) - (is_own[:, 1] & is_firm[:, 0])
    if not signs.any():
        return False
    forces = (signs[:, None] * gravity.normals)[signs != 0]
    moments = np.cross(gravity.points[signs != 0] - centre, forces) / lever
    columns = np.column_stack([forces, moments, np.full(len(forces), EFFORT)])
    return nnls(columns.T, np.array([*gravity.sides[side], 0, 0, 0, 0.0]))[1] <= SLACK

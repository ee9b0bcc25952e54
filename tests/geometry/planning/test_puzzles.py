"""Random interlocking puzzles of cubes, whose plans can be checked cell by cell."""

import random
from itertools import product

import numpy as np
import pytest
from manifold3d import Manifold, OpType

import deap_asp as asp
from deap_asp.geometry import Group
from examples.benchmarks.drawing import box
from tests.geometry.drawn import problem_from

SIDE = 4
STEPS = [sign * axis for axis in np.eye(3, dtype=int) for sign in (1, -1)]


def puzzle(rng):
    """Pieces grow at random into a cube. Some are called screws, and some cells stay empty."""
    cells = list(product(range(SIDE), repeat=3))
    names = [f"{rng.choice(['piece'] * 4 + ['screw'])}:{n}" for n in range(rng.randint(2, 9))]
    owner = dict(zip(rng.sample(cells, len(names)), names, strict=True))
    for _ in range(rng.choice([60, 300, 1000])):
        cell = rng.choice(list(owner))
        if (beside := tuple(rng.choice(STEPS) + cell)) in cells:
            owner.setdefault(beside, owner[cell])
    return {name: [cell for cell in owner if owner[cell] == name] for name in names}


def solid(cells):
    return Manifold.batch_boolean([box(cell, np.add(cell, 1)) for cell in cells], OpType.Add)


def passed(cells, move, others, sign):
    """The other pieces that lie in the path of a move along an axis."""
    own = np.array([cell for part in move.parts for cell in cells[part]])
    path = {tuple(c) for far in range(SIDE) for c in own + sign * far * np.array(move.vector)}
    return {other for other in others if path.intersection(cells[other])}


def check(cells, moves, parts, reverse):
    present = set(parts) if reverse else set()
    for move in moves:
        present -= set(move.parts)
        if max(map(abs, move.vector)) == 1:
            declared = {collision.against for collision in move.forced}
            assert passed(cells, move, present, 1 if reverse else -1) == declared
        if move.moves:
            check(cells, move.moves, move.parts, reverse)
        present |= set() if reverse else set(move.parts)


@pytest.mark.parametrize("seed", range(25))
def test_a_plan_declares_exactly_the_pieces_that_it_passes_through(seed):
    rng = random.Random(seed)
    cells = puzzle(rng)
    names = list(cells)
    given = {"base": rng.choice([None, *names])}
    if len(names) > 3 and rng.random() < 0.3:
        given["groups"] = [Group("group", rng.sample(names, 2), kept=rng.random() < 0.5)]
    problem = problem_from({name: solid(own) for name, own in cells.items()}, **given)
    for reverse, target in ((False, None), (True, None), (True, [rng.choice(names)])):
        result = asp.solve(problem, seed=seed, generations=1, reverse=reverse, target=target)
        moved = [part for move in result.moves for part in move.parts]
        assert set(target) <= set(moved) if target else sorted(moved) == sorted(names)
        check(cells, result.moves, names, reverse)
    if given["base"]:
        assert given["base"] in problem.assembly.steps[problem.assembly.order[0]]

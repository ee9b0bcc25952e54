"""Stepping python-fcl along the moves that a survey measured."""

import random
from functools import cache
from time import process_time
from typing import NamedTuple

import fcl
import numpy as np
from drawing import placed_vertices
from replay import collision_model

STEPS = 100
SAMPLE = 40
_MOST_CONTACTS = 1000


class Stepping(NamedTuple):
    seconds: float  # Of one core, scaled from the sample to all moves.
    agreement: float  # The share of the sample on which it says what the survey does.


def stepped(parts, survey, with_depth: bool) -> Stepping:
    """A move is blocked at the first touch, or else at the first contact deeper than allowed."""
    started, model_of = process_time(), cache(lambda m: collision_model(m.vertices, m.triangles))
    bodies = [fcl.CollisionObject(model_of(part.mesh)) for part in parts]
    building, seconds = process_time() - started, 0.0
    moves = random.Random(0).sample(survey.tried, min(SAMPLE, len(survey.tried)))
    request = fcl.CollisionRequest(_MOST_CONTACTS if with_depth else 1, enable_contact=with_depth)

    def is_blocked(own: int, other: int, shifts: np.ndarray, allowed: float) -> bool:
        for part in own, other:
            pose = parts[part].placement
            bodies[part].setTransform(fcl.Transform(pose[:3, :3], pose[:3, 3]))
        for place in parts[own].placement[:3, 3] + shifts:
            bodies[own].setTranslation(place)
            count = fcl.collide(bodies[own], bodies[other], request, found := fcl.CollisionResult())
            depths = (contact.penetration_depth for contact in found.contacts)
            if count and (not with_depth or max(depths) > allowed):
                return True
        return False

    verdicts = []
    for (axis, own, other), allowance in zip(moves, survey.allowances(moves), strict=True):
        way = survey.compass.axes[axis]
        mine, theirs = (placed_vertices(parts[part]) @ way for part in (own, other))
        span = max(theirs.min() - mine.max(), 0), max(theirs.max() - mine.min(), 0)
        shifts, started = np.linspace(*span, STEPS + 1)[1:, None] * way, process_time()
        verdicts.append(is_blocked(own, other, shifts, allowance.depth))
        seconds += process_time() - started
    agreement = np.mean(np.array(verdicts) == (np.array(survey.depths(moves, 0.0)) > 0))
    return Stepping(building + seconds * len(survey.tried) / len(moves), agreement)

"""Calls that compile the kernels for problems with gravity, which CAD planning needs too."""

from dataclasses import replace

import numpy as np

from ..kernels.rng import seeded
from ..model import Connector, Mode, Problem
from ..model.gravity import Gravity
from ..model.mode_costs import UP
from ..preparation import tables_of
from . import best_within
from .reordering import reorderer_of


def with_modes(problem: Problem, *, has_gravity: bool) -> Problem:
    """The problem with one mode for each step. Under gravity, nothing touches."""
    connectors = [replace(each, modes=[Mode("only", {UP: "+z"})]) for each in problem.connectors]
    ones = np.ones(len(problem)), np.ones((len(problem), 3)), np.ones(len(problem))
    none = np.zeros(0)
    gravity = Gravity(*ones, none, none, none, (), {"+z": (0, 0, 1)})
    return problem.replace(connectors=connectors, gravity=gravity if has_gravity else None)


def _four_steps() -> Problem:
    steps = [Connector(label, {"tool": label}) for label in "abcd"]
    return with_modes(Problem(steps), has_gravity=True)


def beam_with_gravity() -> None:
    """Find a first plan, and prove the best one."""
    best_within(_four_steps(), 1e9)  # With too little for the proof, it would anneal too.


def annealing_with_gravity() -> None:
    """Anneal briefly."""
    with seeded(0):
        reorderer_of(tables_of(_four_steps())).annealed(np.arange(4, dtype=np.int32), 1000, 0.2, 3)

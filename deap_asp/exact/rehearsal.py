"""A call that compiles the kernels for problems with gravity, which CAD planning needs too."""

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


def search_with_gravity() -> None:
    """Run the beam and the local search on four steps."""
    steps = [Connector(label, {"tool": label}) for label in "abcd"]
    problem = with_modes(Problem(steps), has_gravity=True)
    genes = np.array(problem.genes(best_within(problem, 1e6).order), np.int32)
    with seeded(0):
        reorderer_of(tables_of(problem)).annealed(genes, 1000, 0.2, 3)

"""The searches that need no DEAP: the beam and its bounds, and with gravity an annealing."""

from .beam import initBeam
from .budgeted import best_within

__all__ = ["best_within", "initBeam"]

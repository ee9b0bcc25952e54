"""The beam dynamic program, its class rules and its lower bounds."""

from .beam import initBeam
from .budgeted import best_within

__all__ = ["best_within", "initBeam"]

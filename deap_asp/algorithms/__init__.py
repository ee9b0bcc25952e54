"""The evolutionary loops, and the rules that stop them."""

from .genetic import eaGuided, eaMemetic
from .immune import eaImmune
from .stopping import Progress, Stagnation, Target, TimeLimit

__all__ = ["Progress", "Stagnation", "Target", "TimeLimit", "eaGuided", "eaImmune", "eaMemetic"]

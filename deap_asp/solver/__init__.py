"""From a problem to a plan, with no toolbox needed."""

from .solve import Interrupted, solve
from .tradeoffs import pareto

__all__ = ["Interrupted", "pareto", "solve"]

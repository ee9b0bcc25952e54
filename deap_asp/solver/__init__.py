"""From a problem to a plan, with no toolbox needed."""

from .front import Front
from .plan import Plan, Step
from .result import Milestone, Result
from .solve import Interrupted, solve
from .tradeoffs import pareto

__all__ = ["Front", "Interrupted", "Milestone", "Plan", "Result", "Step", "pareto", "solve"]

"""From a problem to a plan, with no toolbox needed."""

from .result import Milestone, Result
from .solve import Interrupted, solve

__all__ = ["Interrupted", "Milestone", "Result", "solve"]

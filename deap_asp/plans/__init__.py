"""What a user gets back."""

from .front import Front
from .plan import Plan, Step
from .result import Milestone, Result

__all__ = ["Front", "Milestone", "Plan", "Result", "Step"]

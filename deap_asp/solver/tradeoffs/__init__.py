"""The search for trade-offs between the attributes."""

from .pareto import pareto, pareto_limits

__all__ = ["pareto", "pareto_limits"]

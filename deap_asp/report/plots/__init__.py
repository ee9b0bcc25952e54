"""Pictures. Each function draws on an ``ax``, or on a new figure, and returns that ``ax``."""

from .bands import plot_plan
from .front import plot_front
from .graph import plot_precedence
from .matrix import plot_similarity
from .search import plot_convergence, plot_costs

__all__ = [
    "plot_convergence",
    "plot_costs",
    "plot_front",
    "plot_plan",
    "plot_precedence",
    "plot_similarity",
]

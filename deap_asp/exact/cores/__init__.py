"""Lower bounds for a product from the optimum of a *core*: some of its connectors."""

from .growth import Cores

__all__ = ["Cores"]

"""Problems by name or path: the bundled stapler, generated products, and files."""

from .generator import random_product
from .loading import load
from .stapler import stapler

__all__ = ["load", "random_product", "stapler"]

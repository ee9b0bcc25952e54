"""Problems by name or path: the bundled stapler, generated products, and files."""

from .generator import random_product
from .stapler import stapler

__all__ = ["random_product", "stapler"]

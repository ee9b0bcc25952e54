"""The bundled stapler, and generated products."""

from .generator import random_product
from .stapler import stapler

__all__ = ["random_product", "stapler"]

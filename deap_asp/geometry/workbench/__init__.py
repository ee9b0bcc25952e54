"""Problems for a person at a workbench, whose cost is estimated seconds."""

from .bench import Bench
from .candidates import with_products_apart
from .choosing import Chooser
from .seconds import SECONDS

__all__ = ["SECONDS", "Bench", "Chooser", "with_products_apart"]

"""Which lane bounds which problem."""

from ..model.search_tables import SearchTables
from .cores import Cores
from .cuts import Cuts


def bounder_of(tables: SearchTables, memory: float) -> Cores | Cuts | None:
    """Cores for a product and cuts for a matrix, if they fit into ``memory`` bytes."""
    return (Cores if tables.terms else Cuts).of(tables, memory)

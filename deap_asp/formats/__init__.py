"""Reading and writing files, one module a format."""

from .loading import load
from .objects import from_dataframe, from_networkx
from .saving import save
from .sequences import load_sequence

__all__ = ["from_dataframe", "from_networkx", "load", "load_sequence", "save"]

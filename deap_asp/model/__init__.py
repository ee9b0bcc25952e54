"""What is to be planned: connectors, their rules and the cost of changing over."""

from .connector import Connector
from .errors import AspError, CycleError, InfeasibleError, InputError, NoPlanError
from .mode import Mode
from .problem import Problem

__all__ = [
    "AspError",
    "Connector",
    "CycleError",
    "InfeasibleError",
    "InputError",
    "Mode",
    "NoPlanError",
    "Problem",
]

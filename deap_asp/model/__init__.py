"""What is to be planned: connectors, their precedence and the cost of changing over."""

from .connector import Connector
from .errors import AspError, CycleError, InfeasibleError, InputError
from .problem import Problem

__all__ = ["AspError", "Connector", "CycleError", "InfeasibleError", "InputError", "Problem"]

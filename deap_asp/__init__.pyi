from .model import AspError as AspError
from .model import Connector as Connector
from .model import InfeasibleError as InfeasibleError
from .model import InputError as InputError
from .model import Problem as Problem

__version__: str

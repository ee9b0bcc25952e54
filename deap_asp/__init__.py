"""Assembly sequence planning for DEAP.

The public names are listed in ``__init__.pyi``. They load on first use, so that the command line
can answer ``--help`` without importing Numba.
"""

import lazy_loader

from .pickling import redirect_moved_modules

__version__ = "0.3.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

redirect_moved_modules()
del redirect_moved_modules

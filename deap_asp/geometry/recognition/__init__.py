"""What a fitter sees in a product: fasteners, joints, bought-in units and fused bodies."""

from .fixings import Fixing, Joint
from .hardware import Hardware, recognise
from .makeup import MakeUp, Unit, make_up
from .names import HAND, SCREWS
from .units import groups_of

__all__ = [
    "HAND",
    "SCREWS",
    "Fixing",
    "Hardware",
    "Joint",
    "MakeUp",
    "Unit",
    "groups_of",
    "make_up",
    "recognise",
]

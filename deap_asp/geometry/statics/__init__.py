"""What keeps parts in place under gravity: their masses, contacts, fits, screws and bonds."""

from .statics import Statics
from .ties import BONDED, JOINTS, LOOSE, PRESSED, SCREWED

__all__ = ["BONDED", "JOINTS", "LOOSE", "PRESSED", "SCREWED", "Statics"]

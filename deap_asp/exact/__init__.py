"""The beam dynamic program, its class rules and its lower bounds."""

from .beam import Beam, initBeam

__all__ = ["Beam", "initBeam"]

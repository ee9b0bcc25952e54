"""The beam dynamic program, its class rules and its lower bounds."""

from .beam import initBeam

__all__ = ["initBeam"]

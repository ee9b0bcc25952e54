"""Sequences in files: saved plans, tables of steps and lists of ids."""

from .loading import load_sequence

__all__ = ["load_sequence"]

"""STEP."""

from pathlib import Path

from .tree import Node


def read_step(path: Path) -> Node:
    """The file's product tree."""
    from .occt import read

    return read(path)

"""Reading a CAD assembly as parts in assembled position. Libraries are imported only then."""

from .parts import Drawing
from .reading import is_cad, read_drawing, read_parts, source_files

__all__ = ["Drawing", "is_cad", "read_drawing", "read_parts", "source_files"]

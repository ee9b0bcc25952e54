"""Reading a CAD assembly as parts in assembled position. Libraries are imported only then."""

from .reading import is_cad, read_parts, source_files

__all__ = ["is_cad", "read_parts", "source_files"]

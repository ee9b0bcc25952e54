"""The largest assemblies accepted."""

from ...model.limits import MAX_MATRIX_ROWS, require_within

# Each part gets a row in the interference matrices.
MAX_PARTS = MAX_MATRIX_ROWS
# A repeated part counts each time.
MAX_TRIANGLES = 20_000_000
# All of an assembly's files together, unpacked.
MAX_BYTES = 512 * 2**20
MAX_DEPTH = 100
# Entries of the product tree, with those that hold nothing.
MAX_NODES = 1_000_000


def limit_parts(count: int) -> None:
    """Refuse too many parts."""
    require_within(count, MAX_PARTS, "parts")


def limit_triangles(count: int) -> None:
    """Refuse too many triangles."""
    require_within(count, MAX_TRIANGLES, "triangles")


def limit_bytes(count: int) -> None:
    """Refuse too much to read."""
    require_within(count, MAX_BYTES, "bytes (unpacked)")


def limit_tree(depth: int, nodes: int = 0) -> None:
    """Refuse a product tree that is too deep or too large."""
    require_within(depth, MAX_DEPTH, "levels of sub-assemblies")
    require_within(nodes, MAX_NODES, "entries in the product tree")

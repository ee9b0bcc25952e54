"""The largest assemblies accepted."""

from ...model.limits import MAX_MATRIX_ROWS

# Each part gets a row in the interference matrices.
MAX_PARTS = MAX_MATRIX_ROWS
# A repeated part counts each time.
MAX_TRIANGLES = 20_000_000
# All of an assembly's files together, unpacked.
MAX_BYTES = 2**30
MAX_DEPTH = 100

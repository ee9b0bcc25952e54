"""The largest problems and files accepted. A table over the most rows takes 200 MB."""

from .errors import InputError

MAX_CONNECTORS = 20_000
MAX_MATRIX_ROWS = 5_000
# Costs are a square table over the distinct attribute combinations.
MAX_COMBINATIONS = MAX_MATRIX_ROWS
# The beam numbers them in 16 bits.
MAX_OPTIONS_WITH_TRAVEL = 65_000
MAX_OPTIONS = 2_000_000
# Far below overflow, whatever is summed.
MAX_COST = 1e100

# Room for a matrix of the most rows, with costs of nine digits.
MAX_FILE_BYTES = 256 * 2**20
MAX_UNPACKED_BYTES = 100 * 2**20
MAX_TABLE_ROWS = 1_000_000
MAX_CELLS = (MAX_MATRIX_ROWS + 1) ** 2


def require_within(count: int, limit: int, what: str) -> None:
    """Refuse ``count`` of ``what`` if that is beyond ``limit``."""
    if count > limit:
        raise InputError(f"{count:,} {what} are more than the limit of {limit:,}")

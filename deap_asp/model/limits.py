"""The largest problems accepted. They keep the search's tables within a few hundred megabytes."""

from .errors import InputError

MAX_CONNECTORS = 20_000
MAX_MATRIX_ROWS = 5_000
# Costs are a square table over the distinct attribute combinations.
MAX_COMBINATIONS = MAX_MATRIX_ROWS
# Far below overflow, whatever is summed.
MAX_COST = 1e100


def require_within(count: int, limit: int, what: str) -> None:
    """Refuse ``count`` of ``what`` if that is beyond ``limit``."""
    if count > limit:
        raise InputError(f"{count:,} {what} are more than the limit of {limit:,}")

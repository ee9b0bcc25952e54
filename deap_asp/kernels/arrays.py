"""The array types that kernels share."""

from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Genes = NDArray[np.int32]
Floats = NDArray[np.float64]
# Unsigned, which spares Numba its test for negative indices.
Indices = NDArray[np.uint32]

# Casts for use in kernels. An index cast to `unsigned` is likewise spared that test.
signed: Any = np.int64
unsigned: Any = np.uint32

Arrays = TypeVar("Arrays", bound=NamedTuple)


class Graph(NamedTuple):
    """Successor and predecessor lists: gene ``g`` has ``succ[succ_start[g]:succ_start[g + 1]]``."""

    succ_start: Indices
    succ: Indices
    pred_start: Indices
    pred: Indices


def with_own_scratch(arrays: Arrays, *fields: str) -> Arrays:
    """The same tuple with copies of the fields that kernels write to, for use in any thread."""
    return arrays._replace(**{field: getattr(arrays, field).copy() for field in fields})

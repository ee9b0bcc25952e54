"""The array types that kernels share."""

from typing import Any, NamedTuple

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


class Graph(NamedTuple):
    """Successor and predecessor lists: gene ``g`` has ``succ[succ_start[g]:succ_start[g + 1]]``."""

    succ_start: Indices
    succ: Indices
    pred_start: Indices
    pred: Indices

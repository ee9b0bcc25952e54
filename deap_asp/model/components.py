"""The connected pieces of a graph. It has a module of its own, as SciPy takes a while to import."""

import numpy as np
from scipy.sparse import coo_array, csgraph

from ..kernels.arrays import Array


def components(first: Array, second: Array, count: int) -> Array:
    """The number of each node's piece, for ``count`` nodes with a link between each two ends."""
    graph = coo_array((np.ones(len(first), bool), (first, second)), (count, count))
    return csgraph.connected_components(graph, directed=False)[1]

"""Writing a kernel's result back into whatever kind of individual the user has."""

from array import array
from typing import Any

import numpy as np

from ..kernels.arrays import Genes
from ..model import InputError


def store(individual: Any, genes: Genes) -> None:
    """Make the individual hold ``genes``, which came from its `gene_array`."""
    if isinstance(individual, array):
        if individual.typecode != "i":  # Otherwise the two share their memory.
            individual[:] = array(individual.typecode, genes.tolist())
    elif isinstance(individual, np.ndarray):
        individual[:] = genes
    elif hasattr(individual, "__setitem__"):
        individual[:] = genes.tolist()
    else:
        raise InputError(
            f"operators work in place, and a {type(individual).__name__} cannot change"
        )

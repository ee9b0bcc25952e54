"""Turning whatever holds a sequence into the array that kernels take."""

from array import array
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..kernels.arrays import Genes
from .errors import InputError, some_of

_GENE = np.dtype(np.int32)


def gene_array(sequence: Any, gene_of: Callable[[str], int] | None = None) -> Genes:
    """The genes as contiguous 32-bit integers; ids are looked up with ``gene_of``.

    An ``array("i")`` or an ndarray of that layout is shared, not copied.
    """
    if isinstance(sequence, array) and sequence.typecode == "i":
        return np.frombuffer(sequence, _GENE)
    if isinstance(sequence, np.ndarray):
        if sequence.dtype == _GENE and sequence.ndim == 1 and sequence.flags.carray:
            return np.asarray(sequence)
        sequence = sequence.tolist()
    if isinstance(sequence, str | bytes) or not hasattr(sequence, "__iter__"):
        raise InputError(f"a sequence must be a list of genes or of ids, not {sequence!r}")
    items = sequence if isinstance(sequence, list) else list(sequence)
    if gene_of and items and all(isinstance(item, str) for item in items):
        items = [gene_of(item) for item in items]
    try:
        return np.frombuffer(array("i", items), _GENE)
    except (TypeError, OverflowError):
        raise InputError(f"genes must be integers from 0 to m − 1: {some_of(items)}") from None


def permutation_faults(genes: Genes, ids: Sequence[object]) -> str:
    """What keeps ``genes`` from holding each of ``ids`` once; empty if nothing does."""
    inside = (genes >= 0) & (genes < len(ids))
    counts = np.bincount(genes[inside], minlength=len(ids))
    faults = {
        "out of range": genes[~inside].tolist(),
        "repeated": [ids[gene] for gene in np.flatnonzero(counts > 1).tolist()],
        "missing": [ids[gene] for gene in np.flatnonzero(counts == 0).tolist()],
    }
    return "; ".join(f"{kind}: {some_of(items)}" for kind, items in faults.items() if items)

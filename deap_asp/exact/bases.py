"""The bases of a problem with gravity: the steps that may come first, and are then held fast."""

import numpy as np

from ..kernels.arrays import Array, Genes
from ..kernels.model.rule_lists import NEEDS
from ..model.gravity import Gravity
from ..model.rules import condition_lists, rows_of
from ..preparation.search_tables import SearchTables


def possible_bases(tables: SearchTables) -> Genes:
    """The genes with which an assembly can begin."""
    route = tables.routes.building
    rules, options = route.arrays.rules, rows_of(route.arrays.options)[:, 0]
    needs_nothing = np.diff(condition_lists(rules, NEEDS).start)[route.arrays.conditions] == 0
    is_free = (np.diff(route.graph.lists.pred_start) == 0) & (np.diff(rules.group_start) == 0)
    return np.intersect1d(np.flatnonzero(is_free), options[needs_nothing]).astype(np.int32)


def base_merits(gravity: Gravity) -> Array:
    """How likely each step is to be a good base: the more, the heavier and the more it touches."""
    pairs = np.unique(np.sort(gravity.pairs) @ [len(gravity), 1])
    touched = np.bincount(np.concatenate(np.divmod(pairs, len(gravity))), minlength=len(gravity))
    return (1 + touched) * np.sqrt(gravity.masses / gravity.masses.max())


def base_of(tables: SearchTables, genes: Genes | list[int]) -> int:
    """The first step of an assembly, or the last of a disassembly."""
    return int(genes[0 if tables.routes.building.step == 1 else -1])

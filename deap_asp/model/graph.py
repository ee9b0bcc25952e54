"""The precedence graph, on genes."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..kernels.arrays import Genes, Graph, Indices
from .errors import CycleError


class PrecedenceGraph:
    """Which genes come before which, as successor and predecessor lists (section 3.2).

    ``pairs`` holds ``(before, after)`` genes below ``size``; repeats are dropped. The arrays are
    shared with the kernels, which trust them: never write to them.
    """

    def __init__(self, size: int, pairs: ArrayLike) -> None:
        before, after = np.asarray(pairs, np.int64).reshape(-1, 2).T
        before, after = np.divmod(np.unique(before * size + after), size)
        self.size = size
        self.pairs: Indices = np.column_stack([before, after]).astype(np.uint32, order="C")
        self.lists = Graph(*grouped(before, after, size), *grouped(after, before, size))

    def successors(self, gene: int) -> list[int]:
        """The genes that directly need ``gene``."""
        start = self.lists.succ_start
        return self.lists.succ[start[gene] : start[gene + 1]].tolist()

    def predecessors(self, gene: int) -> list[int]:
        """The genes that ``gene`` directly needs."""
        start = self.lists.pred_start
        return self.lists.pred[start[gene] : start[gene + 1]].tolist()

    @cached_property
    def order(self) -> Genes:
        """A topological order. It leaves out whatever is on or behind a cycle."""
        waiting = np.diff(self.lists.pred_start).tolist()
        order = [gene for gene in range(self.size) if not waiting[gene]]
        for gene in order:
            for successor in self.successors(gene):
                waiting[successor] -= 1
                if not waiting[successor]:
                    order.append(successor)
        return np.array(order, np.int32)

    def needed_for(self, genes: Iterable[int]) -> list[int]:
        """These genes, and all that must come before them."""
        needed = set(genes)
        for gene in self.order[::-1].tolist():
            if gene in needed:
                needed.update(self.predecessors(gene))
        return sorted(needed)

    def require_acyclic(self, ids: Sequence[str]) -> None:
        """Raise a `CycleError` that lists a cycle's members in order, if there is one."""
        stuck = set(range(self.size)).difference(self.order.tolist())
        if not stuck:
            return
        # Each stuck gene has a stuck predecessor, so a walk backwards must meet itself.
        steps: dict[int, int] = {}
        gene = min(stuck)
        while gene not in steps:
            steps[gene] = len(steps)
            gene = next(other for other in self.predecessors(gene) if other in stuck)
        cycle = list(steps)[steps[gene] :][::-1]
        first = cycle.index(min(cycle))
        members = tuple(ids[gene] for gene in cycle[first:] + cycle[:first])
        error = CycleError("the precedence has a cycle: " + " before ".join([*members, members[0]]))
        error.members = members
        raise error


def grouped(keys: ArrayLike, values: ArrayLike, size: int) -> tuple[Indices, Indices]:
    """Sort values by key. Return where each key below ``size`` starts, and the sorted values."""
    start = np.zeros(size + 1, np.uint32)
    start[1:] = np.cumsum(np.bincount(keys, minlength=size))
    return start, np.asarray(values, np.uint32)[np.argsort(keys, kind="stable")]

"""What a sweep of the beam walks through: a matrix or a product, forwards or backwards."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np

from ..kernels.arrays import with_own_scratch
from ..kernels.beam.by_class import Classes, expand_classes
from ..kernels.beam.by_link import Links, expand_links
from ..model.graph import PrecedenceGraph
from ..model.search_tables import SearchTables
from .choice_space import choice_spaces
from .rules import allows_class_rules
from .streak_tables import random_guide, streaks_of, turned


class Space(Protocol):
    """The states of a dynamic program over (genes placed, last class)."""

    graph: PrecedenceGraph
    #: The class before the first gene.
    depot: int
    #: What every sequence costs beyond what its states count.
    offset: float
    expand: Callable[..., int]

    def arrays(self) -> Any:
        """The first argument of ``expand``, for one sweep."""

    def sequence(self, moves: list[int]) -> list[int]:
        """The problem's genes, in order, that a sweep's moves stand for."""


def spaces_of(tables: SearchTables) -> Sequence[Space]:
    """The one or two spaces that suit the problem; for a plain one, forwards and backwards."""
    if tables.choices:
        return choice_spaces(tables)
    return [(ProductSpace if tables.terms else MatrixSpace)(tables, step) for step in (1, -1)]


class MatrixSpace:
    """Costs are the assignment relaxation's reduced ones, so each is a bound and a fair guide."""

    def __init__(self, tables: SearchTables, step: int) -> None:
        self.graph = PrecedenceGraph(tables.graph.size, tables.graph.pairs[:, ::step])
        self.depot = self.graph.size
        self.offset, reduced, _ = tables.relaxation
        self.expand: Callable[..., int] = expand_links
        self._links = Links(self.graph.lists, turned(reduced, step))
        self._step = step

    def arrays(self) -> Links:
        return self._links

    def sequence(self, moves: list[int]) -> list[int]:
        return moves[:: self._step]


class ProductSpace:
    """Genes are renumbered class by class, so that a bit set lists ready classes together."""

    def __init__(self, tables: SearchTables, step: int) -> None:
        size = tables.graph.size
        self._step = step
        self._genes = np.argsort(tables.classes[:-1], kind="stable")
        self.graph = PrecedenceGraph(size, np.argsort(self._genes)[tables.graph.pairs[:, ::step]])
        self.depot = len(tables.units) - 1
        self.offset = 0.0
        self.expand: Callable[..., int] = expand_classes

        classes, units = tables.classes[self._genes], turned(tables.units, step)
        options = np.column_stack([np.arange(size), classes])
        streaks, credits = streaks_of(tables, self.graph, step, options)
        if allows_class_rules(tables):
            groups, switch = classes, units
        else:
            groups, switch = np.arange(size, dtype=np.uint32), units[:0]
        scratch = np.zeros((5, size + 1), np.uint32)
        self._arrays = Classes(
            self.graph.lists, classes, groups, units, switch, credits, streaks, *scratch
        )

    def arrays(self) -> Classes:
        streaks, credits = random_guide(self._arrays.streaks, self._arrays.credits)
        arrays = with_own_scratch(self._arrays, "ready", "group_start", "kinds", "taken", "freed")
        return arrays._replace(streaks=streaks, credits=credits)

    def sequence(self, moves: list[int]) -> list[int]:
        groups = self._arrays.groups.tolist()
        waiting = np.diff(self.graph.lists.pred_start).tolist()
        ready, order = defaultdict(list), []
        for gene, count in enumerate(waiting):
            if not count:
                ready[groups[gene]].append(gene)
        for move in moves:
            for gene in ready[groups[move]]:  # The list grows as the group frees more of itself.
                order.append(gene)
                for successor in self.graph.successors(gene):
                    waiting[successor] -= 1
                    if not waiting[successor]:
                        ready[groups[successor]].append(successor)
            del ready[groups[move]]
        return self._genes[order[:: self._step]].tolist()

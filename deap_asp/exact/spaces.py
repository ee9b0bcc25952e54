"""What a pass of the beam walks through: a matrix or a product, forwards or backwards."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np

from ..kernels.arrays import Floats, Indices, with_own_scratch
from ..kernels.beam.by_class import Classes, expand_classes
from ..kernels.beam.by_link import Links, expand_links
from ..kernels.beam.cuts.finding import AFTER, BEFORE, TAILS
from ..model.graph import PrecedenceGraph
from ..model.implied import descendants
from ..preparation.routes import bit_set
from ..preparation.search_tables import SearchTables
from .choice_space import choice_spaces
from .class_rules import allows_class_rules
from .cuts import PricedCuts
from .holding_space import HoldingSpace
from .streak_tables import oriented, random_guide, streaks_of

# Passes of a matrix look ahead if this share of its links is possible, at that many for each gene.
_LOOSE, _NEAR, _MOST_LOOKED_AHEAD = 0.25, 24, 1000


class Space(Protocol):
    """The states of a dynamic program over (genes placed, last class)."""

    graph: PrecedenceGraph
    #: The class before the first gene.
    depot: int
    #: What every sequence costs beyond what its states count.
    offset: float
    expand: Callable[..., int]

    def arrays(self) -> Any:
        """The first argument of ``expand``, for one pass."""

    def sequence(self, moves: list[int]) -> list[int]:
        """The problem's genes, in order, that a pass's moves stand for."""


def spaces_of(tables: SearchTables) -> Sequence[Space]:
    """The one or two spaces that suit the problem; for a plain one, forwards and backwards."""
    if tables.workbench:
        return [HoldingSpace(tables, route) for route in tables.routes.promising]
    if tables.choices:
        return choice_spaces(tables)
    return [
        (MatrixSpace if tables.is_plain_matrix else ProductSpace)(tables, step) for step in (1, -1)
    ]


class MatrixSpace:
    """The beam's states for a cost matrix, forwards or backwards.

    Its costs are a relaxation's reduced ones, so each is a bound and a fair guide.
    """

    def __init__(self, tables: SearchTables, step: int, priced: PricedCuts | None = None) -> None:
        priced = priced or PricedCuts.none(tables)
        self.graph = PrecedenceGraph(tables.graph.size, tables.graph.pairs[:, ::step])
        self.depot = self.graph.size
        self.offset, self.has_cuts = priced.offset, len(priced.cuts) > 0
        self.expand: Callable[..., int] = expand_links
        self._links = _links(self.graph, priced if step == 1 else priced.oriented())
        self._step = step

    def arrays(self) -> Links:
        return with_own_scratch(self._links, "marks", "changes")

    def sequence(self, moves: list[int]) -> list[int]:
        return moves[:: self._step]


def _links(graph: PrecedenceGraph, priced: PricedCuts) -> Links:
    flags = priced.cuts[:, :-1].T
    before, after, tails = ((flags & flag) > 0 for flag in (BEFORE, AFTER, TAILS))
    keeping = np.zeros_like(after)
    if len(priced.cuts):
        # Those of the genes after that all the others' descendants follow too.
        later = descendants(graph).astype(np.float32)
        beyond = later.T @ after > 0
        keeping = after & (later @ beyond == beyond.sum(axis=0))
    sets = bit_set(np.stack([before, after, keeping, tails], axis=1))
    marks = np.zeros(sets.shape[1:], np.uint64)
    changes = np.zeros((2, graph.size + 1))
    return Links(
        graph.lists,
        priced.costs,
        priced.slack,
        priced.prices,
        sets,
        marks,
        *_nearest(priced.slack),
        changes,
    )


def _nearest(slack: Floats) -> tuple[Indices, Floats]:
    """Each gene's cheapest links in and out. Where few links are possible, they tell too little."""
    is_possible = slack < np.inf
    if len(slack) > _MOST_LOOKED_AHEAD or is_possible.mean() < _LOOSE:
        return np.zeros((2, 0, 0), np.uint32), np.zeros((2, 0, 0))
    both = np.array([slack.T, slack])
    both[0, :, -1] = np.inf  # The depot is behind.
    near = np.argsort(both, kind="stable")[:, :, :_NEAR].astype(np.uint32, order="C")
    return near, np.minimum(np.take_along_axis(both, near, 2), slack[is_possible].max())


class ProductSpace:
    """The beam's states for a product without choices, forwards or backwards.

    Genes are renumbered class by class, so that a bit set lists ready classes together.
    """

    def __init__(self, tables: SearchTables, step: int) -> None:
        size = tables.graph.size
        self._step = step
        self._genes = np.argsort(tables.classes[:-1], kind="stable")
        self.graph = PrecedenceGraph(size, np.argsort(self._genes)[tables.graph.pairs[:, ::step]])
        self.depot = len(tables.units) - 1
        self.offset = 0.0
        self.expand: Callable[..., int] = expand_classes

        classes, units = tables.classes[self._genes], oriented(tables.units, step)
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

"""Local search by segment exchange. It lowers ``problem.cost``, whatever the fitness measures."""

import random
from collections.abc import Callable
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from ..kernels.annealing import anneal, descend
from ..kernels.arrays import Genes
from ..kernels.exchange import PENDING, WORK, Landscape, Walk
from ..kernels.rng import draw_seed
from ..model import Problem
from ..model.genes import gene_array
from ..model.graph import grouped
from ..model.instance import Instance
from .containers import store

T = TypeVar("T")

_NEIGHBOURS = 128
LP = dict(horizon=50, back=10, skip=1)
LM = {}
_SLICE = 2_000_000
_LANDSCAPES: WeakKeyDictionary[Problem, Landscape] = WeakKeyDictionary()


def mutDescent(ind: T, problem: Problem, *, halt: Callable[[], bool] | None = None) -> tuple[T]:
    """Swap neighbouring stretches for as long as that lowers the cost, in place."""
    genes = problem._feasible(gene_array(ind))
    walk = _walk(genes)
    _descend_fully(_landscape(problem), walk, halt)
    genes[:] = walk.order[1:-1]
    store(ind, genes)
    return (ind,)


def mutAnneal(
    ind: T,
    problem: Problem,
    work: int = 10_000_000,
    heat: float = 0.3,
    reach: int = 10,
    *,
    halt: Callable[[], bool] | None = None,
) -> tuple[T]:
    """Mature a sequence, in place."""
    genes = problem._feasible(gene_array(ind))
    land, walk = _landscape(problem)._replace(**(LP if problem.attributes else LM)), _walk(genes)
    _descend_fully(land, walk, halt)
    best, figures = walk.order.copy(), np.zeros(3)
    stages, start = max(20, work // _SLICE), walk.counts[WORK]
    for stage in range(1, stages + 1):
        if halt and halt():
            break
        anneal(
            land,
            walk,
            best,
            figures,
            heat * (1 - stage / stages),
            reach,
            start + work * stage // stages,
        )
    genes[:] = best[1:-1]
    store(ind, genes)
    return (ind,)


def _descend_fully(land: Landscape, walk: Walk, halt: Callable[[], bool] | None) -> None:
    gain = 1.0
    while gain:
        walk.pending[:] = np.roll(walk.order[:-1], random.randrange(len(walk.pending)))
        walk.is_pending[:] = True
        walk.counts[PENDING] = len(walk.pending)
        gain = 0.0
        while walk.counts[PENDING]:
            if halt and halt():
                return
            gain += descend(land, walk, walk.counts[WORK] + _SLICE)


def _walk(genes: Genes) -> Walk:
    size = len(genes)
    order = np.full(size + 2, size, np.uint32)
    order[1:-1] = genes
    place = np.empty(size + 1, np.uint32)
    place[order[:-1]] = np.arange(size + 1)
    return Walk(
        order,
        place,
        pending=np.empty(size + 1, np.uint32),
        is_pending=np.zeros(size + 1, bool),
        journal=np.empty((1000, 3), np.uint32),
        spare=np.empty(size, np.uint32),
        counts=np.zeros(3, np.int64),
        rng=np.array([draw_seed()], np.uint64),
    )


def _landscape(problem: Problem) -> Landscape:
    if problem not in _LANDSCAPES:
        instance = Instance.of(problem)
        table = instance.units if instance.terms else instance.relaxation.reduced
        near = np.argsort(table, axis=1, kind="stable")[:, :_NEIGHBOURS].astype(np.uint32)
        members = grouped(instance.classes, np.arange(len(instance.classes)), len(table))
        _LANDSCAPES[problem] = Landscape(
            instance.graph.lists, instance.classes, table, near, *members, 99999, 99999, 99999, 0
        )
    return _LANDSCAPES[problem]

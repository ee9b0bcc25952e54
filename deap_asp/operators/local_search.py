"""Local search by segment exchange. It lowers ``problem.cost``, whatever the fitness measures."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ..exact.reordering import reorderer_of
from ..kernels.arrays import Array, Genes
from ..kernels.operators.annealing import anneal, descend
from ..kernels.operators.exchange import PENDING, WORK, Neighbourhood, Walk
from ..kernels.rng import chance, draw_seed
from ..model import Problem
from ..model.checks import require_count, require_number
from ..model.genes import gene_array
from ..model.problem import require_problem
from ..pickling import public
from ..preparation import tables_of
from .containers import store
from .neighbourhoods import improve_in_place

T = TypeVar("T")

# The steps of work that an effort of 1 buys for each connector, and a step's nanoseconds.
_STEPS_A_CONNECTOR, _WORK_A_STEP = 10_000, 6
# With gravity a try is far dearer, so an effort buys this many times the work.
_GRAVITY_EFFORT = 10
# The most steps between two calls of `halt`.
_SLICE = 2_000_000
_LEAST_STAGES = 20
_JOURNAL = 1000
# With choices, values and branches are picked afresh this often in an annealing.
_TURNS = 4


@public
def mutDescent(ind: T, problem: Problem, *, halt: Callable[[], bool] | None = None) -> tuple[T]:
    """Swap neighbouring stretches for as long as that lowers the cost, in place.

    The move is Gambardella and Dorigo's SOP-3-exchange: each stretch keeps its direction, so three
    links change. New links are looked for among a connector's 128 cheapest kinds of follower. With
    choices, this takes turns with picking the values afresh. With gravity, a few steps at a time
    move forwards or back instead, until a round of random tries along the order gains nothing.

    Parameters
    ----------
    ind
        A feasible sequence.
    problem
        The product.
    halt
        Asked every few hundredths of a second. Once it returns true, the search ends early.
    """
    require_problem(problem)
    genes = _feasible(ind, problem)

    def descended(moves: Neighbourhood, genes: Genes) -> Array:
        walk = _walk(genes)
        _descend_fully(moves, walk, halt)
        return walk.order[1:-1]

    if problem.gravity is None:
        improve_in_place(problem, genes, descended, None, halt)
    else:
        genes[:] = reorderer_of(tables_of(problem)).descended(genes, halt)
    store(ind, genes)
    return (ind,)


@public
def mutAnneal(
    ind: T,
    problem: Problem,
    effort: float = 1.0,
    heat: float = 0.2,
    reach: int = 10,
    *,
    focus: float = 0.0,
    halt: Callable[[], bool] | None = None,
) -> tuple[T]:
    """Mature a sequence by simulated annealing, in place. It never ends worse than it began.

    Again and again: make two random swaps of short stretches, descend as `mutDescent` does, and
    accept the outcome or undo it. The temperature falls to zero.

    Parameters
    ----------
    ind
        A feasible sequence.
    problem
        The product.
    effort
        How long to go on. It is counted, not timed: 1 takes about 0.06 ms a connector, and
        ten times that with gravity.
    heat
        The first temperature, as a share of the usual worsening.
    reach
        The longest stretch of a random swap.
    focus
        The share of tries that instead move a dear link along, by swaps that make cheap ones. That
        suits a matrix in which few links are cheap.
    halt
        As for `mutDescent`.
    """
    require_problem(problem)
    work = int(require_number("effort", effort, most=1e9) * _STEPS_A_CONNECTOR * len(problem))
    heat, reach = require_number("heat", heat), min(require_count("reach", reach, 1), len(problem))
    focus = require_number("focus", focus, most=1)
    genes = _feasible(ind, problem)
    turns = _TURNS if problem.has_choices else 1

    def annealed(moves: Neighbourhood, genes: Genes) -> Array:
        if problem.attributes and problem.encoding.costs.surcharges.travel is None:
            # A product has so many equal links that many short looks beat a few thorough ones.
            moves = moves._replace(ahead=50, behind=10, spares_streaks=True)
        return _annealed(moves, genes, work // turns, heat, reach, focus, halt)

    if problem.gravity is None:
        improve_in_place(problem, genes, annealed, turns, halt)
    else:
        reorderer = reorderer_of(tables_of(problem))
        genes[:] = reorderer.annealed(genes, int(work_of(effort, problem)), heat, reach, halt)
    store(ind, genes)
    return (ind,)


def work_of(effort: float, problem: Problem) -> float:
    """The work of one annealing, in about nanoseconds."""
    work = effort * _STEPS_A_CONNECTOR * _WORK_A_STEP * len(problem)
    return work if problem.gravity is None else _GRAVITY_EFFORT * work


def _annealed(
    moves: Neighbourhood,
    genes: Genes,
    work: int,
    heat: float,
    reach: int,
    focus: float,
    halt: Callable[[], bool] | None,
) -> Array:
    walk = _walk(genes)
    _descend_fully(moves, walk, halt)
    best, figures = walk.order.copy(), np.zeros(3)
    stages, start = max(_LEAST_STAGES, work // _SLICE), int(walk.counts[WORK])
    for stage in range(1, stages + 1):
        if halt and halt():
            break
        cooled, limit = heat * (1 - stage / stages), start + work * stage // stages
        anneal(moves, walk, best, figures, cooled, reach, focus, limit)
    return best[1:-1]


def _feasible(ind: object, problem: Problem) -> Genes:
    genes = gene_array(ind)
    problem.cost(genes)
    return genes


def _descend_fully(moves: Neighbourhood, walk: Walk, halt: Callable[[], bool] | None) -> None:
    """Look at every gene, until a whole round gains nothing."""
    gain = 1.0
    while gain:
        walk.pending[:] = np.roll(walk.order[:-1], chance().randrange(len(walk.pending)))
        walk.is_pending[:] = True
        walk.counts[PENDING] = len(walk.pending)
        gain = 0.0
        while walk.counts[PENDING]:
            if halt and halt():
                return
            gain += descend(moves, walk, walk.counts[WORK] + _SLICE)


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
        journal=np.empty((_JOURNAL, 3), np.uint32),
        spare=np.empty(size, np.uint32),
        counts=np.zeros(3, np.int64),
        rng=np.array([draw_seed()], np.uint64),
    )

"""Turning any permutation into a feasible sequence."""

import numpy as np

from ..exact.feasibility import first_plan
from ..kernels.arrays import Genes
from ..kernels.operators.construction import restore_precedence
from ..kernels.rng import draw_seed
from ..model import Problem
from ..preparation import tables_of

_ATTEMPTS = 4


def make_feasible(problem: Problem, genes: Genes, parent: Genes | None = None) -> None:
    """Reorder in place, reading the genes as priorities. A feasible sequence stays as it is.

    At a dead end, the rules take the branches that a feasible parent took, or else a known plan.
    """
    encoding, choices = problem.encoding, problem.encoding.choices
    if not (choices and encoding.is_restricted):
        if not restore_precedence(encoding.graph.lists, genes):
            encoding.refuse(genes)
        return
    if choices.accepts(genes):
        return
    order = _arranged(problem, encoding.numbering.permutation(genes))
    if order is None:
        guide = parent if parent is not None and choices.accepts(parent) else first_plan(problem)
        restore_precedence(choices.secured(guide, draw_seed()).lists, genes)
        order = genes if choices.accepts(genes) else guide
    genes[:] = order


def random_order(problem: Problem, is_greedy: bool = False) -> Genes:
    """A feasible sequence of a problem with choices."""
    rng = np.random.default_rng(draw_seed())
    for _ in range(_ATTEMPTS):
        genes = rng.permutation(len(problem)).astype(np.int32)
        if (order := _arranged(problem, genes, is_greedy)) is not None:
            return order
    make_feasible(problem, genes)
    return genes


def _arranged(problem: Problem, genes: Genes, is_greedy: bool = False) -> Genes | None:
    orders = (route.arranged(genes, is_greedy) for route in tables_of(problem).routes.promising)
    return next((order for order in orders if order is not None), None)

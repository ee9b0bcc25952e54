"""Problems made from another: finishing a begun assembly, and taking a product apart."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from .connector import Connector
from .directions import DIRECTION, opposite
from .errors import InfeasibleError, InputError
from .graph import PrecedenceGraph
from .problem import Problem


def beginning_with(problem: Problem, done: Sequence[int]) -> Problem:
    """The same genes and costs, with pairs added so that every sequence begins with ``done``."""
    if not done:
        return problem
    _require_possible(problem, done)
    rest = sorted(set(range(len(problem))).difference(done))
    added = np.array([*pairwise(done), *((done[-1], gene) for gene in rest)], np.int64)
    pairs = np.vstack([problem.encoding.graph.pairs, added.reshape(-1, 2)])
    return Problem._encoded(replace(problem.encoding, graph=PrecedenceGraph(len(problem), pairs)))


def _require_possible(problem: Problem, done: Sequence[int]) -> None:
    placed: set[int] = set()
    for step, gene in enumerate(done, 1):
        label = problem.ids[gene]
        if gene in placed:
            raise InputError(f"the steps done list {label} twice")
        for needed in problem.encoding.graph.predecessors(gene):
            if needed not in placed:
                raise InfeasibleError(
                    f"the steps done are impossible at step {step}: "
                    f"{problem.ids[needed]} must come before {label}"
                )
        placed.add(gene)


def disassembly(problem: Problem, targets: Sequence[int] = ()) -> Problem:
    """Precedence reversed and axes flipped; with targets, only they and what is in their way.

    Changeovers stay as listed: going from one tool to another costs the same in either job.
    """
    if not problem.attributes:
        raise InputError(
            f"{problem.name} is a cost matrix, which does not say what taking it apart costs; "
            "reverse needs a product table"
        )
    kept = _with_descendants(problem, targets) if targets else range(len(problem))
    ids = {problem.ids[gene] for gene in kept}
    return Problem(
        [_flipped(problem.connectors[gene]) for gene in kept],
        [(after, before) for before, after in problem.precedence if before in ids],
        weights=problem.weights,
        changeovers=problem.changeovers,
        name=problem.name,
    )


def _with_descendants(problem: Problem, genes: Sequence[int]) -> list[int]:
    reached = set(genes)
    for gene in problem.encoding.graph.order.tolist():
        if gene in reached:
            reached.update(problem.encoding.graph.successors(gene))
    return sorted(reached)


def _flipped(connector: Connector) -> Connector:
    attributes, details = (
        {
            name: opposite(value) if name.casefold() == DIRECTION else value
            for name, value in columns.items()
        }
        for columns in (connector.attributes, connector.details)
    )
    return replace(connector, attributes=attributes, details=details)


def reweighted(problem: Problem, weights: Sequence[float]) -> Problem:
    """The same genes, where a change of each attribute costs its weight and nothing else does."""
    by_name = dict(zip(problem.attributes, weights, strict=True))
    return Problem(problem.connectors, problem.precedence, weights=by_name, name=problem.name)

"""Putting equal parts in a row where that costs nothing, so that they read as "4 × screw"."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby

import numpy as np

from ..kernels.arrays import Floats
from ..model import Problem
from ..model.choices import Choices
from ..model.genes import gene_array
from ..model.graph import PrecedenceGraph
from .budgeted import on_heaviest_base


def with_equal_parts_together(problem: Problem, genes: Sequence[int]) -> list[int]:
    """A feasible order of a CAD assembly, rearranged so that equal parts follow each other."""
    assembly, encoding, order = problem.assembly, problem.encoding, gene_array(genes)
    # A trial is given no shapes.
    if assembly is None or not assembly.parts or problem.travel is not None:
        return list(genes)
    shapes = [frozenset(assembly.parts[x].mesh for x in assembly.steps[i]) for i in problem.ids]
    if problem.gravity is not None:
        return _at_a_bench(problem, on_heaviest_base(problem, list(genes)), shapes)
    graph, made = encoding.graph, len(genes)
    if choices := encoding.choices:
        graph = choices.secured(order, 0, choices.pick(order).places)
        made = choices.steps_made(order) if encoding.targets else made
    values = dict(zip(genes, encoding.codes(order).tolist(), strict=False))
    streaks = (list(streak) for _, streak in groupby(genes[:made], values.get))
    tidy = [*(gene for streak in streaks for gene in _rows(streak, shapes, graph)), *genes[made:]]
    # Another order may allow better values, or reach a target sooner, and the search's record
    # would then not hold.
    return tidy if problem.cost(tidy) == problem.cost(genes) else list(genes)


def _at_a_bench(problem: Problem, genes: list[int], shapes: Sequence[Hashable]) -> list[int]:
    """Rows of equal parts that go in alike, each taken from one part to the nearest next."""
    choices, gravity = problem.encoding.choices, problem.gravity
    assert choices and gravity is not None  # noqa: PT018
    values = dict(zip(genes, problem.encoding.codes(gene_array(genes)).tolist(), strict=True))
    kinds = [(shape, *values[gene]) for gene, shape in enumerate(shapes)]
    genes, start = _joined_rows(genes, kinds, choices), 0
    cost = choices.pick(gene_array(genes)).total
    for row in [list(row) for _, row in groupby(genes, kinds.__getitem__)]:
        path = _nearest_first(row, genes[max(0, start - 1)], gravity.centres)
        order = [*genes[:start], *path, *genes[start + len(row) :]]
        if path != row and choices.pick(gene_array(order)).total == cost:
            genes = order
        start += len(row)
    return genes


def _nearest_first(row: list[int], last: int, centres: Floats) -> list[int]:
    left, path = row.copy(), [last]
    while left:
        distances = np.linalg.norm(centres[left] - centres[path[-1]], axis=1)
        path.append(left.pop(int(distances.argmin())))
    return path[1:]


def _joined_rows(genes: list[int], kinds: Sequence[Hashable], choices: Choices) -> list[int]:
    """Join each row of equal parts to the next of its kind, wherever the cost stays the same.

    With gravity any move may change what is held, so each is scored.
    """
    cost, end = choices.pick(gene_array(genes)).total, 1
    while end < len(genes):
        kind, start = kinds[genes[end - 1]], end - 1
        while start and kinds[genes[start - 1]] == kind:
            start -= 1
        found = next((at for at in range(end, len(genes)) if kinds[genes[at]] == kind), end)
        stop = next((at for at in range(found, len(genes)) if kinds[genes[at]] != kind), len(genes))
        before, row, between = genes[:start], genes[start:end], genes[end:found]
        pulled = [*before, *row, *genes[found:stop], *between, *genes[stop:]]
        pushed = [*before, *between, *row, *genes[found:]]
        for order in (pulled, pushed) if between else ():
            if choices.pick(gene_array(order)).total == cost:
                genes, end = order, start
                break
        end += 1
    return genes


def _rows(streak: list[int], kinds: Sequence[Hashable], graph: PrecedenceGraph) -> Iterator[int]:
    """Next comes the first kind that can be finished, or else what can be done of the first."""
    waits = {gene: set(graph.predecessors(gene)).intersection(streak) for gene in streak}
    while waits:
        rows = defaultdict(list)
        for gene in waits:
            rows[kinds[gene]].append(gene)
        whole = (
            row for row in rows.values() if set().union(*map(waits.__getitem__, row)) <= set(row)
        )
        for gene in next(whole, next(iter(rows.values()))):
            if not waits[gene]:
                yield gene
                del waits[gene]
                for earlier in waits.values():
                    earlier.discard(gene)

"""Putting equal parts in a row where that costs nothing, so that they read as "4 × screw"."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby

from ..model import Problem
from ..model.genes import gene_array
from ..model.graph import PrecedenceGraph


def with_equal_parts_together(problem: Problem, genes: Sequence[int]) -> list[int]:
    """A feasible order of a CAD assembly, rearranged within each streak of equal values."""
    assembly, encoding, order = problem.assembly, problem.encoding, gene_array(genes)
    # A trial is given no shapes.
    if assembly is None or not assembly.parts or problem.travel is not None:
        return list(genes)
    graph, made = encoding.graph, len(genes)
    if choices := encoding.choices:
        graph = choices.secured(order, 0, choices.pick(order).places)
        made = choices.steps_made(order) if encoding.targets else made
    shapes = [frozenset(assembly.parts[x].mesh for x in assembly.steps[i]) for i in problem.ids]
    values = dict(zip(genes, encoding.codes(order).tolist(), strict=False))
    streaks = (list(streak) for _, streak in groupby(genes[:made], values.get))
    tidy = [*(gene for streak in streaks for gene in _rows(streak, shapes, graph)), *genes[made:]]
    # Another order may allow better values, or reach a target sooner, and the search's record
    # would then not hold.
    return tidy if problem.cost(tidy) == problem.cost(genes) else list(genes)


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

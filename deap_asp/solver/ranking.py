"""The several cheapest sequences of a small plain problem, by a dynamic program."""

from collections import defaultdict
from collections.abc import Sequence

from .run import Run

# A few tenths of a second.
_MOST_STEPS = 300_000
_MOST_CONNECTORS = 200

#: By pattern, a beginning's cost and its genes.
_Beginnings = dict[tuple[int, ...], tuple[float, tuple[int, ...]]]


def cheapest_sequences(run: Run, count: int, kinds: Sequence[int]) -> list[list[int]]:
    """The ``count`` cheapest sequences with distinct patterns; none if that is too much work.

    A pattern is the ``kinds`` of a sequence's genes. Beginnings that hold the same genes and end
    on the same class have the same endings, so only the cheapest ``count`` of them are needed.
    """
    problem, steps = run.problem, 0
    if len(problem) > _MOST_CONNECTORS or problem.has_choices:
        return []
    genes = range(len(problem))
    needs = [
        sum(1 << other for other in problem.encoding.graph.predecessors(gene)) for gene in genes
    ]
    classes, table = (
        problem.encoding.costs.classes.tolist(),
        problem.encoding.costs.scoring[0].tolist(),
    )
    layer: dict[tuple[int, int], _Beginnings] = {(0, 0): {(): (0.0, ())}}
    for _ in genes:
        following: dict[tuple[int, int], _Beginnings] = defaultdict(dict)
        for (placed, last), beginnings in layer.items():
            kept = _cheapest(beginnings, count)
            for gene in genes:
                if placed >> gene & 1 or needs[gene] & ~placed:
                    continue
                run.check()
                if (steps := steps + len(kept)) > _MOST_STEPS:
                    return []
                link = table[last][classes[gene]] if placed else 0.0
                longer = following[placed | 1 << gene, classes[gene]]
                for pattern, (cost, beginning) in kept.items():
                    longer[(*pattern, kinds[gene])] = cost + link, (*beginning, gene)
        layer = following
    complete = {pattern: entry for ending in layer.values() for pattern, entry in ending.items()}
    return [list(sequence) for _, sequence in _cheapest(complete, count).values()]


def _cheapest(beginnings: _Beginnings, count: int) -> _Beginnings:
    return dict(sorted(beginnings.items(), key=lambda item: item[1])[:count])

"""Laying a precedence graph out in layers."""

from statistics import fmean

from ...model.graph import PrecedenceGraph

_PASSES = 4
_WIDEST_GAP = 2.5


def layers_of(graph: PrecedenceGraph, *, tight: bool = False) -> list[list[int]]:
    """The genes by the length of their longest chain of predecessors.

    If ``tight``, a gene moves on towards its successors wherever that makes no more edge to draw.
    """
    depth = [0] * graph.size
    for gene in graph.order.tolist():
        depth[gene] = max((depth[other] + 1 for other in graph.predecessors(gene)), default=0)
    for gene in graph.order[::-1].tolist() if tight else ():
        successors = graph.successors(gene)
        if len(successors) >= max(1, len(graph.predecessors(gene))):
            depth[gene] = min(depth[other] for other in successors) - 1
    layers: list[list[int]] = [[] for _ in range(max(depth) + 1)]
    for gene, layer in enumerate(depth):
        layers[layer].append(gene)
    return layers


def untangled(graph: PrecedenceGraph, layers: list[list[int]]) -> dict[int, tuple[int, float]]:
    """Each gene's layer, and its place in it: near its neighbours, so that few edges cross."""
    place: dict[int, float] = {}

    breadth = max(map(len, layers))

    def line_up(layer: list[int]) -> None:
        # Narrow layers spread out, which leaves room for the edges that pass them.
        gap = min(_WIDEST_GAP, breadth / len(layer))
        place.update({gene: gap * (at - (len(layer) - 1) / 2) for at, gene in enumerate(layer)})

    def pull(gene: int) -> float:
        neighbours = graph.predecessors(gene) + graph.successors(gene)
        return fmean(place[other] for other in neighbours or [gene])

    for layer in layers:
        line_up(layer)
    for layer in (layers + layers[::-1]) * _PASSES:
        line_up(sorted(layer, key=pull))
    return {gene: (depth, place[gene]) for depth, layer in enumerate(layers) for gene in layer}

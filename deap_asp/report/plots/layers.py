"""Laying a precedence graph out in layers."""

from statistics import fmean

from ...model.graph import PrecedenceGraph

_SWEEPS = 4


def layers_of(graph: PrecedenceGraph) -> list[list[int]]:
    """The genes by the length of their longest chain of predecessors."""
    depth = [0] * graph.size
    for gene in graph.order.tolist():
        depth[gene] = max((depth[other] + 1 for other in graph.predecessors(gene)), default=0)
    layers: list[list[int]] = [[] for _ in range(max(depth) + 1)]
    for gene, layer in enumerate(depth):
        layers[layer].append(gene)
    return layers


def untangled(graph: PrecedenceGraph, layers: list[list[int]]) -> dict[int, tuple[int, float]]:
    """Each gene's layer, and its place in it: near its neighbours, so that few edges cross."""
    place: dict[int, float] = {}

    def line_up(layer: list[int]) -> None:
        place.update({gene: at - (len(layer) - 1) / 2 for at, gene in enumerate(layer)})

    def pull(gene: int) -> float:
        neighbours = graph.predecessors(gene) + graph.successors(gene)
        return fmean(place[other] for other in neighbours or [gene])

    for layer in layers:
        line_up(layer)
    for layer in (layers + layers[::-1]) * _SWEEPS:
        line_up(sorted(layer, key=pull))
    return {gene: (depth, place[gene]) for depth, layer in enumerate(layers) for gene in layer}

"""Crossover and mutation. Each returns False, and changes nothing, unless given permutations."""

import numpy as np

from ..arrays import Genes, Graph, unsigned
from ..jit import allocating_kernel, helper
from ..model.scoring import locate
from ..rng import below


@allocating_kernel
def cross_guided(first: Genes, second: Genes, start: int, end: int) -> bool:
    """Keep each parent's ``[start:end]``; put its front and its rear in the other's order."""
    size = len(first)
    scratch = np.empty((4, size), np.int32)
    if not (locate(first, scratch[0]) and locate(second, scratch[1])):
        return False
    for index in range(size):
        scratch[2, index], scratch[3, index] = first[index], second[index]
    _reorder_ends(first, scratch[0], scratch[3], start, end)
    _reorder_ends(second, scratch[1], scratch[2], start, end)
    return True


@helper
def _reorder_ends(child: Genes, position: Genes, guide: Genes, start: int, end: int) -> None:
    front, rear = 0, end
    for index in range(len(guide)):
        gene = guide[index]
        if position[gene] < start:
            child[front] = gene
            front += 1
        elif position[gene] >= end:
            child[rear] = gene
            rear += 1


@helper
def _rightmost(graph: Graph, genes: Genes, position: Genes, index: int) -> int:
    """The place just before the gene's first successor, or the end."""
    gene, limit = genes[index], len(genes) - 1
    for edge in range(graph.succ_start[gene], graph.succ_start[gene + 1]):
        if index < position[graph.succ[edge]] <= limit:
            limit = position[graph.succ[edge]] - 1
    return limit


@helper
def _leftmost(graph: Graph, genes: Genes, position: Genes, index: int) -> int:
    """The place just after the gene's last predecessor, or the beginning."""
    gene, limit = genes[index], 0
    for edge in range(graph.pred_start[gene], graph.pred_start[gene + 1]):
        if limit <= position[graph.pred[edge]] < index:
            limit = position[graph.pred[edge]] + 1
    return limit


@helper
def _move(genes: Genes, position: Genes, source: int, target: int) -> None:
    gene, step = genes[source], 1 if target > source else -1
    for index in range(source, target, step):
        shifted = genes[unsigned(index)] = genes[unsigned(index + step)]
        position[unsigned(shifted)] = index
    genes[target] = gene
    position[gene] = target


@allocating_kernel
def mutate_guided(graph: Graph, genes: Genes, moves: int, seed: int) -> bool:
    """Move ``moves`` random genes, each as far right as it can go."""
    position = np.empty(len(graph.succ_start) - 1, np.int32)
    if not locate(genes, position):
        return False
    rng = np.empty(1, np.uint64)
    rng[0] = seed
    for _ in range(moves):
        source = below(rng, len(genes))
        _move(genes, position, source, _rightmost(graph, genes, position, source))
    return True


@allocating_kernel
def mutate_insert(graph: Graph, genes: Genes, moves: int, seed: int) -> bool:
    """Move ``moves`` random genes that can move, each to another place that it may take."""
    size = len(graph.succ_start) - 1
    position = np.empty(size, np.int32)
    if not locate(genes, position):
        return False
    rng = np.empty(1, np.uint64)
    rng[0] = seed
    for _ in range(moves):
        first_tried = below(rng, size)
        for offset in range(size):
            source = (first_tried + offset) % size
            left = _leftmost(graph, genes, position, source)
            room = _rightmost(graph, genes, position, source) - left
            if room > 0:
                target = left + below(rng, room)
                _move(genes, position, source, target + (target >= source))
                break
    return True

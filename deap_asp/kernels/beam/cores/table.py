"""A table of beginnings in order of cost, which finds one that has placed some given genes."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, Floats, Genes, Graph, Indices, signed, unsigned
from ...jit import helper, kernel
from ...model.rule_lists import lowest_bit

#: The rows that are looked through at once: four words, of a bit a row.
BLOCK = 256


class Table(NamedTuple):
    """Each row is a beginning of a sequence."""

    costs: Floats
    lasts: Indices  # The class that it ends in.
    holders: Array  # By block and gene, the bit set of the rows that have placed the gene.
    first: Genes  # By gene, a row before which none has.
    units: Floats


@helper
def rows_within(table: Table, rows: int, cost: float) -> int:
    """How many of the first ``rows`` cost no more than that."""
    low = 0
    while low < rows:
        middle = (low + rows) >> 1
        if table.costs[unsigned(middle)] <= cost:
            low = middle + 1
        else:
            rows = middle
    return low


@helper
def list_scarcest_first(table: Table, bits: Array, genes: Indices) -> int:
    """List a bit set's genes, so that a search gives up on a block early. Return how many."""
    count = 0
    for word in range(len(bits)):
        left = bits[word]
        while left:
            gene, slot = unsigned(64 * word + lowest_bit(left)), count
            left &= left - np.uint64(1)
            while slot and table.first[genes[unsigned(slot - 1)]] < table.first[gene]:
                genes[unsigned(slot)] = genes[unsigned(slot - 1)]
                slot -= 1
            genes[unsigned(slot)] = gene
            count += 1
    return count


@helper
def find(
    table: Table, low: int, high: int, genes: Indices, kind: int, cost: float
) -> tuple[bool, int]:
    """Whether a row has placed ``genes``, and gets to class ``kind`` for at most ``cost``.

    The blocks of the rows from ``low`` to before ``high`` are searched. The work comes second.
    """
    work = 0
    if len(genes):
        low = max(low, signed(table.first[genes[0]]))
    if low >= high:
        return False, work
    for block in range((high - 1) // BLOCK, low // BLOCK - 1, -1):
        holders = table.holders[unsigned(block)]
        a = b = c = d = ~np.uint64(0)
        for slot in range(len(genes)):
            words = holders[genes[slot]]
            a, b, c, d = a & words[0], b & words[1], c & words[2], d & words[3]
            work += 2
            if slot & 3 == 3 and not a | b | c | d:
                break
        work += 8
        if not a | b | c | d:
            continue
        for word in range(4):
            rows = a if word == 0 else b if word == 1 else c if word == 2 else d
            while rows:
                row = BLOCK * block + 64 * word + lowest_bit(rows)
                rows &= rows - np.uint64(1)
                work += 4
                if row >= high:
                    break
                last = table.lasts[unsigned(row)]
                if table.costs[unsigned(row)] + table.units[last, unsigned(kind)] <= cost:
                    return True, work
    return False, work


@helper
def enter(table: Table, row: int, placed: Array, kind: int, cost: float) -> None:
    """Fill in the next row."""
    table.costs[row], table.lasts[row] = cost, kind
    holders, mark = table.holders[row // BLOCK], np.uint64(1) << np.uint64(row & 63)
    for word in range(len(placed)):
        left = placed[word]
        while left:
            holders[unsigned(64 * word + lowest_bit(left)), unsigned(row >> 6 & 3)] |= mark
            left &= left - np.uint64(1)


@kernel
def extend(old: Table, new: Table, graph: Graph, order: Genes, sources: Genes) -> None:
    """Index the same rows by more genes, for a table that runs the other way along ``graph``.

    A gene whose source is -1 counts as placed as soon as it is ready.
    """
    for block in range(len(new.holders)):
        holders = new.holders[block]
        for gene in order:
            for word in range(4):
                holders[gene, word] = ~np.uint64(0)
                if sources[gene] >= 0:
                    holders[gene, word] = old.holders[block, sources[gene], word]
            for edge in range(graph.succ_start[gene], graph.succ_start[gene + 1]):
                for word in range(4):
                    holders[gene, word] &= holders[graph.succ[edge], word]
    for gene in order:
        new.first[gene] = old.first[sources[gene]] if sources[gene] >= 0 else 0
        for edge in range(graph.succ_start[gene], graph.succ_start[gene + 1]):
            new.first[gene] = max(new.first[gene], new.first[graph.succ[edge]])

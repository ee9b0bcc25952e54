"""How a core lies in its product.

``relations`` is 1 where the column's gene must follow the row's, and -1 where it must precede it.
"""

import numpy as np

from ...arrays import Array, Floats, Genes, Indices
from ...jit import kernel
from ...model.rule_lists import Lists


@kernel
def fit_in(
    relations: Array,
    options: Lists,
    units: Floats,
    genes: Genes,
    kinds: Indices,
    length: int,
    is_kept: bool,
    added: Floats,
) -> None:
    """Find the cheapest place among the first ``length`` genes for each of the others, in turn.

    ``kinds`` has the classes of the first, and ``added`` receives what each of the others adds. If
    ``is_kept``, each is put in its place.
    """
    depot = len(units) - 1
    for index in range(length, len(genes)):
        gene, low, high = genes[index], 0, length
        for at in range(length):
            if relations[gene, genes[at]] > 0:
                high = at
                break
            if relations[gene, genes[at]] < 0:
                low = at + 1
        least, place, chosen = np.inf, low, 0
        for at in range(low, high + 1):
            before = kinds[at - 1] if at else depot
            after = kinds[at] if at < length else depot
            for option in range(options.start[gene], options.start[gene + 1]):
                kind = options.items[option]
                extra = units[before, kind] + units[kind, after] - units[before, after]
                # Joining a streak, and then the middle, leave the most room for the others.
                extra += 1e-2 * (kind not in (before, after)) + 1e-7 * abs(2 * at - low - high)
                if extra < least:
                    least, place, chosen = extra, at, kind
        added[gene] = np.floor(least)
        if is_kept:
            for at in range(length, place, -1):
                genes[at], kinds[at] = genes[at - 1], kinds[at - 1]
            genes[place], kinds[place] = gene, chosen
            length += 1


@kernel
def direct_pairs(relations: Array, members: Genes, is_implied: Array, pairs: Array) -> int:
    """Count the pairs of members that no others imply, and list those that fit into ``pairs``.

    The members are in a feasible order, and the pairs are places in it.
    """
    count = 0
    for before in range(len(members)):
        row = relations[members[before]]
        for gene in range(len(row)):
            is_implied[gene] = row[gene] <= 0
        for after in range(before + 1, len(members)):
            if is_implied[members[after]]:
                continue
            if count < len(pairs):
                pairs[count, 0], pairs[count, 1] = before, after
            count += 1
            row = relations[members[after]]
            for gene in range(len(row)):
                is_implied[gene] |= row[gene] > 0
    return count

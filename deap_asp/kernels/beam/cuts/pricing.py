"""Putting prices on cuts, by scaling a fractional sequence until it meets them all.

A link's share is ``exp(-slack / temperature)``. Scaling the links of one demand to a sum of 1 is a
step of coordinate ascent on the smoothed dual of the linear program, as in Sinkhorn's algorithm.
"""

import math

from ...arrays import Array, Floats, Indices, unsigned
from ...jit import kernel
from ...model.rule_lists import Lists
from .finding import HEADS, TAILS

_OVERSHOOT = 1.4


@kernel
def list_crossings(cuts: Array, heads: Lists, crossings: Lists) -> int:
    """List each cut's links, as places in ``heads``. Return how many cuts had room."""
    count = 0
    for index in range(len(cuts)):
        cut = cuts[index]
        if count + len(heads.items) > len(crossings.items):
            return index
        for tail in range(len(cut)):
            if cut[tail] & TAILS:
                for link in range(heads.start[tail], heads.start[tail + 1]):
                    crossings.items[unsigned(count)] = link
                    count += cut[heads.items[link]] & HEADS != 0
        crossings.start[index + 1] = count
    return len(cuts)


@kernel
def scale(demands: Lists, shares: Floats, rises: Floats, lowest: Floats, highest: float) -> None:
    """Meet each demand in turn, as far as its price may move. Prices are in temperatures."""
    for demand in range(len(rises)):
        links, total = demands.items[demands.start[demand] : demands.start[demand + 1]], 1e-30
        for link in links:
            total += shares[link]
        rise = rises[demand] - math.log(total) * (_OVERSHOOT if 0.5 < total < 2 else 1.0)
        rise = min(max(rise, lowest[demand]), highest)
        if rise != rises[demand]:
            factor, rises[demand] = math.exp(rise - rises[demand]), rise
            for link in links:
                shares[link] *= factor


@kernel
def charge(cuts: Array, prices: Floats, heads: Indices, charges: Floats) -> int:
    """Add each cut's price to its links. ``heads`` is scratch space. Return the work."""
    work = 0
    for index in range(len(cuts)):
        cut, count, price = cuts[index], 0, prices[index]
        for gene in range(len(cut)):
            heads[count] = gene
            count += cut[gene] & HEADS != 0
        for tail in range(len(cut)):
            if not cut[tail] & TAILS:
                continue
            row = charges[tail]
            if 8 * count < len(cut):
                for slot in range(count):
                    row[heads[slot]] += price
            else:
                for gene in range(len(cut)):
                    row[gene] += price if cut[gene] & HEADS else 0.0
            work += min(count, len(cut) // 6)
    return work

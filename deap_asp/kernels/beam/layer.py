"""One layer of the beam: a table of states that merges equal ones and keeps the most promising."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Graph, signed, unsigned
from ..jit import helper, kernel

STATE = np.dtype(
    [
        ("cost", np.float64),
        ("floor", np.float64),  # No sequence that begins so costs less.
        ("guide", np.float64),  # The lower, the more promising.
        ("key", np.uint64),
        ("credit", np.float32),  # What the guide allows for the genes placed; at a bench, the base.
        ("last", np.uint16),  # The class of the last gene placed.
        ("placed", np.uint16),
        ("parent", np.int32),
        ("move", np.int32),  # The gene that the parent took, or STAY.
    ]
)
STAY = -1
EMPTY = -1

TALLY = np.dtype(
    [
        ("filled", np.int64),
        ("work", np.int64),
        ("ceiling", np.float64),  # The cost to beat.
        ("cutoff", np.float64),  # A guide that is known not to be among the best.
        ("dropped", np.float64),  # The least floor among the live states that did not fit.
    ]
)


class Layer(NamedTuple):
    """States, with two bit sets each: the genes placed, and after those the genes ready."""

    states: Array
    bits: Array
    slots: Array  # An open-addressing hash table of indices into `states`.
    tally: Array  # One TALLY.


@helper
def bit(gene: int) -> np.uint64:
    """The gene's bit within its word."""
    return np.uint64(1) << np.uint64(gene & 63)


@helper
def is_ready(graph: Graph, placed: Array, gene: int) -> bool:
    """Whether all the gene's predecessors are placed."""
    for edge in range(graph.pred_start[gene], graph.pred_start[unsigned(gene + 1)]):
        before = graph.pred[unsigned(edge)]
        if not placed[unsigned(before >> 6)] & bit(before):
            return False
    return True


@helper
def jitter(key: np.uint64) -> float:
    """A sliver of a unit, to add to a guide so that ties break at random.

    `has_room` must see it, or a parent with many equal children would refill the layer for ever.
    """
    return signed(key >> np.uint64(44)) * 2.0**-24


@helper
def has_room(layer: Layer, floor: float, guide: float) -> bool:
    """Whether a state could beat the ceiling, and is promising enough to keep."""
    tally = layer.tally[0]
    if floor >= tally.ceiling:
        return False
    if guide >= tally.cutoff:
        tally.dropped = min(tally.dropped, floor)
        return False
    return True


@helper
def copy_bits(parents: Layer, index: int, layer: Layer) -> None:
    """Begin a state in the layer's first free row, from a parent's bit sets."""
    tally, words = layer.tally[0], layer.bits.shape[1]
    source, target = parents.bits[unsigned(index)], layer.bits[unsigned(tally.filled)]
    for word in range(words):
        target[word] = source[word]
    tally.work += 50 + words


@helper
def claim(layer: Layer, key: np.uint64, last: int, cost: float, switch: Floats) -> int:
    """Find the row for a state whose placed genes stand in the first free row of ``bits``.

    That is the free row, or that of a state with the same genes which this one beats; it is -1 if
    such a state is as good. Unless ``switch`` is empty, it holds the cost of changing the last
    class, and states with different ones are compared too.
    """
    tally = layer.tally[0]
    free, mask = tally.filled, len(layer.slots) - 1
    slot = signed(key) & mask
    while layer.slots[unsigned(slot)] != EMPTY:
        row = unsigned(layer.slots[unsigned(slot)])
        rival = layer.states[row]
        if rival.key == key and _same_genes(layer.bits, row, free):
            to_ours = to_theirs = 0.0 if rival.last == last else np.inf
            if len(switch):
                to_ours, to_theirs = switch[rival.last, last], switch[last, rival.last]
            if rival.cost + to_ours <= cost:
                return -1
            if cost + to_theirs <= rival.cost:
                return signed(row)
        slot = (slot + 1) & mask
    layer.slots[unsigned(slot)] = free
    tally.filled += 1
    return free


@helper
def stay(parents: Layer, index: int, layer: Layer, switch: Floats) -> None:
    """Carry a parent over as it is, for it is ahead of its layer."""
    parent = parents.states[index]
    if has_room(layer, parent.floor, parent.guide):
        copy_bits(parents, index, layer)
        row = claim(layer, parent.key, unsigned(parent.last), parent.cost, switch)
        if row >= 0:
            layer.states[row] = parent
            layer.states[row].parent, layer.states[row].move = index, STAY


@helper
def _same_genes(bits: Array, first: int, second: int) -> bool:
    """Keys can collide, and a proof must not rest on their not doing so."""
    difference = np.uint64(0)
    for word in range(bits.shape[1] // 2):
        difference |= bits[first, word] ^ bits[second, word]
    return difference == 0


@kernel
def narrow(layer: Layer, width: int, cutoff: float) -> None:
    """Keep ``width`` states, given the guide of the last one that fits."""
    states, tally = layer.states, layer.tally[0]
    tally.cutoff, ties, kept = cutoff, width, 0
    for row in range(tally.filled):
        ties -= states[row].guide < cutoff
    for row in range(tally.filled):
        state = states[row]
        ties -= state.guide == cutoff
        if state.guide > cutoff or (state.guide == cutoff and ties < 0):
            tally.dropped = min(tally.dropped, state.floor)
            continue
        states[unsigned(kept)] = state
        for word in range(layer.bits.shape[1]):
            layer.bits[unsigned(kept), word] = layer.bits[row, word]
        kept += 1
    tally.filled = kept


@kernel
def rehash(layer: Layer) -> None:
    """Make the hash table list the layer's states and no others."""
    mask = len(layer.slots) - 1
    for slot in range(len(layer.slots)):
        layer.slots[slot] = EMPTY
    for row in range(layer.tally[0].filled):
        slot = signed(layer.states[row].key) & mask
        while layer.slots[unsigned(slot)] != EMPTY:
            slot = (slot + 1) & mask
        layer.slots[unsigned(slot)] = row

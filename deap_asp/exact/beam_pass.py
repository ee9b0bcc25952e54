"""One pass of the beam, from no genes placed to all of them, in slices of work."""

import math

import numpy as np

from ..kernels.arrays import Array
from ..kernels.beam.layer import STATE, STAY, TALLY, Layer, narrow, rehash
from ..kernels.rng import draw_seed
from .spaces import Space

_FIRST_CAPACITY = 128
_TRAIL_BYTES = 8
# The work, about a nanosecond a unit, that Python spends on each call of a kernel.
_CALL_WORK = 12_000


class BeamPass:
    """A dynamic program that keeps at most ``width`` states a layer, within ``memory`` bytes.

    Half the memory holds the two layers in use, and half the trail that leads back from them.
    Costs, ceilings and bounds are in units.
    """

    def __init__(self, space: Space, width: int, memory: float) -> None:
        self._space, self._arrays = space, space.arrays()
        self._size = size = space.graph.size
        self._words = words = -(-size // 64)
        self._width = min(width, _layer_limit(size, memory))
        self._keys = np.random.PCG64(draw_seed()).random_raw(size + 1)
        self._trail: list[Array] = []
        self._trail_room = self._trail_capacity = int(memory / 2 / _TRAIL_BYTES)

        capacity = min(_FIRST_CAPACITY, self._full_capacity())
        self._parents, self._layer = self._new_layer(capacity), self._new_layer(capacity)
        ready = np.diff(space.graph.lists.pred_start) == 0
        bits = np.pad(ready, (64 * words, 64 * words - size))
        self._parents.bits[0] = np.packbits(bits, bitorder="little").view("<u8")
        self._parents.states["last"][0] = space.depot
        self._parents.tally["filled"] = 1
        self._placed = self._next_parent = 0
        self._dropped, self._floor, self._ceiling = math.inf, 0.0, math.inf
        self._open_layer()

        self.work = 0
        #: The work to finish, if all the layers to come were like the last.
        self.work_ahead = 0
        self.is_finished = False
        #: For each layer so far, the least floor among the states kept.
        self.floors = [0.0]
        #: The best sequence, once finished, if any beat the ceiling.
        self.sequence: list[int] | None = None

    @property
    def bound(self) -> float:
        """No sequence costs less."""
        least = float(np.ceil(min(self._floor, self._dropped)))
        return min(self._ceiling, self._space.offset + least)

    @property
    def is_exhaustive(self) -> bool:
        """Whether every state that could beat the ceiling has been kept."""
        return self._space.offset + np.ceil(self._dropped) >= self._ceiling

    @property
    def size_in_bytes(self) -> int:
        """The memory in use."""
        layers = sum(array.nbytes for array in (*self._parents, *self._layer))
        return layers + _TRAIL_BYTES * (self._trail_capacity - self._trail_room)

    def advance(self, work: int, ceiling: float) -> None:
        """Do about that much work, pruning whatever cannot cost less than ``ceiling``."""
        self._ceiling = min(self._ceiling, ceiling)
        limit = self.work + work
        while self.work < limit and not self.is_finished:
            tally = self._layer.tally[0]
            tally["ceiling"] = self._ceiling - self._space.offset
            before = int(tally["work"])
            arguments = self._arrays, self._keys, self._parents, self._layer
            self._next_parent = self._space.expand(
                *arguments, self._next_parent, self._placed, before + limit - self.work
            )
            self.work += int(tally["work"]) - before + _CALL_WORK
            if self._next_parent == self._parents.tally[0]["filled"]:
                self._close_layer()
            elif tally["filled"] == len(self._layer.states):
                self._make_room()

    def _full_capacity(self) -> int:
        return 2 * self._width + 30

    def _new_layer(self, capacity: int) -> Layer:
        return Layer(
            states=np.zeros(capacity, STATE),
            bits=np.empty((capacity, 2 * self._words), np.uint64),
            slots=np.empty(1 << (2 * capacity - 1).bit_length(), np.int32),
            tally=np.zeros(1, TALLY),
        )

    def _open_layer(self) -> None:
        self._layer.tally[0] = (0, 0, math.inf, math.inf, self._dropped)
        self._next_parent = 0
        rehash(self._layer)

    def _make_room(self) -> None:
        """Grow the full layer, or narrow it if it may grow no more."""
        old, size = self._layer, len(self._layer.states)
        if size < self._full_capacity():
            is_last_step = 4 * size > self._full_capacity()
            self._layer = self._new_layer(self._full_capacity() if is_last_step else 2 * size)
            self._layer.states[:size], self._layer.bits[:size] = old.states, old.bits
            self._layer.tally[0] = old.tally[0]
        else:
            self._narrow(self._width)
        rehash(self._layer)

    def _narrow(self, width: int) -> None:
        guides = self._layer.states["guide"][: self._layer.tally[0]["filled"]]
        if len(guides) > width:
            narrow(self._layer, width, float(np.partition(guides, width - 1)[width - 1]))

    def _close_layer(self) -> None:
        self._narrow(max(1, min(self._width, self._trail_room)))
        filled, work, _, _, self._dropped = self._layer.tally[0].item()
        states = self._layer.states[:filled]
        self._floor = float(states["floor"].min(initial=math.inf))
        self.floors.append(self._floor)
        self._placed = int(states["placed"].min(initial=self._size))
        self._trail.append(np.array([states["parent"], states["move"]]))
        self._trail_room -= filled
        self.work_ahead = work * (self._size - self._placed)
        self.is_finished = self._placed == self._size
        if not self.is_finished:
            self._parents, self._layer = self._layer, self._parents
            self._open_layer()
        elif filled:
            self.sequence = self._traced(int(states["cost"].argmin()))

    def _traced(self, row: int) -> list[int]:
        moves = []
        for layer in reversed(self._trail):
            row, move = layer[:, row].tolist()
            if move != STAY:
                moves.append(move)
        return self._space.sequence(moves[::-1])


def widest(size: int, memory: float) -> int:
    """The greatest width at which every layer of a pass can be full."""
    return max(1, min(_layer_limit(size, memory), int(memory / 2 / _TRAIL_BYTES / size)))


def _layer_limit(size: int, memory: float) -> int:
    # A row has its state, two bit sets, up to four hash slots and a copy of its guide. There are
    # two layers of two rows a width, and half a layer more while one grows.
    row = STATE.itemsize + 16 * -(-size // 64) + 16 + 8
    return max(1, min(2**28, int(memory / 2 / (5 * row))))

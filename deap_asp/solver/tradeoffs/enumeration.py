"""The whole front of a small problem, by a dynamic program over the beginnings of its plans.

Beginnings that hold the same steps and end on the same values have the same endings. So of each
such set, only those are kept that no other beats on every count.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, Floats
from ...kernels.model.holding import recount
from ...model.mode_costs import HANDS, HOLD, TURN, ModeCosts, beyond_hands
from ..run import Run
from .archive import ParetoArchive, TradeOff
from .options import Option, bits_of, list_bits, options_of

_MOST_STEPS, _MOST_OPTIONS = 64, 5_000
#: How many beginnings may be made in all, which takes a second or two, and for one length.
_MOST_WORK, _MOST_IN_A_LAYER = 3_000_000, 600_000
#: Counting what must be held of one set of steps is as much work as making so many beginnings.
_WORK_OF_HOLDING = 40
#: The most of a time limit that it takes, so that a search still has time if it gives up.
_TIME_SHARE = 0.5


class _TooLarge(Exception):
    """The work allowed is spent."""


class _Layer(NamedTuple):
    """The beginnings of one length, a row each."""

    made: Array  # The bit set of its steps.
    base: Array  # The step that is held fast; 0 without gravity.
    option: Array  # That of its last step; -1 if it has none.
    parent: Array  # Its row in the layer before.
    counts: Floats
    cost: Floats

    def rows(self, rows: Array) -> "_Layer":
        return _Layer(*(column[rows] for column in self))


def enumerate_front(
    run: Run, terms: Sequence[str], archive: ParetoArchive, seconds: float | None
) -> bool:
    """Put the whole front into the archive, unless that is too much work. Says whether it did."""
    if len(run.problem) > _MOST_STEPS:
        return False
    if len(run.problem.encoding.costs.options.items) > _MOST_OPTIONS:
        return False
    try:
        _Enumeration(run, terms, (seconds or math.inf) * _TIME_SHARE).fill(archive)
    except _TooLarge:
        return False
    return True


class _Enumeration:
    """The dynamic program for one run's problem."""

    def __init__(self, run: Run, terms: Sequence[str], seconds: float) -> None:
        problem, self._run, self._work = run.problem, run, 0
        self._seconds = seconds
        self._encoding, self._terms = problem.encoding, list(terms)
        self._options = options_of(problem, terms)
        self._genes = np.array([option.gene for option in self._options])
        self._codes = np.array([option.codes for option in self._options])
        self._everything = bits_of(range(len(problem)))
        self._targets = bits_of(self._encoding.targets) or self._everything
        costs, names = self._encoding.costs, problem.attributes
        self._term_of = list(costs.term_of.values() if isinstance(costs, ModeCosts) else names)
        # Options end alike if the next step cannot tell them apart, by its counts or its cost.
        columns = [
            at
            for at, name in enumerate(self._term_of)
            if name in terms or costs.terms[at].any() or (name == TURN and problem.gravity)
        ]
        has_travel = costs.surcharges.travel is not None
        ends = np.column_stack([self._codes[:, columns], self._genes * has_travel])
        self._endings = np.unique(ends, axis=0, return_inverse=True)[1].ravel()

    def fill(self, archive: ParetoArchive) -> None:
        size = self._encoding.graph.size
        bases = np.arange(1 if self._encoding.gravity is None else size)
        zeros, counts = np.zeros(len(bases), int), np.zeros((len(bases), len(self._terms)))
        layers = [_Layer(zeros.astype(np.uint64), bases, zeros - 1, zeros, counts, zeros * 0.0)]
        for _ in range(size):
            layers.append(self._unbeaten(self._extended(layers[-1])))
        for row, (total, cost) in enumerate(zip(layers[-1].counts, layers[-1].cost, strict=True)):
            if archive.wants(tuple(total.tolist()), cost):
                options = list(self._traced(layers, row))[::-1]
                chosen = {self._encoding.numbering.ids[o.gene]: o.chosen for o in options}
                archive.add(
                    tuple(total.tolist()), TradeOff([o.gene for o in options], chosen, cost)
                )

    def _traced(self, layers: list[_Layer], row: int) -> Iterator[Option]:
        for layer in layers[:0:-1]:
            yield self._options[layer.option[row]]
            row = layer.parent[row]

    def _spend(self, work: int) -> None:
        self._run.check()
        self._work += work
        if self._work > _MOST_WORK or self._run.milestone().seconds > self._seconds:
            raise _TooLarge

    def _extended(self, layer: _Layer) -> _Layer:
        """Each beginning, with each option that can come next."""
        children, count, last_gene = [], 0, -1
        for number, option in enumerate(self._options):
            if option.gene != last_gene:
                last_gene, (ready, in_place) = option.gene, self._ready(layer, option.gene)
            is_open = (in_place & option.needs == option.needs) & (in_place & option.blockers == 0)
            if len(parents := ready[is_open]):
                if (count := count + len(parents)) > _MOST_IN_A_LAYER:
                    raise _TooLarge
                self._spend(len(parents))
                children.append(self._children(layer, parents, number))
        longer = _Layer(*map(np.concatenate, zip(*children, strict=True)))
        if isinstance(costs := self._encoding.costs, ModeCosts) and costs.gravity is not None:
            self._add_holding(layer, longer, costs)
        return longer

    def _ready(self, layer: _Layer, gene: int) -> tuple[Array, Array]:
        """The rows after which a gene may come in some way, and what is then in place for it."""
        encoding, bit = self._encoding, bits_of([gene])
        earlier = bits_of(encoding.graph.predecessors(gene))
        rows = np.flatnonzero(layer.made & (earlier | bit) == earlier)
        made, last = layer.made[rows], layer.option[rows]
        in_place = self._everything ^ made ^ bit if encoding.rules.backwards else made
        is_allowed = np.ones(len(rows), bool)
        if encoding.choices:
            rules = encoding.choices.rules
            for group in range(*rules.group_start[gene : gene + 2]):
                is_allowed &= in_place & list_bits(rules.members, group) != 0
            if rules.needs_contact:
                is_allowed &= (in_place & list_bits(rules.touching, gene) != 0) | (in_place == 0)
        if (travel := encoding.costs.surcharges.travel) is not None:
            is_allowed &= (last < 0) | (travel[self._genes[last], gene] < np.inf)
        if encoding.gravity is not None:
            is_allowed &= (layer.base[rows] == gene) == (in_place == 0)
        return rows[is_allowed], in_place[is_allowed]

    def _children(self, layer: _Layer, parents: Array, number: int) -> _Layer:
        option, costs, old = self._options[number], self._encoding.costs, layer.rows(parents)
        extra, has_last = costs.surcharges, old.option >= 0
        counts = np.tile(option.charges, (len(parents), 1))
        time = 0 if extra.times is None else extra.times[option.gene]
        cost = np.full(len(parents), option.own_cost + time + extra.step_price)
        for column, (name, table) in enumerate(zip(self._term_of, costs.terms, strict=True)):
            before, now = self._codes[old.option, column], option.codes[column]
            cost += table[before, now] * has_last
            if name in self._terms:
                counts[:, self._terms.index(name)] += (before != now) & has_last
        if extra.travel is not None:
            moves = np.where(has_last, extra.travel[self._genes[old.option], option.gene], 0)
            cost += moves * extra.travel_weight
        is_paid = self._is_paid(old.made)
        return _Layer(
            old.made | bits_of([option.gene]),
            old.base,
            np.full(len(parents), number),
            parents,
            old.counts + counts * is_paid[:, None],
            old.cost + cost * is_paid,
        )

    def _is_paid(self, made: Array) -> Array:
        """The steps after the last target only show that the rest stays possible."""
        return made & self._targets != self._targets

    def _add_holding(self, layer: _Layer, longer: _Layer, costs: ModeCosts) -> None:
        """A step pays for what is held after it, and before it too if it turns the work."""
        sides = np.append(costs.sides[costs.options.items], -1)
        side, parent = sides[longer.option], longer.parent
        in_turn = self._held(layer)[parent, side] * (side != sides[layer.option[parent]])
        after = self._held(longer)[np.arange(len(side)), side]
        paid = {HOLD: in_turn + after, HANDS: beyond_hands(in_turn) + beyond_hands(after)}
        for name, count in paid.items():
            count = count * self._is_paid(layer.made[parent])
            longer.cost[:] += count * costs.term_weights[name]
            if name in self._terms:
                longer.counts[:, self._terms.index(name)] += count

    def _held(self, layer: _Layer) -> Array:
        """For each beginning and each side, how many pieces must be held."""
        assert self._encoding.gravity is not None
        in_place = layer.made ^ (self._everything * np.uint64(self._encoding.rules.backwards))
        sets, numbers = np.unique(in_place, return_inverse=True)
        states, places = np.unique(numbers * _MOST_STEPS + layer.base, return_inverse=True)
        self._spend(_WORK_OF_HOLDING * len(states))
        holding = self._encoding.gravity.holding()
        held = np.zeros((len(states), len(holding.held)), np.int16)
        for row, state in enumerate(states.tolist()):
            number, base = divmod(state, _MOST_STEPS)
            if sets[number]:
                recount(holding, sets[number : number + 1], base)
                held[row] = holding.held
        return held[places]

    def _unbeaten(self, layer: _Layer) -> _Layer:
        """Sorted so, a beginning can be beaten only by one above it with the same endings."""
        keys = self._endings[layer.option], layer.base, layer.made
        order = np.lexsort([layer.cost, *layer.counts.T[::-1], *keys])
        is_first = np.any([np.diff(key[order], prepend=key[order[0]] + 1) != 0 for key in keys], 0)
        groups, kept = np.cumsum(is_first), []
        while len(order):
            is_first = np.diff(groups, prepend=-1) != 0
            kept.append(order[is_first])
            leaders = layer.counts[kept[-1]][np.cumsum(is_first) - 1]
            is_left = (layer.counts[order] < leaders).any(axis=1)
            order, groups = order[is_left], groups[is_left]
        return layer.rows(np.concatenate(kept))

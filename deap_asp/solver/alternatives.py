"""Further plans that differ from the best in more than the order of like connectors."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ..kernels.arrays import Array
from ..kernels.rng import chance
from ..model.genes import gene_array
from ..operators import mutDescent, mutInsert
from .ranking import cheapest_sequences
from .run import Halt, Run

_TRIES, _TRIES_A_PLAN = 600, 40
_PATIENCE = 300
_MOST_MOVES = 200


class _Shortlist:
    """The cheapest sequence of each *pattern*: its attribute values, step by step."""

    def __init__(self, run: Run, count: int) -> None:
        self._run, self._count = run, count
        self._first = self._pattern(run.best)
        self._ranks: dict[bytes, tuple[float, int]] = {}
        self._sequences: dict[bytes, list[int]] = {}
        self._twins: dict[tuple[int, ...], list[int]] = {}
        self._cutoff = (np.inf, 0)
        self.parents: list[list[int]] = []
        self.offer(run.best)

    def _pattern(self, genes: Sequence[int]) -> Array:
        """A row for each step. Travel tells all steps apart; those after the targets are blank."""
        encoding, order = self._run.problem.encoding, gene_array(genes)
        values = encoding.codes(order).astype(int)
        if encoding.costs.surcharges.travel is not None:
            values = np.column_stack([values, order[: len(values)]])
        return np.pad(values, [(0, len(order) - len(values)), (0, 0)], constant_values=-1)

    def offer(self, genes: Sequence[int]) -> bool:
        """Keep the sequence if its pattern is new and good enough, and say whether it was."""
        (cost,), pattern = self._run.evaluate(genes), self._pattern(genes)
        # Of plans that cost the same, the one least like the first is the most use.
        key, rank = pattern.tobytes(), (cost, -int((pattern != self._first).any(axis=1).sum()))
        if self.is_all_alike and len(self._twins) <= self._count and not rank[1]:
            self._twins.setdefault(tuple(genes[: (pattern[:, 0] >= 0).sum()]), list(genes))
        if key in self._ranks or rank >= self._cutoff or self._is_padded(genes, [self._run.best]):
            return False
        self._ranks[key], self._sequences[key] = rank, list(genes)
        self.parents.append(list(genes))
        if len(self._ranks) > 2 * (self._count + 1):
            self._prune()
        return True

    def _is_padded(self, genes: Sequence[int], better: Sequence[Sequence[int]]) -> bool:
        """Whether a way to the targets makes all the steps of a better one, and more."""
        encoding = self._run.problem.encoding
        if not (encoding.targets and (choices := encoding.choices)):
            return False
        own, *others = (set(g[: choices.steps_made(gene_array(g))]) for g in (genes, *better))
        return any(own > other for other in others)

    @property
    def is_all_alike(self) -> bool:
        return len(self._ranks) <= 1

    def _prune(self) -> None:
        kept = sorted(self._ranks, key=self._ranks.__getitem__)[: self._count + 1]
        self._ranks = {key: self._ranks[key] for key in kept}
        self._sequences = {key: self._sequences[key] for key in kept}
        self._cutoff = self._ranks[kept[-1]]
        self.parents = list(self._sequences.values())

    def others(self) -> list[list[int]]:
        """The best of those that are not the run's own plan."""
        if self.is_all_alike:
            return list(self._twins.values())[1:]
        own = self._pattern(self._run.best).tobytes()
        keys = sorted(self._ranks, key=self._ranks.__getitem__)
        found = [self._run.best, *(self._sequences[key] for key in keys if key != own)]
        kept = [genes for at, genes in enumerate(found) if not self._is_padded(genes, found[:at])]
        return kept[1 : self._count + 1]


def find_alternatives(run: Run, count: int) -> list[list[int]]:
    """Up to ``count`` sequences besides the run's best, cheapest first.

    The work is counted, not timed, so a seed fixes the outcome unless the run ends first.
    """
    shortlist = _Shortlist(run, count)
    with suppress(Halt):
        _explore(run, shortlist, _TRIES + _TRIES_A_PLAN * count)
        for genes in cheapest_sequences(
            run, count + 1, run.problem.encoding.costs.classes.tolist()
        ):
            run.check()
            shortlist.offer(genes)
        if shortlist.is_all_alike:
            for genes in cheapest_sequences(run, count + 1, range(len(run.problem))):
                run.check()
                shortlist.offer(genes)
    return shortlist.others()


def _explore(run: Run, shortlist: _Shortlist, tries: int) -> None:
    """Disturb a good plan, a little or a lot, and let it settle somewhere else."""
    problem, fruitless = run.problem, 0
    for _ in range(tries):
        run.check()
        genes = list(chance().choice([run.best, chance().choice(shortlist.parents)]))
        mutInsert(genes, problem, round(min(len(problem), _MOST_MOVES) ** chance().random()))
        is_kept = shortlist.offer(genes)
        mutDescent(genes, problem, halt=run.is_over)
        fruitless = 0 if shortlist.offer(genes) or is_kept else fruitless + 1
        if fruitless == _PATIENCE:
            return

"""How the clones of ``auto`` mature: each by one annealing, in a style that has paid lately."""

import math
from functools import partial
from typing import NamedTuple

from ..kernels.rng import chance
from ..model import Problem
from ..operators import Individual, mutAnneal
from ..operators.local_search import work_of
from .run import Run

_REACHES = (5, 10, 30)
# What a style's record keeps from one generation to the next, and what is added to every record.
_FADING, _GOODWILL = 0.95, 0.4


class Style(NamedTuple):
    """`mutAnneal`'s least and greatest heat, and its focus."""

    heats: tuple[float, float]
    focus: float = 0.0


_PLAIN = Style((0.05, 0.5))
# Clusters need heat to change places. Where few links are cheap, random swaps find none.
_MATRIX_STYLES = (_PLAIN, Style((2.0, 8.0)), Style((0.07, 0.25), focus=0.9))
# With gravity, the way to a better plan often leads through a step that needs a third hand.
_GRAVITY_STYLES = (_PLAIN, Style((0.8, 4.0)))


class Maturing:
    """A clone's task in a round."""

    def __init__(
        self, clone: Individual, problem: Problem, run: Run, effort: float, style: Style
    ) -> None:
        self._clone, self._run, self.style = clone, run, style
        self.work_left, self.cost = work_of(effort, problem), math.inf
        heat = math.exp(chance().uniform(*map(math.log, style.heats)))
        reach = chance().choice(_REACHES)
        self._anneal = partial(mutAnneal, clone, problem, effort, heat, reach)

    def step(self) -> None:
        self._anneal(focus=self.style.focus, halt=self._run.is_over)
        self.work_left = 0

    def report(self) -> None:
        (self.cost,) = self._run.evaluate(self._clone)


class Styles:
    """The styles of annealing on offer, each with a record of how well it has done.

    A style is drawn as often as it has lately made a generation's best clone, and a better one.
    """

    def __init__(self, problem: Problem) -> None:
        styles = [_PLAIN] if problem.attributes else _MATRIX_STYLES
        self._records = dict.fromkeys(styles if problem.gravity is None else _GRAVITY_STYLES, 0.0)

    def draw(self) -> Style:
        weights = [record + _GOODWILL for record in self._records.values()]
        return chance().choices(list(self._records), weights)[0]

    def learn(self, matured: list[Maturing], to_beat: float) -> None:
        """Credit the style of the best clone, if that beats the memory it came from."""
        for style in self._records:
            self._records[style] *= _FADING
        best = min(matured, key=lambda each: each.cost, default=None)
        if best and best.cost < to_beat:
            self._records[best.style] += 1

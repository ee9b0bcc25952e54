"""What the loops share: breeding, evaluating, and keeping the books between generations."""

import time
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

from deap import algorithms, base, tools

from ..kernels.rng import chance, drawing_from_chance
from ..model import InputError
from ..model.checks import require_count, require_number
from ..operators.selection import ranked
from .stopping import Progress, Stop, as_rule

Callback = Callable[[Progress], object] | None

varAnd = drawing_from_chance(algorithms.varAnd)


class Generations:
    """The bookkeeping of a loop. Iterating yields once a generation, and ranks and logs between."""

    def __init__(
        self,
        population: list[Any],
        toolbox: base.Toolbox,
        ngen: int | None,
        stats: tools.Statistics | None,
        halloffame: tools.HallOfFame | None,
        verbose: bool,
        stop: Stop,
        callback: Callback,
    ) -> None:
        if not population:
            raise InputError("the population is empty")
        if ngen is None and not stop:
            raise InputError("give ngen or stop, or the run would never end")
        self.logbook = tools.Logbook()
        self.logbook.header = ["gen", "nevals", *(stats.fields if stats else [])]
        self._population, self._toolbox = population, toolbox
        self._ngen = None if ngen is None else require_count("ngen", ngen)
        self._stats, self._halloffame, self._verbose = stats, halloffame, verbose
        self._stop, self._callback = as_rule(stop), callback
        self._evaluations = 0
        if not all(hasattr(individual, "fitness") for individual in population):
            raise InputError("each individual needs a fitness; make them with toolbox.individual")
        self._weights = tuple(population[0].fitness.weights)

    def evaluate(self, individuals: list[Any]) -> list[Any]:
        """Give a fitness to those that lack one, and return them all."""
        for weights in {tuple(each.fitness.weights) for each in individuals} - {self._weights}:
            raise InputError(
                f"some individuals have fitness weights {self._weights} and others {weights}, so "
                "they cannot be compared; give Individual the toolbox's weights"
            )
        invalid = [individual for individual in individuals if not individual.fitness.valid]
        values = self._toolbox.map(self._toolbox.evaluate, invalid) if invalid else []
        for individual, value in zip(invalid, values, strict=True):
            individual.fitness.values = value
        self._evaluations += len(invalid)
        if self._halloffame is not None:
            self._halloffame.update(individuals)
        return individuals

    def __iter__(self) -> Iterator[int]:
        started, best, improved_at, logged = time.perf_counter(), None, 0, 0
        population = self._population
        for gen in count():
            population[:] = ranked(self.evaluate(population))
            if best is None or population[0].fitness > best.fitness:
                best, improved_at = self._toolbox.clone(population[0]), gen
            self._log(gen, self._evaluations - logged)
            logged, seconds = self._evaluations, time.perf_counter() - started
            progress = Progress(gen, seconds, logged, gen - improved_at, best, population)
            if self._callback:
                self._callback(progress)
                population[:] = ranked(self.evaluate(population))  # It may have added newcomers.
            if gen == self._ngen or self._stop(progress):
                return
            yield gen + 1

    def _log(self, gen: int, nevals: int) -> None:
        record = self._stats.compile(self._population) if self._stats else {}
        self.logbook.record(gen=gen, nevals=nevals, **record)
        if self._verbose:
            print(self.logbook.stream)


def require_chances(**chances: float) -> None:
    """Refuse a probability outside 0 to 1."""
    for name, probability in chances.items():
        require_number(name, probability, most=1)


def improve(offspring: list[Any], toolbox: base.Toolbox, lspb: float) -> list[Any]:
    """Apply ``toolbox.improve`` to each of the offspring with probability ``lspb``."""
    if lspb:
        for index, child in enumerate(offspring):
            if chance().random() < lspb:
                (offspring[index],) = toolbox.improve(child)
                del offspring[index].fitness.values
    return offspring

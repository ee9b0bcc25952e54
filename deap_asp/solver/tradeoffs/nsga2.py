"""DEAP's NSGA-II over the attributes' change counts, with our operators."""

from functools import cache, partial

from deap import base, tools

from ...algorithms.generations import varAnd
from ...kernels.rng import chance, drawing_from_chance
from ...model.derived import reweighted
from ...operators import Individual, initGreedy, mutAnneal, mutDescent, mutInsert, register
from ..run import Run

# selTournamentDCD needs a multiple of four.
_POPULATION = 40
_CXPB, _MUTPB, _DESCENT_CHANCE = 0.7, 0.6, 0.4
_MATURED_A_GENERATION, _EFFORT = 2, 0.2
_MIXED_WEIGHTINGS, _WEIGHTS = 24, (1, 1, 2, 3, 5, 12)
_FAVOURITE = 30

_selTournamentDCD = drawing_from_chance(tools.selTournamentDCD)


class TradeOffSearch:
    """``archive`` holds the non-dominated individuals so far, one for each set of counts.

    Crossover and mutation alone stay far from the front of a large product, so some children
    also get a local search, each under one of many weightings of the attributes.
    """

    def __init__(self, run: Run) -> None:
        self._run = run
        self.archive = tools.ParetoFront(similar=lambda a, b: a.fitness == b.fitness)
        self._weightings = _weightings(len(run.problem.attributes))
        self._weighted = cache(partial(reweighted, run.problem))
        self._toolbox = base.Toolbox()
        register(self._toolbox, run.problem, "changes")
        self._toolbox.register("mutate", self._mutate)
        for entry in ("mate", "mutate"):
            self._toolbox.decorate(entry, run.guarded)

    def evolve(self, generations: int | None) -> None:
        """Run for that many generations, unless the run halts first."""
        run, toolbox = self._run, self._toolbox
        population = self._survivors([self._founder(index) for index in range(_POPULATION)])
        while run.generations != generations:
            parents = _selTournamentDCD(population, _POPULATION)
            children = varAnd(parents, toolbox, _CXPB, _MUTPB)
            for index, child in enumerate(children):
                self._improve(child, is_matured=index < _MATURED_A_GENERATION)
                self._score(child)
            population = self._survivors(children + population)
            run.generations += 1

    def _founder(self, index: int) -> Individual:
        self._run.check()
        problem = self._run.problem
        weighted = self._weighted(self._weightings[index % len(self._weightings)])
        genes = initGreedy(list, weighted)
        mutDescent(genes, weighted, halt=self._run.is_over)
        founder = Individual(genes, weights=(-1.0,) * len(problem.attributes))
        self._score(founder)
        return founder

    def _mutate(self, child: Individual) -> tuple[Individual]:
        return mutInsert(child, self._run.problem, chance().randint(1, 3))

    def _improve(self, child: Individual, is_matured: bool) -> None:
        self._run.check()
        if not is_matured and chance().random() >= _DESCENT_CHANCE:
            return
        # Local search reaches only the corners of the front; the child may lie between two.
        self._score(child)
        weighted, halt = self._weighted(chance().choice(self._weightings)), self._run.is_over
        if is_matured:
            mutAnneal(child, weighted, _EFFORT, halt=halt)
        else:
            mutDescent(child, weighted, halt=halt)

    def _score(self, individual: Individual) -> None:
        self._run.evaluate(individual)
        individual.fitness.values = self._toolbox.evaluate(individual)
        self.archive.update([individual])

    def _survivors(self, candidates: list[Individual]) -> list[Individual]:
        """Select among distinct counts first: copies of a few would crowd out the rest."""
        firsts = {each.fitness.wvalues: each for each in reversed(candidates)}
        repeats = [each for each in candidates if firsts[each.fitness.wvalues] is not each]
        chosen = self._toolbox.select(list(firsts.values()), _POPULATION)
        return chosen + self._toolbox.select(repeats, _POPULATION - len(chosen))


def _weightings(size: int) -> list[tuple[int, ...]]:
    """Equal weights, each attribute far ahead of the others, and some mixtures."""
    favourites = [tuple(_FAVOURITE if i == j else 1 for j in range(size)) for i in range(size)]
    mixed = [tuple(chance().choices(_WEIGHTS, k=size)) for _ in range(_MIXED_WEIGHTINGS)]
    return list(dict.fromkeys([(1,) * size, *favourites, *mixed]))

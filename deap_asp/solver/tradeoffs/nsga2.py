"""DEAP's NSGA-II over the counts of the traded terms, with our operators."""

from collections.abc import Sequence
from functools import cache

from deap import base, tools

from ...algorithms.generations import varAnd
from ...kernels.rng import chance, draw_seed, drawing_from_chance
from ...model import Problem
from ...model.derived import reweighted
from ...operators import Individual, initGreedy, mutAnneal, mutDescent, mutInsert, register
from ..run import Run
from ..searches import search
from ..settings import Settings
from .archive import Counts, ParetoArchive, TradeOff

# selTournamentDCD needs a multiple of four.
_POPULATION = 40
_CXPB, _MUTPB, _DESCENT_CHANCE = 0.7, 0.6, 0.4
_MATURED_A_GENERATION, _EFFORT = 2, 0.2
_MIXED_WEIGHTINGS, _WEIGHTS = 24, (1, 1, 2, 3, 5, 12)
_FAVOURITE = 30
#: The weighted solves at the start: each one's generations, and their share of a time limit.
_SOLVE_GENERATIONS, _SOLVES_SHARE = 4, 0.4

_selTournamentDCD = drawing_from_chance(tools.selTournamentDCD)

Weighting = tuple[int, ...]


class TradeOffSearch:
    """A search for trade-offs, which offers every plan that it meets to an archive.

    It starts from a solve for the true costs, one for equal weights and one for each term by
    itself, and from greedy and random orders. Crossover and mutation alone stay far from the front
    of a large product, so some children also get a local search, under one of many weightings.
    """

    def __init__(self, run: Run, terms: Sequence[str], archive: ParetoArchive) -> None:
        self._run, self._terms, self._archive = run, terms, archive
        self._weightings = _weightings(len(terms))
        self._weighted = cache(self._reweighted)
        self._toolbox = base.Toolbox()
        register(self._toolbox, run.problem, "changes")
        self._toolbox.register("mutate", self._mutate)
        for entry in ("mate", "mutate"):
            self._toolbox.decorate(entry, run.guarded)

    def evolve(self, limits: Settings) -> None:
        """Run for the limits' generations, unless the run halts first."""
        run, toolbox = self._run, self._toolbox
        founders = self._solved(limits.time_limit)
        founders += [self._founder(index) for index in range(_POPULATION)]
        population = self._survivors(founders)
        while run.generations != limits.generations:
            parents = _selTournamentDCD(population, _POPULATION)
            children = varAnd(parents, toolbox, _CXPB, _MUTPB)
            for index, child in enumerate(children):
                self._improve(child, is_matured=index < _MATURED_A_GENERATION)
            population = self._survivors(children + population)
            run.generations += 1

    def _reweighted(self, weighting: Weighting) -> Problem:
        """Terms that are not traded keep their weights, and the traded are scaled to match."""
        own = self._run.problem.encoding.costs.term_weights
        others = {name: weight for name, weight in own.items() if name not in self._terms}
        unit = max(1, *(own[name] for name in self._terms)) if any(others.values()) else 1
        traded = {name: unit * weight for name, weight in zip(self._terms, weighting, strict=True)}
        return reweighted(self._run.problem, others | traded)

    def _solved(self, seconds: float | None) -> list[Individual]:
        weightings = self._weightings[: 1 + len(self._terms)]
        share = seconds and seconds * _SOLVES_SHARE / (1 + len(weightings))
        # For a CAD assembly, the first plan is the one that its geometry was found to allow.
        founders = [self._individual(self._run.best, self._run.problem)]
        for weighting in [None, *weightings]:
            self._run.check()
            problem = self._run.problem if weighting is None else self._weighted(weighting)
            solve = Run(problem, share, lambda _: self._run.check())
            search(solve, Settings("auto", share, _SOLVE_GENERATIONS), draw_seed())
            founders.append(self._individual(solve.best, problem))
        return founders

    def _founder(self, index: int) -> Individual:
        """By turns a greedy order after a descent, and a random one."""
        self._run.check()
        weighted = self._weighted(self._weightings[index // 2 % len(self._weightings)])
        if index % 2:
            return self._individual(self._toolbox.individual(), weighted)
        genes = initGreedy(list, weighted)
        mutDescent(genes, weighted, halt=self._run.is_over)
        return self._individual(genes, weighted)

    def _individual(self, genes: Sequence[int], weighted: Problem) -> Individual:
        individual = Individual(genes, weights=(-1.0,) * len(self._terms))
        self._score(individual, weighted)
        return individual

    def _mutate(self, child: Individual) -> tuple[Individual]:
        return mutInsert(child, self._run.problem, chance().randint(1, 3))

    def _improve(self, child: Individual, is_matured: bool) -> None:
        self._run.check()
        weighted, halt = self._weighted(chance().choice(self._weightings)), self._run.is_over
        # Local search reaches only the corners of the front; the child may lie between two.
        self._score(child, weighted)
        if is_matured:
            mutAnneal(child, weighted, _EFFORT, halt=halt)
        elif chance().random() < _DESCENT_CHANCE:
            mutDescent(child, weighted, halt=halt)
        else:
            return
        self._score(child, weighted)

    def _score(self, individual: Individual, weighted: Problem) -> None:
        individual.fitness.values = offer(
            individual, weighted, self._run, self._terms, self._archive
        )

    def _survivors(self, candidates: list[Individual]) -> list[Individual]:
        """Select among distinct counts first: copies of a few would crowd out the rest."""
        firsts = {each.fitness.wvalues: each for each in reversed(candidates)}
        repeats = [each for each in candidates if firsts[each.fitness.wvalues] is not each]
        chosen = self._toolbox.select(list(firsts.values()), _POPULATION)
        return chosen + self._toolbox.select(repeats, _POPULATION - len(chosen))


def offer(
    genes: Sequence[int], weighted: Problem, run: Run, terms: Sequence[str], archive: ParetoArchive
) -> Counts:
    """Offer a sequence with the values that it takes under some weights. Gives its counts."""
    (cost,), paid = run.evaluate(genes), weighted.counts(genes)
    counts = tuple(paid[name] for name in terms)
    if archive.wants(counts, cost):
        archive.add(counts, TradeOff(list(genes), weighted.chosen(genes), cost))
    return counts


def _weightings(size: int) -> list[Weighting]:
    """Equal weights, each term far ahead of the others, and some mixtures."""
    favourites = [tuple(_FAVOURITE if i == j else 1 for j in range(size)) for i in range(size)]
    mixed = [tuple(chance().choices(_WEIGHTS, k=size)) for _ in range(_MIXED_WEIGHTINGS)]
    return list(dict.fromkeys([(1,) * size, *favourites, *mixed]))

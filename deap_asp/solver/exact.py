"""``exact``: the beam and the bounds by themselves. ``auto`` sets out in the same way."""

import math

from ..exact.beam import Widening
from ..exact.feasibility import first_plan
from ..exact.searches import SLICE
from ..model.derived import capped
from ..operators import initGreedy
from .portfolio import Portfolio, SearchTask
from .rounds import carry_out
from .run import Run
from .settings import Settings

# A round is this share of the work so far, within limits.
_ROUND_SHARE, _SHORTEST_ROUND, _LONGEST_ROUND = 0.1, SLICE / 100, 20 * SLICE


def start(run: Run, settings: Settings) -> Portfolio:
    """Give the run a first plan at once, and then set up the exact searches."""
    run.evaluate(initGreedy(list, run.problem))
    if run.problem.gravity is not None:
        run.evaluate(first_plan(run.problem).tolist())
    run.raise_bound(0.0)
    return sharpened(None, run, settings)


def sharpened(portfolio: Portfolio | None, run: Run, settings: Settings) -> Portfolio:
    """The same portfolio, unless huge costs make its units coarse beside the best plan's cost.

    No better plan pays those, so a new portfolio gets them lowered to little more than that.
    """
    run.check()  # A plan that costs nothing is proved.
    limit = 2.0 ** (math.floor(math.log2(run.cost)) + 1)
    problem = portfolio.problem if portfolio else run.problem
    costs = problem.encoding.costs
    if not costs.exact and costs.largest_total > 2 * limit * len(problem) * costs.parts:
        lowered = capped(run.problem, limit)
        if lowered.encoding.costs.largest_total < costs.largest_total / 2:
            return Portfolio(run, lowered, settings.memory_limit)
    return portfolio or Portfolio(run, problem, settings.memory_limit)


def search_exact(run: Run, settings: Settings) -> None:
    """Widen the beam, with as much work again for proofs and for bounds, until memory ends."""
    portfolio = start(run, settings)
    while run.generations != settings.generations:
        portfolio = sharpened(portfolio, run, settings)
        work = min(max(_ROUND_SHARE * portfolio.work, _SHORTEST_ROUND), _LONGEST_ROUND)
        tasks = portfolio.proving(work, work, 0)
        if portfolio.are_finished:
            run.stop("memory")
            return
        widening = [search for search in portfolio.widenings if not search.is_finished]
        if settings.generations is not None:
            del widening[settings.generations - run.generations :]
        before = sum(search.passes for search in widening)
        try:
            carry_out(
                [*tasks, *(_one_pass(portfolio, search, work / 2) for search in widening)], run
            )
        finally:
            if run.stopped_by != "proof":  # How far they had got then depends on the threads.
                run.generations += sum(search.passes for search in widening) - before
        portfolio.found.clear()


def _one_pass(portfolio: Portfolio, search: Widening, work: float) -> SearchTask:
    passes = search.passes
    return SearchTask(portfolio, search, work, goes_on=lambda: search.passes == passes)

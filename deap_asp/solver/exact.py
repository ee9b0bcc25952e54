"""``exact``: the beam and the bounds by themselves. ``auto`` sets out in the same way."""

import math

from ..exact.beam import Widening
from ..exact.lane import SLICE
from ..model.derived import capped
from ..operators import initGreedy
from .crew import carry_out
from .lanes import Lanes, Turn
from .run import Run
from .settings import Settings

# A round is this share of the work so far, within limits.
_ROUND_SHARE, _SHORTEST_ROUND, _LONGEST_ROUND = 0.1, SLICE / 100, 20 * SLICE


def start(run: Run, settings: Settings) -> Lanes:
    """Give the run a first plan at once, and then set up the lanes."""
    run.evaluate(initGreedy(list, run.problem))
    run.raise_bound(0.0)
    return sharpened(None, run, settings)


def sharpened(lanes: Lanes | None, run: Run, settings: Settings) -> Lanes:
    """The same lanes, unless huge costs make their units coarse beside the best plan's cost.

    No better plan pays those, so new lanes get them lowered to little more than that.
    """
    run.check()  # A plan that costs nothing is proved.
    limit = 2.0 ** (math.floor(math.log2(run.cost)) + 1)
    problem = lanes.problem if lanes else run.problem
    costs = problem.encoding.costs
    if not costs.exact and costs.largest_total > 2 * limit * len(problem) * costs.parts:
        lowered = capped(run.problem, limit)
        if lowered.encoding.costs.largest_total < costs.largest_total / 2:
            return Lanes(run, lowered, settings.memory_limit)
    return lanes or Lanes(run, problem, settings.memory_limit)


def search_exact(run: Run, settings: Settings) -> None:
    """Widen the beam, with as much work again for proofs and for bounds, until memory ends."""
    lanes = start(run, settings)
    while run.generations != settings.generations:
        lanes = sharpened(lanes, run, settings)
        work = min(max(_ROUND_SHARE * lanes.work, _SHORTEST_ROUND), _LONGEST_ROUND)
        turns = lanes.proving(work, work, 0)
        if lanes.are_finished:
            run.stop("memory")
            return
        sweeping = [lane for lane in lanes.widenings if not lane.is_finished]
        if settings.generations is not None:
            del sweeping[settings.generations - run.generations :]
        before = sum(lane.passes for lane in sweeping)
        try:
            carry_out([*turns, *(_one_pass(lanes, lane, work / 2) for lane in sweeping)], run)
        finally:
            if run.stopped_by != "proof":  # How far they had got then depends on the threads.
                run.generations += sum(lane.passes for lane in sweeping) - before
        lanes.found.clear()


def _one_pass(lanes: Lanes, lane: Widening, work: float) -> Turn:
    passes = lane.passes
    return Turn(lanes, lane, work, goes_on=lambda: lane.passes == passes)

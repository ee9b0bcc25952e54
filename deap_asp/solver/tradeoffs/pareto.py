"""The entry point for trade-offs."""

from collections.abc import Callable
from contextlib import suppress

from ...kernels.rng import seeded
from ...model import InputError, Problem
from ...model.problem import Steps
from ...operators import mutInsert
from ...pickling import public
from ...plans.front import Front
from ...plans.result import Milestone
from ..job import Given, Job
from ..run import Halt, Run
from ..seeding import chosen_seed
from ..settings import Settings
from ..solve import Interrupted
from ..warmup import crossing, maturing, warm_up
from .nsga2 import TradeOffSearch


@public
def pareto(
    problem: Problem,
    *,
    time_limit: float | None = None,
    generations: int | None = None,
    seed: int | None = None,
    done: Given | None = None,
    reverse: bool = False,
    target: Steps | None = None,
    callback: Callable[[Milestone], object] | None = None,
) -> Front:
    """Find the trade-offs between the attributes' change counts, with NSGA-II.

    With no limit given, it stops after 100 generations or 10 s, whichever comes first. Weights
    and changeovers do not steer the search; they give each plan its cost, and so their order.

    Parameters
    ----------
    problem
        The product. A cost matrix has no attributes to trade.
    time_limit, generations, seed, done, reverse, target, callback
        As for `solve`.

    Raises
    ------
    Interrupted
        On Ctrl-C. Its ``result`` is the `Front` so far.
    """
    job = Job.of(problem, done, reverse, target)
    if not problem.attributes:
        raise InputError(f"{problem.name} has no attributes to trade off: its costs are a matrix")
    limits, seed = pareto_limits(time_limit, generations), chosen_seed(seed)

    warm_up(job.searched, crossing, mutInsert, maturing)
    run = Run(job.searched, limits.time_limit, callback)
    job.require_plan(limits.time_limit)
    with run.catching_interrupt(), seeded(seed):
        search = TradeOffSearch(run)
        with suppress(Halt):
            search.evolve(limits.generations)
    run.stop("generations")
    plans = [job.plan(genes) for genes in search.archive]
    front = Front(
        problem=job.problem,
        plans=sorted(plans, key=lambda plan: plan.cost),
        seed=seed,
        stopped_by=str(run.stopped_by),
        generations=run.generations,
        seconds=run.milestone().seconds,
        done=job.done,
        reverse=bool(reverse),
        target=job.target,
    )
    if front.stopped_by == "interrupt":
        raise Interrupted(front)
    return front


def pareto_limits(time_limit: float | None, generations: int | None) -> Settings:
    """The checked limits, or the defaults if there is none."""
    if time_limit is None and generations is None:
        time_limit, generations = 10.0, 100
    return Settings("nsga2", time_limit, generations)

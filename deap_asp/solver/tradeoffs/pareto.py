"""The entry point for trade-offs."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from ...exact.feasibility import first_plan
from ...kernels.rng import seeded
from ...model import Problem
from ...model.problem import Steps
from ...operators import mutInsert
from ...pickling import public
from ...plans.front import Front, counts_of
from ...plans.plan import Plan
from ...plans.result import Milestone
from ..job import Given, Job
from ..run import Halt, Run
from ..searches import kernels_for
from ..seeding import chosen_seed
from ..settings import Settings
from ..solve import Interrupted
from ..warmup import crossing, maturing, warm_up
from .archive import ParetoArchive, traded_terms
from .enumeration import enumerate_front
from .nsga2 import TradeOffSearch, offer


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
    trade: str | Sequence[str] | None = None,
    callback: Callable[[Milestone], object] | None = None,
) -> Front:
    """Find the trade-offs between the attributes' change counts.

    A small product's are all found, by a dynamic program. For a larger one NSGA-II searches, and
    with no limit given it stops after 100 generations or 10 s; `Front.exact` says which it was.
    Weights and changeovers give each plan its cost, which orders the plans and settles ties.

    Parameters
    ----------
    problem
        The product. A cost matrix has no attributes to trade.
    time_limit, generations, seed, done, reverse, target, callback
        As for `solve`.
    trade
        The terms whose counts are traded, by the names of their weights. By default they are the
        attributes, and for a workbench ``turn``, ``hold`` and ``tool``.

    Raises
    ------
    Interrupted
        On Ctrl-C. Its ``result`` is the `Front` so far.
    """
    job = Job.of(problem, done, reverse, target)
    terms, archive = traded_terms(job.problem, trade), ParetoArchive()
    limits, seed = pareto_limits(time_limit, generations), chosen_seed(seed)

    job.require_plan(limits.time_limit)
    run = Run(job.searched, limits.time_limit, callback)
    with run.catching_interrupt(), seeded(seed), suppress(Halt):
        offer(first_plan(job.searched).tolist(), job.searched, run, terms, archive)
        if enumerate_front(run, terms, archive, limits.time_limit):
            run.stop("proof")
        else:
            with kernels_for(job.searched, "auto"):
                warm_up(job.searched, crossing, mutInsert, maturing)
                TradeOffSearch(run, terms, archive).evolve(limits)
    run.stop("generations")
    front = Front(
        problem=job.problem,
        plans=_plans(job, terms, archive),
        terms=terms,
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


def _plans(job: Job, terms: Sequence[str], archive: ParetoArchive) -> list[Plan]:
    """Cheapest first. An order takes its cheapest values, unless those have other counts."""
    plans = []
    for counts, (genes, chosen, _) in archive.entries.items():
        plan = job.plan(genes)
        if tuple(counts_of(plan, terms).values()) != counts:
            plan = job.plan(genes, chosen)
        plans.append(plan)
    return sorted(plans, key=lambda plan: (plan.cost, *counts_of(plan, terms).values()))


def pareto_limits(time_limit: float | None, generations: int | None) -> Settings:
    """The checked limits, or the defaults if there is none."""
    if time_limit is None and generations is None:
        time_limit, generations = 10.0, 100
    return Settings("nsga2", time_limit, generations)

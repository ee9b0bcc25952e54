"""The one entry point."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ..kernels.rng import seeded
from ..model import Problem
from ..model.checks import require_count
from ..model.problem import Steps
from ..operators import mutDescent, mutInsert
from ..pickling import public
from ..plans.plan import Plan
from ..plans.result import Milestone, Result
from .alternatives import find_alternatives
from .crew import chosen_threads
from .gathering import gathered
from .job import Job
from .run import Run
from .searches import compile_kernels, search
from .seeding import chosen_seed
from .settings import Settings
from .subassemblies import SUBASSEMBLY_SHARE, plan_subassemblies
from .warmup import warm_up

# The share of a time limit that is kept for alternatives.
_ALTERNATIVES_SHARE = 0.15


@public
class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. ``result`` holds the `Result`, or the `Front`, so far."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return self.result.verdict


@public
def solve(
    problem: Problem,
    algorithm: str = "auto",
    *,
    time_limit: float | None = None,
    generations: int | None = None,
    seed: int | None = None,
    start_from: Steps | Plan | None = None,
    done: Steps | None = None,
    alternatives: int = 0,
    reverse: bool = False,
    target: Steps | None = None,
    population: int | None = None,
    cxpb: float | None = None,
    mutpb: float | None = None,
    nbest: int | None = None,
    threshold: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    callback: Callable[[Milestone], object] | None = None,
) -> Result:
    """Find a good sequence, and say how good it is.

    With no limit given, ``auto`` stops at a proof or after 10 s, ``exact`` at a proof or at its
    memory limit, and the paper's three after 1,500 generations. A setting that the algorithm
    would ignore is an error.

    Parameters
    ----------
    problem
        The product.
    algorithm
        ``"auto"``, ``"exact"``, or the paper's ``"immune"``, ``"guided-ga"`` and ``"memetic"``.
    time_limit
        Seconds of search. Compiling does not count.
    generations
        With a seed, this limit fixes the result. For ``exact``, a generation is a pass of the beam.
    seed
        Drawn from `random` if not given. If it is, the caller's random state is left as it was.
    start_from
        A feasible sequence, or a plan. The result is never worse, and says what it saves. Steps
        that are ``done`` move to its front.
    done
        The steps already made, in order. The plan begins with them, and its cost, bound and
        proof are for whole sequences that do.
    alternatives
        How many further plans to look for, in the last 15% of the time limit. They differ in more
        than the order of connectors with the same attributes, unless no such plan is found.
        Should one beat the algorithm's own plan, it takes that plan's place.
    reverse
        Plan the disassembly: precedence is reversed, and axis directions are flipped.
    target
        Make only these steps and those that they need; with ``reverse``, those in their way. With
        choices, that is the cheapest way there, and the fewest steps among equals.
    population, cxpb, mutpb
        For the paper's three: the population's size (51), and the probabilities of crossover
        (0.7) and of mutation (0.3).
    nbest, threshold
        For ``immune``: how many of the best are cloned (15), and the affinity threshold (0.85).
    memory_limit
        For ``auto`` and ``exact``: the megabytes that the beam and the bounds may use (512).
    threads
        The most threads to use; by default one for each core, up to four. They make ``auto`` and
        ``exact`` faster, and do not change what a seed and ``generations`` give.
    callback
        Called with a `Milestone`, up to ten times a second.

    Raises
    ------
    NoPlanError
        If no sequence keeps all the rules, or none was found.
    Interrupted
        On Ctrl-C. It is a `KeyboardInterrupt` that carries the best plan so far.
    """
    job = Job.of(problem, done, reverse, target)
    given_settings: dict[str, Any] = {
        "time_limit": time_limit,
        "generations": generations,
        "population": population,
        "cxpb": cxpb,
        "mutpb": mutpb,
        "nbest": nbest,
        "threshold": threshold,
        "memory_limit": memory_limit,
    }
    settings = Settings.of(algorithm, **given_settings)
    seed, alternatives = chosen_seed(seed), require_count("alternatives", alternatives)
    threads = given_settings["threads"] = chosen_threads(threads)
    if isinstance(start_from, Plan):
        start_from = start_from.sequence
    given = None if start_from is None else job.carrying_on(start_from)

    compile_kernels(job.searched, algorithm)
    limit = whole_limit = settings.time_limit
    if problem.assembly and problem.assembly.subassemblies:
        limit = whole_limit = limit and limit * (1 - SUBASSEMBLY_SHARE)
    if alternatives:
        warm_up(job.searched, mutInsert, mutDescent)
        limit = limit and limit * (1 - _ALTERNATIVES_SHARE)
    watch = callback and (lambda now: callback(job.in_true_costs(now)))
    run = Run(job.searched, limit, watch, threads)
    job.require_plan(limit)
    with run.catching_interrupt():
        if given is not None:
            run.evaluate(given)
        search(run, settings, seed)
    others = []
    if alternatives and run.stopped_by != "interrupt":
        with seeded(seed):
            others = _alternatives(run, job, alternatives, whole_limit)
    plan, end = job.plan(run.best), job.in_true_costs(run.milestone())
    if problem.assembly and list(run.best) != given:
        found, plan = plan, job.plan(gathered(job.searched, list(run.best)))
        others = [found if other.sequence == plan.sequence else other for other in others]
    is_optimal = end.lower_bound == end.cost
    end = end._replace(cost=plan.cost, lower_bound=plan.cost if is_optimal else end.lower_bound)
    inner = plan.subassemblies
    if inner and run.stopped_by != "interrupt":
        left = settings.time_limit and settings.time_limit - run.milestone().seconds
        again = partial(_solve_within, run, algorithm=algorithm, seed=seed, **given_settings)
        inner = plan_subassemblies(plan, job.target, left, again)
    result = Result(
        problem=plan.problem,
        algorithm=algorithm,
        seed=seed,
        sequence=plan.sequence,
        chosen=plan.chosen,
        subassemblies=inner,
        lower_bound=end.lower_bound,
        optimal=is_optimal,
        stopped_by=str(run.stopped_by),
        generations=end.generations,
        evaluations=end.evaluations,
        seconds=end.seconds,
        history=[*map(job.in_true_costs, run.history), end],
        start=None if given is None else job.plan(given),
        alternatives=others,
        done=job.done,
        reverse=bool(reverse),
        target=job.target,
    )
    if result.stopped_by == "interrupt":
        raise Interrupted(result)
    return result


def _solve_within(run: Run, problem: Problem, **arguments: Any) -> Result:
    """`solve` for a sub-assembly. Ctrl-C is passed on to the product's run."""
    try:
        return solve(problem, **arguments)
    except Interrupted as interruption:
        run.stopped_by = "interrupt"
        return interruption.result


def _alternatives(run: Run, job: Job, count: int, time_limit: float | None) -> list[Plan]:
    """Spend what is left of the time on further plans. The run is over, so they get their own."""
    sequel = Run(run.problem, time_limit and time_limit - run.milestone().seconds)
    with sequel.catching_interrupt():
        sequel.evaluate(run.best)
        others = list(map(job.plan, find_alternatives(sequel, count)))
    run.evaluate(sequel.best)
    if sequel.stopped_by == "interrupt":
        run.stopped_by = "interrupt"
    return others
